// The positions that are statements: a call by itself, and a declaration that holds one.
import type * as t from '@babel/types';
import type { Frame } from '../evaluate/frame.js';
import { getOrCreate } from '../maps.js';
import { moveComments } from '../syntax/comments.js';
import * as n from '../syntax/nodes.js';
import { declarationOf, find, isFunction, statementsOf, unwrap } from '../syntax/tree.js';
import { isIdle } from '../template/branches.js';
import type { Emit } from '../template/context.js';
import type { Template } from '../template/template.js';
import type { Expansion } from './expansion.js';
import { exportStatements } from './export.js';
import { holdPassedCode } from './held.js';
import { outcomesOf } from './holders.js';
import { type Call, isCallOf, type TemplateMacro } from './macro.js';
import { runTemplate } from './run.js';
import { Site } from './site.js';

export class Statements {
  /** The list that is being filled with statements of the module's top level. */
  topLevel: t.Node[] | undefined;
  private readonly returns = new Map<Template, t.Node | null>();

  constructor(private readonly expansion: Expansion) {}

  /** The call, if the expression is one of a macro that can make statements. */
  callOf(expression: t.Node): Call | undefined {
    const call = this.expansion.calls.get(unwrap(expression));
    return isCallOf(call, 'template') || isCallOf(call, 'class') ? call : undefined;
  }

  /** A statement that is a call, or in a template also `test && call` and the like. */
  prepareCall(node: t.ExpressionStatement): Emit | undefined {
    if (!outcomesOf(node.expression).some((outcome) => this.callOf(outcome))) return undefined;
    return (frame, out) => this.expression(node.expression, frame, out);
  }

  private expression(source: t.Node, frame: Frame, out: t.Node[]): void {
    const { bodies, preparer } = this.expansion;
    const expression = bodies.decide(source, frame);
    const call = this.callOf(expression);
    if (call) return this.call(call, frame, out);
    const built = preparer.one(expression)(frame);
    if (!isIdle(built)) out.push(n.statement(expression, built));
  }

  private call(call: Call, frame: Frame, out: t.Node[]): void {
    const { expansion } = this;
    if (call.exports && out !== this.topLevel) {
      throw frame.error(
        call.node,
        `${call.name}.export() works only at the top level of a module. Move it there, or remove \`.export\`.`,
      );
    }
    const start = out.length;
    if (isCallOf(call, 'template')) {
      const run = runTemplate(expansion, call, frame, (item) => this.item(call, item, out));
      holdPassedCode(expansion, run, out, start, true);
    } else if (isCallOf(call, 'class')) {
      const site = new Site(expansion, call, frame);
      out.push(call.macro.declare(site.values(), site));
    }
    if (call.exports) exportStatements(expansion, call, frame, out, start);
  }

  private item(call: Call<TemplateMacro>, item: Frame, out: t.Node[]): void {
    const { expansion } = this;
    const { template, macro } = call;
    item.isInline = true;
    if (!template)
      return void out.push(macro.byDefault?.(item.args, new Site(expansion, call, item)) as t.Node);
    const { body } = template.node;
    if (body.type !== 'BlockStatement') return this.expression(body, item, out);
    const returned = getOrCreate(
      this.returns,
      template,
      () => find(body, ({ type }) => type === 'ReturnStatement', isFunction) ?? null,
    );
    if (returned) {
      throw item.error(
        returned,
        `As a statement, ${call.name}() puts its template's statements in place, so \`return\` has nothing to return from. ` +
          'Use `if` to skip an item, or use the call as a value.',
      );
    }
    for (const statement of expansion.bodies.statements(body, item))
      expansion.preparer.many(statement)(item, out);
  }

  /** A declaration with a holder in it, or with a declarator that exists only during the build. */
  prepareDeclaration(statement: t.Node): Emit | undefined {
    const { holders, templates, preparer, comments } = this.expansion;
    const declaration = declarationOf(statement);
    if (declaration.type !== 'VariableDeclaration') return undefined;
    const { declarations, kind, declare } = declaration;
    if (!declarations.some((each) => holders.get(each) ?? templates.isBuildTime(each))) return undefined;

    const isRepeated = holders.get(declarations[0] as t.Node) !== undefined;
    const attach = isRepeated
      ? preparer.prepareComments(statement, this.expansion.repeatedComments(statement))
      : undefined;
    const parts = declarations.flatMap((declarator, index): Emit[] => {
      if (templates.isBuildTime(declarator)) return [];
      const buildDeclarator = preparer.one(declarator);
      const build = (frame: Frame): t.Node => {
        const built = buildDeclarator(frame) as t.VariableDeclarator;
        const { loc } = declaration;
        const single: t.Node = { type: 'VariableDeclaration', kind, declare, declarations: [built], loc };
        const whole = statement === declaration ? single : n.exporting(statement, single);
        if (index > 0) moveComments(built, whole);
        else attach?.(frame, whole, whole);
        return whole;
      };
      const holder = holders.get(declarator);
      return [
        holder
          ? (frame, out) => holders.expand(holder, frame, out, true, build)
          : (frame, out) => out.push(build(frame)),
      ];
    });
    const emit: Emit = (frame, out) => parts.forEach((part) => part(frame, out));
    return isRepeated || comments.leading(statement).length === 0
      ? emit
      : preparer.withCommentsAround(statement, emit);
  }

  /** The call that is the first thing that a statement runs. A constant can stand before such a statement. */
  leadingCall(statement: t.Node): t.Node | undefined {
    const node = declarationOf(statement);
    let value: t.Node | null | undefined = statement.type === 'ExportDefaultDeclaration' ? node : undefined;
    if (node.type === 'VariableDeclaration') value = node.declarations[0]?.init;
    if (node.type === 'ReturnStatement') value = node.argument;
    const call = value && this.expansion.calls.get(unwrap(value));
    return call && isCallOf(call, 'template') && statementsOf(this.expansion.analysis.parent(statement))
      ? call.node
      : undefined;
  }

  /** Runs `task`, and returns the statements that `call` wants before its own. */
  withPrelude(call: t.Node, task: () => void): t.Node[] {
    const { positions } = this.expansion;
    const outer = positions.prelude;
    const prelude = (positions.prelude = { call, statements: [] });
    try {
      task();
    } finally {
      positions.prelude = outer;
    }
    return prelude.statements;
  }

  prepareWithPrelude(statement: t.Node, plain: () => Emit): Emit | undefined {
    const call = this.leadingCall(statement);
    if (!call) return undefined;
    const emit = plain();
    return (frame, out) => {
      const built: t.Node[] = [];
      const prelude = this.withPrelude(call, () => emit(frame, built));
      for (const node of [...prelude, ...built]) out.push(node);
    };
  }

  /** Merged interfaces are all exported or none, so a template's part follows the file's. */
  prepareInterface(node: t.Node, plain: () => Emit): Emit | undefined {
    const { analysis, preparer } = this.expansion;
    if (node.type !== 'TSInterfaceDeclaration') return undefined;
    const isExported = (analysis.root as t.Program).body.some((statement) => {
      const other = declarationOf(statement);
      return (
        statement.type === 'ExportNamedDeclaration' &&
        /^(TSInterface|Class)Declaration$/.test(other.type) &&
        (other as typeof node).id.name === node.id.name
      );
    });
    if (!isExported) return undefined;
    const emit = plain();
    return (frame, out) => {
      if (out !== this.topLevel) return emit(frame, out);
      const built = preparer.one(node)(frame);
      const wrapper = n.exporting(node, built);
      moveComments(built, wrapper);
      out.push(wrapper);
    };
  }
}
