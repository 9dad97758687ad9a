// Writing values into names and module paths.
import type * as t from '@babel/types';
import { toCase, type CaseName } from '../../case/index.js';
import type { Located } from '../../support/errors.js';
import { describe, hasIdentity, isContainer } from '../evaluate/data.js';
import { UNSET, type Frame } from '../evaluate/frame.js';
import type { Binding } from '../../syntax/analysis.js';
import * as n from '../../syntax/nodes.js';
import { restartForPackage } from '../evaluate/refusal.js';
import type { Build, TemplateContext } from './context.js';
import { DeclarationFrame } from './frames.js';
import { pathForImport } from './listed-paths.js';
import { parsePattern, RADIXES, type Pattern, type Placeholder } from './placeholders.js';

/** The value of a parameter, or of a constant that a placeholder names. */
export function boundValue(
  { evaluator }: TemplateContext,
  binding: Binding,
  at: t.Node,
  frame: Frame,
): unknown {
  const variable = frame.variable(binding);
  const initial = variable.held?.initial();
  if (initial?.standsForIt) return initial.value;
  if (variable.value !== UNSET) return variable.value;
  return evaluator.orThrow(at, frame, `\`${binding.name}\` is needed`, () =>
    evaluator.variables.valueOf(variable),
  );
}

/** Reads the text once, or in the name of a macro's value once for each template that can supply it. */
export function preparePattern(context: TemplateContext, text: string, node: t.Node): Build<Pattern> {
  const { templates } = context;
  const patterns = new Map<unknown, Pattern>();
  return (frame) => {
    const suppliers = frame instanceof DeclarationFrame ? frame.suppliers : undefined;
    let pattern = patterns.get(suppliers);
    if (!pattern) {
      const names = templates.namesAt(node, suppliers);
      patterns.set(suppliers, (pattern = parsePattern(text, names)));
    }
    return pattern;
  };
}

export function pasteName(context: TemplateContext, { parts }: Pattern, node: t.Node, frame: Frame): string {
  let name = '';
  for (const part of parts) {
    if (typeof part === 'string') {
      name += part;
    } else {
      const value = boundValue(context, part.binding, node, frame);
      const text = modify(
        checkPastable(context, value, `\`$${part.word}$\``, node, frame),
        part,
        node,
        frame,
      );
      if (text === '' && value !== '') {
        throw frame.error(
          node,
          `\`$${part.word}$\` gives nothing for ${describe(value)}, which has no letter or digit. Give the item a name that has, as in \`{ name: 'word', … }\`, and paste that.`,
        );
      }
      name += text;
    }
  }
  return name;
}

export type Pastable = string | number | bigint | boolean;

/** `what` names the value in an error. */
export function checkPastable(
  { evaluator }: TemplateContext,
  value: unknown,
  what: string,
  node: t.Node,
  frame: Frame,
): Pastable {
  if (!hasIdentity(value) && value !== null && value !== undefined) return value as Pastable;
  const refusal = evaluator.codes.refusal(value);
  if (refusal) restartForPackage(refusal);
  let problem = 'it is code. Add a `name` to each item, and paste that.';
  if (refusal) problem = `it is code, not known at build time: ${refusal.explain(node, frame)}`;
  else if (isContainer(value))
    problem = `it is ${describe(value)}. Destructure the parameter, and paste a part.`;
  else if (!hasIdentity(value))
    problem = `it is ${String(value)}. Give every item a value, or the parameter a default.`;
  throw frame.error(node, `${what} cannot be pasted into a name, because ${problem}`);
}

/** Whether a name is made from the result of `gensym`, and so is not to be exported. */
export function holdsGensym(
  context: TemplateContext,
  { placeholders }: Pattern,
  node: t.Node,
  frame: Frame,
): boolean {
  if (context.marks.gensyms.size === 0) return false;
  return placeholders.some(({ binding }) =>
    context.marks.mentionsGensym(String(boundValue(context, binding, node, frame))),
  );
}

export function modify(
  pasted: Pastable,
  { word, modifiers, binding }: Placeholder,
  at: Located,
  frame: Frame,
): string {
  let value = pasted;
  for (const modifier of modifiers) {
    const isNumber = typeof value === 'number' || typeof value === 'bigint';
    const radix = RADIXES[modifier];
    if (isNumber ? !/^\d+$/.test(String(value)) : radix) {
      throw frame.error(
        at,
        `\`$${word}$\` cannot apply \`${modifier}\` to ${describe(value)}, which is no whole number from 0 up. ` +
          (isNumber
            ? adviceForNumber(binding.name)
            : 'Compute the text that you want in a `const` at the top of the template, and paste that.'),
      );
    }
    if (radix) value = (value as number).toString(radix);
    else if (/^pad\d/.test(modifier)) value = String(value).padStart(Number(modifier.slice(3)), '0');
    // macOS writes `è` in a file name as `e` and an accent, at which a word would be split.
    else value = toCase(String(value).normalize(), modifier as CaseName);
  }
  return String(value);
}

export function adviceForNumber(name: string): string {
  const text = `String(${name}).replace('-', 'minus').replace('.', '_')`;
  return `Spell the number out at the top of the template, as in \`const text = ${text}\`, and paste \`$text$\`.`;
}

/** The path of an import is the one string that placeholders are pasted into. */
export function prepareModulePath(context: TemplateContext, node: t.StringLiteral): Build {
  const patternIn = preparePattern(context, node.value, node);
  return (frame) => {
    const pattern = patternIn(frame);
    const pasted = pasteName(context, pattern, node, frame);
    const first = pattern.parts.find((part) => part !== '');
    const start = typeof first === 'object' && {
      ...first,
      value: String(boundValue(context, first.binding, node, frame)),
    };
    return n.string(node, start ? pathForImport(context, pasted, start, node, frame) : pasted, context.quote);
  };
}
