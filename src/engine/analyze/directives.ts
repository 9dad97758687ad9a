// `doc(…);` and `rename(…);` act on the declaration that follows them.
import type * as t from '@babel/types';
import { MacroError } from '../../support/errors.js';
import { declarationOf, declaredNames, statementsOf } from '../../syntax/tree.js';
import { type Call, type CallFacts, declaringCall, type Signature } from './facts.js';

/** Gives the calls before each declaration. */
export function findDirectives<M extends Signature>(facts: CallFacts<M>): Map<t.Node, Call<M>[]> {
  const { analysis, calls, templates, file } = facts;
  const byStatement = new Map<t.Node, Call<M>>();
  const lists = new Set<t.Statement[]>();
  for (const call of calls.values()) {
    if (call.macro.kind !== 'directive') continue;
    const statement = analysis.parent(analysis.wrapped(call.node)) as t.Node;
    const list = statement.type === 'ExpressionStatement' && statementsOf(analysis.parent(statement));
    if (!list) {
      const reason = `${call.name}() must be a statement of its own, just before a declaration. Write \`${call.macro.usage}\`.`;
      throw new MacroError(reason, file, call.node);
    }
    byStatement.set(statement, call);
    lists.add(list);
  }

  const byTarget = new Map<t.Node, Call<M>[]>();
  // A directive before an `if` comes ahead of those in its branches.
  for (const list of [...lists].sort((a, b) => (b[0]?.start ?? 0) - (a[0]?.start ?? 0))) {
    let waiting: Call<M>[] = [];
    for (const statement of list) {
      const call = byStatement.get(statement);
      if (call) waiting.push(call);
      if (call || waiting.length === 0 || templates.leavesNoCode(statement)) continue;
      const targets = targetsOf(facts, statement);
      if (targets.length === 0) break;
      for (const target of targets) byTarget.set(target, [...waiting, ...(byTarget.get(target) ?? [])]);
      waiting = [];
    }
    const [stray] = waiting;
    if (!stray) continue;
    const reason = `${stray.name}() is not followed by a declaration. Put it just before the one that it is for.`;
    throw new MacroError(reason, file, stray.node);
  }
  return byTarget;
}

/** The statement itself, or of an `if`, the first declaration of each branch. */
function targetsOf(facts: CallFacts, statement: t.Node | null | undefined): t.Node[] {
  if (statement?.type !== 'IfStatement') return statement && declares(facts, statement) ? [statement] : [];
  return [statement.consequent, statement.alternate].flatMap((branch) => {
    const statements = branch?.type === 'BlockStatement' ? branch.body : [branch];
    const all = statements.map((each) =>
      each && facts.templates.leavesNoCode(each) ? [] : targetsOf(facts, each),
    );
    return all.find(({ length }) => length > 0) ?? [];
  });
}

function declares(facts: CallFacts, statement: t.Node): boolean {
  if (statement.type === 'ExpressionStatement')
    return declaringCall(facts, statement.expression) !== undefined;
  return statement.type === 'ExportDefaultDeclaration' || declaredNames(declarationOf(statement)).length > 0;
}
