// Writing values into comments. Unlike a name, a comment can paste any constant that the build knows, and a path into
// one, as in `$row.help$`. It has no effect on the code: what it cannot paste stays as it is.
import type * as t from '@babel/types';
import { getOrCreate } from '../../support/maps.js';
import type { Binding } from '../../syntax/analysis.js';
import { commentText, withoutCommentEnd } from '../../syntax/comments.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { VALUE } from '../../syntax/scope.js';
import { hasIdentity } from '../evaluate/data.js';
import { Frame } from '../evaluate/frame.js';
import { attempt, isRefusal, restartForPackage } from '../evaluate/refusal.js';
import type { Build, TemplateContext } from './context.js';
import { DeclarationFrame } from './frames.js';
import { boundValue, modify, type Pastable } from './pasting.js';
import { parsePattern, PATH_IN_COMMENT, type Placeholder } from './placeholders.js';
import { Template } from './template.js';
import { printCode, printValue } from './values.js';

interface Reference extends Placeholder {
  readonly keys?: readonly string[];
}

/** `node` is the one that the comment belongs to. A comment that is left empty gives nothing. */
export function prepareComment(
  context: TemplateContext,
  comment: t.Comment,
  node: t.Node,
): Build<t.Comment | undefined> {
  const { type, value, loc } = comment;
  if (!mayHavePlaceholder(value)) return () => ({ type, value, loc });
  const isBlock = type === 'CommentBlock';
  const newline = isBlock ? `\n${' '.repeat(loc?.start.column ?? 0)} * ` : ' ';
  const partsBySuppliers = new Map<unknown, (string | Reference)[]>();
  return (frame) => {
    const suppliers = frame instanceof DeclarationFrame ? frame.suppliers : undefined;
    let text = '';
    let hasGap = false;
    for (const part of getOrCreate(partsBySuppliers, suppliers, () =>
      partsOf(context, value, node, suppliers),
    )) {
      const pasted = typeof part === 'string' ? undefined : textFor(context, part, comment, node, frame);
      hasGap ||= pasted === '';
      text +=
        typeof part === 'string'
          ? part
          : pasted === undefined
            ? `$${part.word}$`
            : commentText(pasted, newline);
    }
    if (hasGap && /^[\s*]*$/.test(text)) return undefined;
    if (hasGap && isBlock) text = text.replace(/[ \t]+(?=\r?\n)/g, '');
    return { type, value: isBlock ? withoutCommentEnd(text) : text, loc };
  };
}

function partsOf(
  { analysis, templates }: TemplateContext,
  text: string,
  node: t.Node,
  suppliers: readonly Template[] | undefined,
): (string | Reference)[] {
  const own = templates.namesAt(node, suppliers);
  const scope = analysis.scopeOf(node);
  const isInReach = (binding: Binding): boolean =>
    binding.declarations[0].kind === 'const' &&
    !mayHavePlaceholder(binding.name) &&
    analysis.lookup(binding.name, scope, VALUE) === binding;
  let all: Binding[] | undefined;
  const parse = (piece: string): readonly (string | Placeholder)[] => {
    const { parts, unknown } = parsePattern(piece, own);
    return unknown
      ? parsePattern(piece, (all ??= [...own, ...analysis.bindings.filter(isInReach)])).parts
      : parts;
  };
  // Splitting gives the text before a path, its name and its keys, in turn.
  const pieces = text.split(PATH_IN_COMMENT);
  return pieces.flatMap((piece, index): readonly (string | Reference)[] => {
    if (index % 3 !== 1) return index % 3 === 0 ? parse(piece) : [];
    const [name] = parse(`$${piece}$`);
    const path = pieces[index + 1] as string;
    return [
      typeof name === 'object'
        ? { ...name, word: piece + path, keys: path.split('.').slice(1) }
        : `$${piece}${path}$`,
    ];
  });
}

/** Nothing, if the placeholder is to stay. */
function textFor(
  context: TemplateContext,
  part: Reference,
  comment: t.Comment,
  node: t.Node,
  frame: Frame,
): string | undefined {
  const { evaluator, templates } = context;
  const { binding, keys = [] } = part;
  const variable = frame.variable(binding);
  const hasItem = variable.isBound || variable.held !== undefined;
  // It names a repeating variable, but the comment is about nothing that it repeats.
  if (!hasItem && templates.isRepeating(binding)) return undefined;
  const isOfTemplate = hasItem || templates.namesAt(node).includes(binding);
  const value = attempt(() => {
    const initial = variable.held?.initial();
    const whole = variable.isBound
      ? boundValue(context, binding, node, frame)
      : initial
        ? initial.value
        : evaluator.codes.known(evaluator.variables.valueOf(variable));
    const read = (object: unknown, key: string): unknown =>
      (object as Record<string, unknown> | null | undefined)?.[key];
    return keys.length === 0
      ? whole
      : evaluator.guard(node, frame, false, () => evaluator.codes.known(keys.reduce(read, whole)));
  });
  if (isRefusal(value)) {
    if (!isOfTemplate) return undefined;
    restartForPackage(value);
    const { id, init } = binding.declarations[0].owner as t.VariableDeclarator;
    if (variable.held && keys.length === 0 && init && id.type === 'Identifier')
      return printCode(context.preparer.one(init)(frame));
    context.warnings.add(
      comment,
      `\`$${part.word}$\` stays in this comment, because ${value.explain(node, frame)}`,
    );
    return undefined;
  }
  if (value === undefined || value === null) return '';
  if (hasIdentity(value) && !isOfTemplate) return undefined;
  return modify(
    hasIdentity(value) ? printValue(context, value, node, frame) : (value as Pastable),
    part,
    comment,
    frame,
  );
}
