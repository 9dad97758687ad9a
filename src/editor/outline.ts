// What the editor needs of a source without expanding it: where its parameters and placeholders are.
import type * as t from '@babel/types';
import type { Facts } from '../engine/analyze/facts.js';
import { analyze } from '../engine/analyze/index.js';
import { resultTemplates } from '../engine/analyze/results.js';
import { linkSharedMacros } from '../engine/analyze/shared-macros.js';
import { isForeign, MacroError, type SourceFile } from '../support/errors.js';
import { LANGUAGE } from '../engine/expand/language.js';
import { Inputs } from '../inputs/inputs.js';
import { PACKAGE } from '../support/package.js';
import type { Binding } from '../syntax/analysis.js';
import { mayHavePlaceholder } from '../syntax/names.js';
import type { NodeType } from '../syntax/node-types.js';
import { isTypeScript, parseFile } from '../syntax/parse.js';
import type { NameNode } from '../syntax/scope.js';
import { fields, walk } from '../syntax/tree.js';
import { parsePattern, PATH_IN_COMMENT, type Placeholder } from '../engine/template/placeholders.js';
import { isMerging, type Template } from '../engine/template/template.js';
import { endOf, ownBindings, startOf } from '../typescript/build-code.js';
import { nameSpanOf } from './expansion.js';
import { touches, type Span } from './spans.js';

/** A place where a parameter is named: as it is, or between dollar signs. */
export interface Mention extends Span {
  /** What a new name needs around it, as in `{ key: newName }` for `{ key }`. */
  readonly prefix?: string;
  /** Set in a placeholder. The span is then that of the name, without dollar signs and modifiers. */
  readonly spelling?: 'plain' | 'pascal' | 'constant';
}

/** A name that exists only during the build: a parameter, a repeating variable, or a constant that is pasted. */
export interface Parameter {
  readonly name: string;
  /** The declaration comes first. */
  readonly mentions: readonly [Mention, ...Mention[]];
}

/** The things that can hold a macro call whose template supplies their name: `const $x$ = each(xs, (x) => …)`. */
const NAMED = new Set<NodeType>([
  'VariableDeclarator',
  'TSEnumMember',
  'JSXAttribute',
  'AssignmentExpression',
  'ObjectProperty',
  'ClassProperty',
  'ClassPrivateProperty',
  'ClassAccessorProperty',
]);
const AROUND_NAMED = new Set<NodeType>([
  'VariableDeclaration',
  'ExportNamedDeclaration',
  'ExpressionStatement',
]);

export class Outline {
  private constructor(private readonly facts: Facts) {}

  /** Gives nothing if the source is malformed. */
  static of(file: SourceFile): Outline | undefined {
    try {
      const dialect = { isTypeScript: isTypeScript(file.path), isBabel8: false };
      const source = { file, program: parseFile(file), dialect, packages: [PACKAGE] };
      return new Outline(analyze({ ...source, links: linkSharedMacros(source, new Inputs()) }, LANGUAGE));
    } catch (error) {
      if (error instanceof MacroError) return undefined;
      throw error;
    }
  }

  parameterAt(offset: number): Parameter | undefined {
    return this.parameters().find(({ mentions }) => mentions.some((each) => touches(each, offset)));
  }

  /** The macro call whose name is at the offset. `pattern` is what it declares, if that is a repeating variable. */
  callAt(offset: number): (Span & { name: Span; pattern: Span | undefined }) | undefined {
    const spanOf = (node: t.Node): Span => ({ start: startOf(node), end: endOf(node) });
    for (const { node } of this.facts.calls.values()) {
      const name = spanOf(node.type === 'CallExpression' ? node.callee : node.tag);
      if (isForeign(node) || !touches(name, offset)) continue;
      const variable = [...this.facts.repetitions.variables.values()].find(({ call }) => call.node === node);
      return { ...spanOf(node), name, pattern: variable && spanOf(variable.pattern) };
    }
    return undefined;
  }

  /** Whether the name at the offset is a variable that only its own block can see. A template's overloads are not. */
  isLocalAt(offset: number): boolean {
    const { analysis } = this.facts;
    return ownBindings(analysis).some(
      ({ scope, declarations, references }) =>
        scope.parent &&
        scope.node.type !== 'TSModuleBlock' &&
        declarations.every(
          (each) =>
            each.kind !== 'member' &&
            each.parent.type !== 'TSParameterProperty' &&
            !isMerging(each, analysis),
        ) &&
        [...declarations, ...references].some(({ node }) => touches(nameSpanOf(node), offset)),
    );
  }

  /** What a placeholder at the offset can name, the innermost first. */
  namesAt(offset: number): string[] {
    let innermost: t.Node = this.facts.program;
    let commented: t.Node | undefined;
    walk(this.facts.program, (node) => {
      if (startOf(node) <= offset && offset <= endOf(node)) innermost = node;
      if (this.commentsOf(node).some((each) => touches(each as Span, offset))) commented = node;
    });
    return [...new Set(this.bindingsAt(commented ?? innermost).map(({ name }) => name))];
  }

