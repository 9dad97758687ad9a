// `doc(…);` and `rename(…);` act on the declaration that follows them.
import type * as t from '@babel/types';
import type { Frame } from '../evaluate/frame.js';
import { isJsDoc, jsDoc } from '../syntax/comments.js';
import { declarationOf, declaredNames, statementsOf, unwrap } from '../syntax/tree.js';
import type { Emit } from '../template/context.js';
import type { Expansion } from './expansion.js';
import { type Call, type DirectiveMacro, isCallOf } from './macro.js';
import { Site } from './site.js';

export class Directives {
  /** The calls before each declaration. */
  readonly byTarget = new Map<t.Node, Call<DirectiveMacro>[]>();
  /** The lines of JSDoc that `doc` gave to declarations that are otherwise as written. */
  readonly documented = new Map<t.Node, string[]>();

  constructor(private readonly expansion: Expansion) {}

  callOf(statement: t.Node): Call<DirectiveMacro> | undefined {
    const call =
      statement.type === 'ExpressionStatement'
        ? this.expansion.calls.get(unwrap(statement.expression))
        : undefined;
    return isCallOf(call, 'directive') ? call : undefined;
  }

  /** Finds the declaration of each directive. */
  survey(): void {
    const { analysis, calls, root } = this.expansion;
    const lists = new Set<t.Statement[]>();
    for (const call of calls.values()) {
      if (call.macro.kind !== 'directive') continue;
      const statement = analysis.parent(analysis.wrapped(call.node)) as t.Node;
      const list = this.callOf(statement) && statementsOf(analysis.parent(statement));
      if (!list) {
        throw root.error(
          call.node,
          `${call.name}() must be a statement of its own, just before a declaration. Write \`${call.macro.usage}\`.`,
        );
      }
      lists.add(list);
    }
    for (const list of lists) {
      let waiting: Call<DirectiveMacro>[] = [];
      for (const statement of list) {
        const call = this.callOf(statement);
        if (call) waiting.push(call);
        if (call || waiting.length === 0 || this.expansion.bodies.leavesNoCode(statement)) continue;
        if (!this.declares(statement)) break;
        this.byTarget.set(statement, waiting);
        waiting = [];
      }
      const [stray] = waiting;
      if (stray)
        throw root.error(
          stray.node,
          `${stray.name}() is not followed by a declaration. Put it just before the one that it is for.`,
        );
    }
  }

  private declares(statement: t.Node): boolean {
    if (statement.type === 'ExpressionStatement')
      return this.expansion.statements.callOf(statement.expression) !== undefined;
    return (
      statement.type === 'ExportDefaultDeclaration' || declaredNames(declarationOf(statement)).length > 0
    );
  }

  /** Applies the directives of a statement, and returns the lines for its JSDoc. */
  apply(target: t.Node, frame: Frame): string[] {
    return (this.byTarget.get(target) ?? []).flatMap((call) => {
      const site = new Site(this.expansion, call, frame);
      return call.macro.apply(site.values(), site, target) ?? [];
    });
  }

  /** A declaration that is repeated gets the JSDoc each time. Of a macro's statements, the first does. */
  wrap(target: t.Node, emit: Emit): Emit {
    const { marks } = this.expansion;
    const isOwn = (id: t.Node): boolean =>
      marks.get(id)?.variable?.binding !== undefined || !marks.get(id)?.variable;
    return (frame, out) => {
      const lines = this.apply(target, frame);
      const start = out.length;
      emit(frame, out);
      if (lines.length === 0) return;
      const declarations = out.slice(start).filter((node) => declaredNames(declarationOf(node)).some(isOwn));
      for (const node of target.type === 'ExpressionStatement' ? declarations.slice(0, 1) : declarations) {
        document(node, lines, node.leadingComments?.findLast(isJsDoc));
      }
    };
  }
}

/** Gives the node a JSDoc of `lines`, into which the one that it has is merged. */
export function document(node: t.Node, lines: readonly string[], existing: t.Comment | undefined): t.Comment {
  const comment = jsDoc(lines, existing);
  node.leadingComments = [...(node.leadingComments ?? []).filter((each) => each !== existing), comment];
  return comment;
}
