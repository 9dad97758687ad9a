// Where a call stands decides what it produces. This file has the positions inside expressions and lists.
import type * as t from '@babel/types';
import type { Frame } from '../evaluate/frame.js';
import { hasIdentity } from '../evaluate/data.js';
import { Refusal } from '../evaluate/refusal.js';
import * as n from '../syntax/nodes.js';
import { rootOf, staticKey, unwrap } from '../syntax/tree.js';
import type { Result } from '../template/body.js';
import { isIdle } from '../template/branches.js';
import { keyOf } from '../template/collisions.js';
import type { Build, Emit } from '../template/context.js';
import type { Mark } from '../template/marks.js';
import type { HolderFrame, Template } from '../template/template.js';
import { writeValue } from '../template/values.js';
import type { Expansion } from './expansion.js';
import { holdPassedCode } from './held.js';
import { resultsOf } from './holders.js';
import { type Call, isCallOf, type TemplateMacro } from './macro.js';
import { runTemplate } from './run.js';
import { Site } from './site.js';

/** Adds one item's value to a list. */
type Splice = (value: t.Node, out: t.Node[], item: Frame) => void;

interface Splicing {
  readonly splice: Splice;
  /** Whether a directly nested call adds its own items, and not one array of them. */
  readonly flattens: boolean;
}

export class Positions {
  /** Where the value of `call` may put statements that have to run just before it. */
  prelude: { readonly call: t.Node; readonly statements: t.Node[] } | undefined;

  constructor(private readonly expansion: Expansion) {}

  resultOf(call: Call, item: Frame): Result {
    const { bodies } = this.expansion;
    if (!call.template) {
      throw item.caller?.error(
        call.node,
        `Only as a statement may ${call.name}() have no template. Write \`${call.macro.usage}\`.`,
      );
    }
    const result = bodies.result(call.template, item);
    const source = result.source && bodies.decide(result.source, item);
    return source && source !== result.source ? { ...result, source } : result;
  }

  build(result: Result, item: Frame): t.Node {
    if (!result.source) return result.built;
    const built = this.expansion.preparer.one(result.source)(item);
    result.addComments?.(item, built, built);
    return built;
  }

  /** A call where a value is wanted. */
  value(call: Call): Build {
    const { expansion } = this;
    const { node, macro, name } = call;
    if (call.exports) {
      throw expansion.root.error(
        node,
        `${name}.export() must be a statement of its own. To export a value, write \`export const name = ${name}(…)\`.`,
      );
    }
    if (expansion.holders.get(node)) return (frame) => (frame as HolderFrame).value;
    if (isCallOf(call, 'template')) {
      const isProps =
        expansion.analysis.parent(expansion.analysis.wrapped(node))?.type === 'JSXSpreadAttribute';
      return (frame) => (isProps ? this.propsValue(call, frame) : this.templateValue(call, frame));
    }
    if (macro.kind === 'helper') return this.helperValue(call);
    return (frame) => {
      const site = new Site(expansion, call, frame);
      if (macro.kind === 'reference') return site.pasted(site.checkName(macro.name(site.values(), site)));
      if (macro.kind === 'class') return { ...macro.declare(site.values(), site), type: 'ClassExpression' };
      throw frame.error(node, `${name}() must be a statement of its own. Write \`${macro.usage}\`.`);
    };
  }

  private templateValue(call: Call<TemplateMacro>, frame: Frame): t.Node {
    const prelude = this.prelude?.call === call.node ? this.prelude.statements : undefined;
    const values: t.Expression[] = [];
    const run = runTemplate(this.expansion, call, frame, (item) => {
      values.push(this.build(this.resultOf(call, item), item) as t.Expression);
    });
    const out: t.Node[] = [call.macro.isSingle ? (values[0] as t.Node) : n.array(call.node, values)];
    holdPassedCode(this.expansion, run, out, 0, prelude !== undefined);
    const value = out.pop() as t.Node;
    for (const statement of out) prelude?.push(statement);
    return value;
  }

