// A holder is a declaration, property or member whose name has a placeholder of the template in its value:
// `const $x$ = each(xs, (x) => …)`. It is repeated once for each item.
import type * as t from '@babel/types';
import type { Frame } from '../evaluate/frame.js';
import { getOrCreate } from '../maps.js';
import * as n from '../syntax/nodes.js';
import type { NameNode } from '../syntax/scope.js';
import { fields, isField, isFunction, isWrapper, unwrap, walk } from '../syntax/tree.js';
import type { Build, Emit } from '../template/context.js';
import { mayHavePlaceholder, parsePattern } from '../template/placeholders.js';
import { HolderFrame, type Template } from '../template/template.js';
import type { Expansion } from './expansion.js';
import { holdPassedCode } from './held.js';
import { type Call, isCallOf, type TemplateMacro } from './macro.js';
import { runTemplate } from './run.js';

export interface Holder {
  /** What is repeated. For a variable, that is its declarator. */
  readonly node: t.Node;
  readonly call: Call<TemplateMacro>;
  /** The identifiers in its name that may have placeholders. */
  readonly names: readonly NameNode[];
}

/** The part of `node` that names `value`, if `value` is the value of something with a name. */
export function nameFor(node: t.Node, value: t.Node): t.Node | undefined {
  if (node.type === 'VariableDeclarator') return node.init === value ? node.id : undefined;
  if (node.type === 'TSEnumMember') return node.id;
  if (node.type === 'JSXAttribute') return node.name;
  if (node.type === 'AssignmentExpression') return node.right === value ? node.left : undefined;
  return (node.type === 'ObjectProperty' || isField(node)) && node.value === value ? node.key : undefined;
}

export function namesWithPlaceholders(root: t.Node, except?: t.Node): NameNode[] {
  const names: NameNode[] = [];
  walk(root, (node) => {
    const { name } = node as { name?: unknown };
    if (typeof name === 'string' && mayHavePlaceholder(name)) names.push(node as NameNode);
    return node !== except;
  });
  return names;
}

export class Holders {
  private readonly byNode = new Map<t.Node, Holder>();
  /** Lists of templates are interned, so that a list can key a cache. */
  private readonly chains = new Map<readonly Template[], Map<Template, readonly Template[]>>();
  private readonly empty: readonly Template[] = [];
  private readonly verdicts = new Map<Holder, Map<readonly Template[], boolean>>();

  constructor(private readonly expansion: Expansion) {}

  /** By what is repeated, or by the call. */
  get(node: t.Node): Holder | undefined {
    return this.byNode.get(node);
  }

  /** Registers the holder of a call, if it has one. */
  detect(call: Call<TemplateMacro>): Holder | undefined {
    const { analysis } = this.expansion;
    let value = analysis.wrapped(call.node);
    if (analysis.parent(value)?.type === 'JSXExpressionContainer') value = analysis.parent(value) as t.Node;
    const owner = analysis.parent(value) as t.Node;
    const name = nameFor(owner, value);
    const node = owner.type === 'AssignmentExpression' ? analysis.parent(owner) : owner;
    if (!name || !node || (owner !== node && node.type !== 'ExpressionStatement')) return undefined;
    const names = namesWithPlaceholders(name, fields(name).typeAnnotation as t.Node | undefined);
    const holder = { node, call, names };
    if (names.length === 0 || !this.supplies(holder, call, this.empty)) return undefined;
    this.byNode.set(node, holder).set(call.node, holder);
    return holder;
  }

  /** The lists of nested templates through which the name can get its parts. */
  chainsOf(holder: Holder, call: Call = holder.call, outer = this.empty): (readonly Template[])[] {
    if (!this.supplies(holder, call, outer)) return [];
    const chain = this.extend(outer, call.template as Template);
    const nested = outer.includes(call.template as Template)
      ? []
      : this.resultCalls(call.template as Template);
    return [chain, ...nested.flatMap((inner) => this.chainsOf(holder, inner, chain))];
  }

  /** The call's template and those directly nested in it, from which to suggest a name. */
  nestedTemplates({ template }: Call, outer = this.empty): readonly Template[] {
    if (!template || outer.includes(template)) return outer;
    const [inner] = this.resultCalls(template);
    return inner ? this.nestedTemplates(inner, [...outer, template]) : [...outer, template];
  }

