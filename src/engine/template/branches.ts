// Keeping only the branch that an item takes.
import type * as t from '@babel/types';
import { isDeclaration, isOneOf, isPlainStatement } from '../../syntax/node-types.js';
import { isRefusal, restartForPackage } from '../evaluate/refusal.js';
import { keyOf } from '../../syntax/members.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import * as n from '../../syntax/nodes.js';
import { declaredNames, find, isFunction, isLoop, unwrap, walk } from '../../syntax/tree.js';
import type { Build, Emit, TemplateContext } from './context.js';
import { prepareTest } from './folding.js';

/** Returns what gives the operand that is the expression's value, if the build can tell. */
export function prepareChoice(
  context: TemplateContext,
  node: t.ConditionalExpression | t.LogicalExpression,
): Build<t.Node | undefined> {
  const { analysis, templates } = context;
  const isTop = templates.isTemplate(
    analysis.closest(node, (each) => isFunction(each) || isLoop(each) || each.type === 'ClassBody'),
  );
  const decide = prepareTest(context, node.type === 'ConditionalExpression' ? node.test : node.left, isTop);
  const isDecisive = isTop && decidesDeclarations(context, node);
  return (frame) => {
    const value = decide(frame);
    if (isRefusal(value)) return void (isDecisive && restartForPackage(value));
    if (node.type === 'ConditionalExpression') return value ? node.consequent : node.alternate;
    const goesOn =
      node.operator === '??'
        ? value === null || value === undefined
        : Boolean(value) === (node.operator === '&&');
    return goesOn ? node.right : node.left;
  };
}

/** Returns what gives the statements that are left of an `if`, if the build can tell. */
export function prepareBranch(
  context: TemplateContext,
  node: t.IfStatement,
  isTop: boolean,
): Build<t.Statement[] | undefined> {
  const decide = prepareTest(context, node.test, isTop);
  const isDecisive = isTop && decidesDeclarations(context, node);
  const outcome = (
    taken: t.Statement | null | undefined,
    dropped: t.Statement | null | undefined,
  ): t.Statement[] => [...(dropped ? hoistedFrom(context, dropped) : []), ...(taken ? [taken] : [])];
  const [yes, no] = [outcome(node.consequent, node.alternate), outcome(node.alternate, node.consequent)];
  return (frame) => {
    const value = decide(frame);
    if (!isRefusal(value)) return value ? yes : no;
    if (isDecisive) restartForPackage(value);
    if (value.isChange) context.undecided.set(node, () => value.explain(node, frame));
    return undefined;
  };
}

/** Whether a branch declares a pasted name or gives members. Only for that is a package worth running. */
function decidesDeclarations({ analysis, templates }: TemplateContext, branching: t.Node): boolean {
  const returns = find(branching, ({ type }) => type === 'ReturnStatement', isFunction);
  const root = (returns && templates.around(branching)?.node.body) || branching;
  const definition = templates.around(branching)?.definition;
  const declares = (node: t.Node): boolean => {
    const key = keyOf(node);
    const names = isDeclaration(node) ? declaredNames(node) : key ? [key] : [];
    return (
      names.some((name) => mayHavePlaceholder((name as t.Identifier).name ?? '')) ||
      (definition !== undefined && analysis.binding(node) === definition)
    );
  };
  return find(root, declares, (node) => isFunction(node) && !templates.isTemplate(node)) !== undefined;
}

/** A `var` outlives the code that declares it. These are the declarations that dropping `root` must leave. */
export function hoistedFrom({ analysis }: TemplateContext, root: t.Node): t.Statement[] {
  const declarations: t.Statement[] = [];
  walk(root, (node) => {
    for (const id of node.type === 'VariableDeclaration' && node.kind === 'var' ? declaredNames(node) : []) {
      const isUsedOutside = analysis
        .binding(id)
        ?.references.some((use) => !analysis.contains(root, use.node));
      if (isUsedOutside) declarations.push(n.declaration(id, 'var', id, null));
    }
    return !isFunction(node);
  });
  return declarations;
}

/** An `if` that is not at the top of a template. The branch keeps its braces if it declares anything. */
export function prepareIf(context: TemplateContext, node: t.IfStatement): Emit {
  const { preparer } = context;
  const branchIn = prepareBranch(context, node, false);
  const copy = preparer.copy(node);
  return (frame, out) => {
    const statements = branchIn(frame);
    if (!statements) return void out.push(copy(frame));
    for (const statement of statements) {
      let built: t.Node[] = [];
      preparer.many(statement)(frame, built);
      if (statement.type === 'BlockStatement') built = (built[0] as t.BlockStatement).body;
      const isScoped = statement.type !== 'VariableDeclaration' && !built.every(isPlainStatement);
      for (const each of isScoped ? [n.block(statement, built)] : built) out.push(each);
    }
  };
}

/** Whether a statement of this expression would do nothing. A string might even pass for a directive. */
export function isIdle(expression: t.Node): boolean {
  const node = unwrap(expression);
  return (
    isOneOf(node.type, 'StringLiteral', 'NumericLiteral', 'NullLiteral', 'BooleanLiteral') ||
    (node.type === 'Identifier' && node.name === 'undefined')
  );
}

export function prepareExpressionStatement({ preparer }: TemplateContext, node: t.ExpressionStatement): Emit {
  const build = preparer.one(node) as Build<t.ExpressionStatement>;
  return (frame, out) => {
    const built = build(frame);
    if (!isIdle(built.expression)) out.push(built);
  };
}

/** What `test && value` or `test ? value : null` gives for an item that is to be left out. */
export function isNothing(value: t.Node): boolean {
  return isIdle(value) && !(value.type === 'StringLiteral' && value.value !== '');
}