  /** `<p {...each(…)} />` spreads the properties of every item, as an object does. */
  private propsValue(call: Call<TemplateMacro>, frame: Frame): t.Node {
    const properties: t.Node[] = [];
    this.splice(call, { splice: this.spliceProperties, flattens: true }, frame, properties);
    return n.make(call.node, { type: 'ObjectExpression', properties });
  }

  /** A helper that the build cannot evaluate may be in a function that only the build calls. So it fails late. */
  private helperValue({ node, name }: Call): Build {
    const { expansion } = this;
    const { evaluator, preparer, marks } = expansion;
    return (frame) => {
      try {
        return writeValue(
          expansion,
          evaluator.codes.known(evaluator.evaluate(node, frame, 'value')),
          node,
          frame,
        );
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
        const copy = preparer.copy(node)(frame) as t.CallExpression;
        const needs =
          name === 'toCase'
            ? "This toCase(), unlike that of 'idents.macro/case', runs"
            : `${name}() needs its arguments`;
        const callee = rootOf(copy.callee);
        marks.set(callee, {
          ...(marks.get(callee) as Mark),
          failure: () => thrown.toError(needs, node, frame),
        });
        expansion.copiedHelpers.set(copy, node);
        return copy;
      }
    };
  }

  /** `names.map((name) => toCase(name, 'snake'))` is computed as a whole, since its helper cannot be. */
  helperUser(node: t.Node): Build {
    const { expansion } = this;
    const { evaluator, preparer } = expansion;
    return (frame) => {
      try {
        const value = evaluator.evaluate(node, frame, 'value');
        const isData = !hasIdentity(value) || !evaluator.codes.hasOrphan(value, frame);
        if (isData && value !== undefined) return writeValue(expansion, value, node, frame);
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
      }
      return preparer.copy(node)(frame);
    };
  }

  /** The calls that `node` splices into the list around it, and how. */
  spliceOf(node: t.Node): (Splicing & { calls: Call<TemplateMacro>[] }) | undefined {
    const parent = this.expansion.analysis.parent(node)?.type;
    if (node.type === 'StaticBlock') {
      const calls = this.memberCalls(node);
      return calls && { calls, splice: this.spliceMembers, flattens: true };
    }
    const isChild = node.type === 'JSXExpressionContainer' && parent !== 'JSXAttribute';
    const call = this.splicedCall(
      isChild ? node.expression : node.type === 'SpreadElement' ? node.argument : undefined,
    );
    if (!call) return undefined;
    const calls = [call];
    if (isChild) return { calls, splice: spliceChild, flattens: true };
    if (parent === 'ObjectExpression') return { calls, splice: this.spliceProperties, flattens: true };
    return {
      calls,
      splice: call.macro.isSingle ? spliceElements : (value, out) => out.push(value),
      flattens: false,
    };
  }

  private splicedCall(expression: t.Node | undefined): Call<TemplateMacro> | undefined {
    const call = expression && this.expansion.calls.get(unwrap(expression));
    return isCallOf(call, 'template') && !call.exports && call.template ? call : undefined;
  }

  /** The calls of a static block, if they make members. */
  private memberCalls({ body }: t.StaticBlock): Call<TemplateMacro>[] | undefined {
    const calls = body.flatMap((statement) => {
      const call = this.splicedCall(
        statement.type === 'ExpressionStatement' ? statement.expression : undefined,
      );
      return call && this.givesClass(call.template as Template, new Set()) ? call : [];
    });
    const [first] = calls;
    if (!first || calls.length === body.length) return first && calls;
    throw this.expansion.root.error(
      first.node,
      `To make members, ${first.name}() must not share its static block with other statements. Give it a block of its own.`,
    );
  }

  spliced(node: t.Node): Emit | undefined {
    const position = this.spliceOf(node);
    if (!position) return undefined;
    const isSeparator =
      node.type === 'JSXExpressionContainer' && separatesText(node, this.expansion.analysis.parent(node));
    return (frame, out) => {
      const start = out.length;
      for (const call of position.calls) this.splice(call, position, frame, out);
      if (isSeparator && out.length === start) spliceChild(n.make(node, { type: 'JSXEmptyExpression' }), out);
    };
  }