  private extend(chain: readonly Template[], template: Template): readonly Template[] {
    return getOrCreate(
      getOrCreate(this.chains, chain, () => new Map()),
      template,
      () => [...chain, template],
    );
  }

  /** Whether the name uses the call's template, or one that is directly nested in it. */
  private supplies(holder: Holder, { template }: Call, outer: readonly Template[]): boolean {
    if (!template) return false;
    const chain = this.extend(outer, template);
    return getOrCreate(
      getOrCreate(this.verdicts, holder, () => new Map()),
      chain,
      () => {
        const isUsed = holder.names.some((node) => {
          const { placeholders } = parsePattern(node.name, this.expansion.templates.namesAt(node, chain));
          return placeholders.some(({ binding }) => template.names.includes(binding));
        });
        return (
          isUsed ||
          (!outer.includes(template) &&
            this.resultCalls(template).some((call) => this.supplies(holder, call, chain)))
        );
      },
    );
  }

  /** The macro calls that can be the whole result of a template. */
  resultCalls(template: Template): Call<TemplateMacro>[] {
    return resultsOf(template).flatMap((result) => {
      const call = this.expansion.calls.get(result);
      return isCallOf(call, 'template') ? [call] : [];
    });
  }

  /** For any holder but a statement of declarations, which has more to repeat. */
  prepare(holder: Holder): Emit {
    const { preparer } = this.expansion;
    const { node } = holder;
    const build = preparer.withComments(node, preparer.bare(node), this.expansion.repeatedComments(node));
    return (frame, out) => {
      const start = out.length;
      this.expand(holder, frame, out, node.type === 'ExpressionStatement', build);
      if (node.type !== 'VariableDeclarator' || out.length > start) return;
      // The head of a loop cannot do without a declarator.
      const id = n.make(node, { type: 'ArrayPattern', elements: [] });
      out.push(n.make(node, { type: 'VariableDeclarator', id, init: n.array(node, []) }));
    };
  }

  /** Adds to `out` what `build` makes of each item. `canHold` says that `out` is a list of statements. */
  expand(holder: Holder, frame: Frame, out: t.Node[], canHold: boolean, build: Build): void {
    const { expansion } = this;
    const descend = (
      call: Call<TemplateMacro>,
      caller: Frame,
      outer: readonly Template[],
      wrap: (value: t.Node) => t.Node,
    ): void => {
      const chain = this.extend(outer, call.template as Template);
      const start = out.length;
      const run = runTemplate(expansion, call, caller, (item) => {
        const result = expansion.positions.resultOf(call, item);
        const { source } = result;
        const inner = source && expansion.calls.get(unwrap(source));
        if (source && isCallOf(inner, 'template') && this.supplies(holder, inner, chain)) {
          descend(inner, item, chain, (value) => wrap(this.rewrap(source, value, item)));
        } else {
          out.push(build(new HolderFrame(frame, item, chain, wrap(expansion.positions.build(result, item)))));
        }
      });
      holdPassedCode(expansion, run, out, start, canHold);
    };
    descend(holder.call, frame, this.empty, (value) => value);
  }

  /** Puts around `value` the `as` and `satisfies` that stand around a nested call. */
  private rewrap(source: t.Node, value: t.Node, frame: Frame): t.Node {
    if (!isWrapper(source)) return value;
    const type = fields(source).typeAnnotation as t.Node | undefined;
    const expression = this.rewrap(source.expression, value, frame);
    if (!type) return expression;
    const typeAnnotation = this.expansion.preparer.one(type)(frame);
    return { type: source.type, loc: source.loc, expression, typeAnnotation } as t.Node;
  }
}

/** The expressions that a template can give as its value, whatever its conditions decide. */
export function resultsOf({ node: { body } }: Template): t.Node[] {
  if (body.type !== 'BlockStatement') return outcomesOf(body);
  const results: t.Node[] = [];
  walk(body, (node) => {
    if (node.type === 'ReturnStatement' && node.argument) results.push(...outcomesOf(node.argument));
    return !isFunction(node);
  });
  return results;
}

export function outcomesOf(expression: t.Node): t.Node[] {
  const node = unwrap(expression);
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(outcomesOf);
  return node.type === 'LogicalExpression' ? outcomesOf(node.right) : [node];
}