  /** The strings that name files in a way that TypeScript cannot follow, each without its quotes. */
  paths(): Span[] {
    const { program, calls } = this.facts;
    const strings: t.StringLiteral[] = [];
    walk(program, (node) => {
      const { source } = fields(node) as { source?: t.Node };
      if (source?.type === 'StringLiteral' && mayHavePlaceholder(source.value)) strings.push(source);
    });
    for (const { macro, args, node: call } of calls.values()) {
      if (isForeign(call)) continue;
      if (macro !== LANGUAGE.macros.get('read') && macro !== LANGUAGE.macros.get('files')) continue;
      for (const arg of args) walk(arg, (node) => node.type !== 'StringLiteral' || strings.push(node));
    }
    return strings.map((node) => ({ start: startOf(node) + 1, end: endOf(node) - 1 }));
  }

  parameters(): Parameter[] {
    const { analysis, templates, program, file } = this.facts;
    const found = new Map<Binding, Mention[]>();
    for (const binding of ownBindings(analysis).filter((each) => templates.isBound(each))) {
      const nodes = new Set([...binding.declarations, ...binding.references].map(({ node }) => node));
      found.set(
        binding,
        [...nodes].map((node) => this.mentionOf(node)),
      );
    }
    const scan = ({ start, end }: Span, names: () => Binding[]): void => {
      // `$row.help$` mentions `row`. The padding keeps the offsets.
      const text = file.text
        .slice(start, end)
        .replace(PATH_IN_COMMENT, (all, name: string) => `$${name}$`.padEnd(all.length));
      if (!mayHavePlaceholder(text)) return;
      for (const part of parsePattern(text, names()).parts) {
        if (typeof part !== 'string') found.get(part.binding)?.push(mentionIn(part, start + 1));
        start += typeof part === 'string' ? part.length : part.word.length + 2;
      }
    };
    const seen = new Set<number>();
    walk(program, (node, parent) => {
      for (const comment of this.commentsOf(node))
        scan(comment as Span, () => this.bindingsAt(node).filter((each) => templates.isBound(each)));
      if (node.type === 'StringLiteral' && parent && fields(parent).source === node)
        scan(node as Span, () => this.bindingsAt(node));
      // The key and the value of `{ $x$ }` are two nodes in one place.
      if (typeof (node as NameNode).name !== 'string' || seen.has(startOf(node))) return;
      const name = node as NameNode;
      seen.add(startOf(node));
      scan(nameSpanOf(name), () => this.bindingsAt(node));
      // In `const $x$: typeof x = each(…)`, the parameter is named outside its function.
      if (parent?.type === 'TSTypeQuery' && !analysis.binding(node)) {
        const binding = this.bindingsAt(node).find((each) => each.name === name.name);
        if (binding) found.get(binding)?.push(nameSpanOf(name));
      }
    });
    return [...found].map(([{ name }, mentions]) => ({ name, mentions: mentions as [Mention] }));
  }

  private mentionOf(node: NameNode): Mention {
    const { analysis } = this.facts;
    const parent = analysis.parent(node);
    const holder =
      parent?.type === 'AssignmentPattern' && parent.left === node ? analysis.parent(parent) : parent;
    const isShorthand = holder?.type === 'ObjectProperty' && holder.shorthand;
    return isShorthand ? { ...nameSpanOf(node), prefix: `${node.name}: ` } : nameSpanOf(node);
  }

  private commentsOf(node: t.Node): t.Comment[] {
    const { comments } = this.facts;
    return [...comments.leading(node), ...comments.trailing(node), ...(node.innerComments ?? [])];
  }

  private bindingsAt(node: t.Node): Binding[] {
    return this.facts.templates.namesAt(node, this.suppliersOf(node));
  }

  /** The templates in the value of the declaration that the node is, or is in the name or the type of. */
  private suppliersOf(node: t.Node): Template[] {
    const { analysis, calls } = this.facts;
    for (const { node: call, template } of calls.values()) {
      let owner = analysis.parent(analysis.wrapped(call));
      if (owner?.type === 'JSXExpressionContainer') owner = analysis.parent(owner);
      if (!template || !owner || !NAMED.has(owner.type)) continue;
      let isAround = owner === node;
      for (let up = analysis.parent(owner); up && AROUND_NAMED.has(up.type); up = analysis.parent(up))
        isAround ||= up === node;
      if (!isAround && !(analysis.contains(owner, node) && !analysis.contains(call, node))) continue;
      const nested = new Set([template]);
      for (const each of nested) for (const inner of resultTemplates(this.facts, each)) nested.add(inner);
      return [...nested];
    }
    return [];
  }
}

/** `start` is where the placeholder's word starts. */
function mentionIn({ word, binding, modifiers }: Placeholder, start: number): Mention {
  const tailOf = (written: readonly string[]): string => written.map((each) => `_${each}`).join('');
  if (word === binding.name + tailOf(modifiers))
    return { start, end: start + binding.name.length, spelling: 'plain' };
  // A shorthand counts as the first modifier.
  const [shorthand, ...written] = modifiers;
  return {
    start,
    end: start + word.length - tailOf(written).length,
    spelling: shorthand as Mention['spelling'],
  };
}
