// What is left of a template's body for one item.
import type * as t from '@babel/types';
import { findAwait } from '../../effects/code.js';
import { isTypeScriptNode } from '../../syntax/node-types.js';
import type { Frame } from '../evaluate/frame.js';
import { getOrCreate } from '../../support/maps.js';
import * as n from '../../syntax/nodes.js';
import { unwrap } from '../../syntax/tree.js';
import { hoistedFrom, prepareBranch, prepareChoice } from './branches.js';
import type { AddComments, Build, TemplateContext } from './context.js';
import type { Template } from './template.js';

/** A template's value: an expression that is still to be built, or else the call of an arrow. */
export type Result =
  | { readonly source: t.Node; readonly addComments?: AddComments | undefined }
  | { readonly source?: undefined; readonly built: t.Expression };

export class Bodies {
  private readonly branches = new Map<t.Node, Build<t.Statement[] | undefined>>();
  private readonly returns = new Map<t.Node, AddComments | null>();
  private readonly choices = new Map<t.Node, Build<t.Node | undefined>>();

  constructor(private readonly context: TemplateContext) {}

  /** The source statements that the item keeps: the taken branches, without the build-time constants. */
  statements(body: t.BlockStatement, frame: Frame): t.Statement[] {
    const { templates } = this.context;
    const kept: t.Statement[] = [];
    let hasReturned = false;
    const keep = (statement: t.Statement): void => {
      if (hasReturned) {
        if (statement.type === 'FunctionDeclaration' || isTypeScriptNode(statement)) kept.push(statement);
        else kept.push(...hoistedFrom(this.context, statement));
        return;
      }
      const branch = statement.type === 'IfStatement' && this.branchOf(statement)(frame);
      if (branch) {
        for (const taken of branch) (taken.type === 'BlockStatement' ? taken.body : [taken]).forEach(keep);
      } else if (!templates.leavesNoCode(statement) || templates.declaresRepeating(statement)) {
        kept.push(statement);
        hasReturned = statement.type === 'ReturnStatement';
      }
    };
    body.body.forEach(keep);
    return kept;
  }

  private branchOf(node: t.IfStatement): Build<t.Statement[] | undefined> {
    return getOrCreate(this.branches, node, () => prepareBranch(this.context, node, true));
  }

  /** Follows the conditions that the item decides, down to the operand that is the value. */
  decide(expression: t.Node, frame: Frame): t.Node {
    const node = unwrap(expression);
    if (node.type !== 'ConditionalExpression' && node.type !== 'LogicalExpression') return expression;
    const branch = getOrCreate(this.choices, node, () => prepareChoice(this.context, node))(frame);
    return branch ? this.decide(branch, frame) : expression;
  }

  /** The template's value for one item, after the conditions that the item decides. */
  result(template: Template, frame: Frame): Result {
    const result = this.undecidedResult(template, frame);
    const source = result.source && this.decide(result.source, frame);
    return source && source !== result.source ? { ...result, source } : result;
  }

  build(result: Result, frame: Frame): t.Node {
    if (!result.source) return result.built;
    const built = this.context.preparer.one(result.source)(frame);
    result.addComments?.(frame, built, built);
    return built;
  }

  private undecidedResult({ node }: Template, frame: Frame): Result {
    const { body } = node;
    if (body.type !== 'BlockStatement') return { source: body };
    const statements = this.statements(body, frame);
    const block = n.block(body, []);
    const emit = (statement: t.Node): void => this.context.preparer.many(statement)(frame, block.body);
    // Most repeating variables turn out to leave no code.
    while (statements[0] && this.context.templates.leavesNoCode(statements[0]))
      emit(statements.shift() as t.Node);
    const [first] = statements;
    if (!first && block.body.length === 0) return { built: n.identifier(body, 'undefined') };
    if (statements.length === 1 && block.body.length === 0 && first?.type === 'ReturnStatement') {
      if (!first.argument) return { built: n.identifier(first, 'undefined') };
      const addComments = getOrCreate(
        this.returns,
        first,
        () => this.context.preparer.prepareComments(first) ?? null,
      );
      return { source: first.argument, addComments: addComments ?? undefined };
    }
    statements.forEach(emit);
    const arrow = n.arrow(node, block);
    arrow.async = node.async && findAwait(block) !== undefined;
    const call = n.call(node, arrow);
    return { built: arrow.async ? n.make(node, { type: 'AwaitExpression', argument: call }) : call };
  }
}