  private splice(call: Call<TemplateMacro>, how: Splicing, frame: Frame, out: t.Node[]): void {
    const start = out.length;
    const run = runTemplate(this.expansion, call, frame, (item) => {
      const result = this.resultOf(call, item);
      const inner = how.flattens ? this.splicedCall(result.source) : undefined;
      if (inner) this.splice(inner, how, item, out);
      else how.splice(this.build(result, item), out, item);
    });
    holdPassedCode(this.expansion, run, out, start, false);
  }

  private givesClass(template: Template, seen: Set<Template>): boolean {
    if (seen.has(template)) return false;
    seen.add(template);
    return resultsOf(template).some((result) => {
      const inner = this.expansion.calls.get(result)?.template;
      return result.type === 'ClassExpression' || (inner !== undefined && this.givesClass(inner, seen));
    });
  }

  private readonly spliceProperties: Splice = (value, out, item) => {
    const object = unwrap(value);
    const setsPrototype = (property: t.Node): boolean =>
      property.type === 'ObjectProperty' &&
      !property.computed &&
      !property.shorthand &&
      staticKey(property.key) === '__proto__';
    if (object.type !== 'ObjectExpression' || object.properties.some(setsPrototype)) {
      if (!isNothing(object)) out.push(spreadOf(value));
      return;
    }
    for (const property of object.properties) {
      this.expansion.marks.set(property, { frame: item });
      out.push(property);
    }
  };

  private readonly spliceMembers: Splice = (value, out, item) => {
    const inner = unwrap(value);
    if (isNothing(inner)) return;
    if (inner.type !== 'ClassExpression') {
      throw item.error(
        value,
        'In a static block, the template must give a class, whose members join the enclosing one. ' +
          'Leave only `return class { … }` in it, beside conditions and constants that the build can compute.',
      );
    }
    for (const member of inner.body.body) {
      const isOptional = member.type === 'ClassPrivateProperty' && !member.value;
      if (keyOf(member)) this.expansion.marks.set(member, { frame: item, isOptional });
      out.push(member);
    }
  };
}

/** What `test && value` or `test ? value : null` gives for an item that is to be left out. */
function isNothing(value: t.Node): boolean {
  return isIdle(value) && !(value.type === 'StringLiteral' && value.value !== '');
}

function spreadOf(argument: t.Node): t.Node {
  return n.make(argument, { type: 'SpreadElement', argument });
}

/** `...paste(…)` spreads its one value. */
function spliceElements(value: t.Node, out: t.Node[]): void {
  if (value.type !== 'ArrayExpression' || value.elements.includes(null)) out.push(spreadOf(value));
  else for (const element of value.elements) out.push(element as t.Node);
}

/** Whether JSX would read the spaces around a child differently without it. */
function separatesText(child: t.Node, parent: t.Node | undefined): boolean {
  const children: t.Node[] = (parent as t.JSXElement).children;
  const index = children.indexOf(child);
  const [before, after] = [children[index - 1], children[index + 1]];
  const isSolid = (node: t.Node | undefined): boolean => !node || /^JSX(Element|Fragment)$/.test(node.type);
  const isIndentation = (node: t.Node | undefined): boolean =>
    node?.type === 'JSXText' && /^[ \t]*[\r\n][ \t\r\n]*$/.test(node.value);
  return !isSolid(before) && !isSolid(after) && !(isIndentation(before) && isIndentation(after));
}

function spliceChild(expression: t.Node, out: t.Node[]): void {
  const isElement = expression.type === 'JSXElement' || expression.type === 'JSXFragment';
  // Among children, a comment would be text.
  const isBare = isElement && !expression.leadingComments?.length && !expression.trailingComments?.length;
  out.push(isBare ? expression : n.make(expression, { type: 'JSXExpressionContainer', expression }));
}
