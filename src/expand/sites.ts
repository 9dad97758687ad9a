// Expands the outermost macro calls of a file, in the order in which they are written.
import type * as t from '@babel/types';
import { isJsDoc } from '../syntax/comments.js';
import type { Editor } from '../syntax/editor.js';
import { fields, forEachChild, statementsOf } from '../syntax/tree.js';
import { document } from './directives.js';
import type { Expansion } from './expansion.js';
import type { Call } from './macro.js';

/** The largest node that a call decides the fate of, and whether it may become several. */
function siteOf(expansion: Expansion, call: Call): { node: t.Node; isList: boolean } {
  const { analysis, holders, positions, statements, directives } = expansion;
  const parent = analysis.parent(analysis.wrapped(call.node)) as t.Node;
  const owner = holders.get(call.node)?.node ?? (call.macro.kind === 'definition' ? parent : undefined);
  if (owner?.type === 'VariableDeclarator') {
    const declaration = analysis.parent(owner) as t.Node;
    const outer = analysis.parent(declaration) as t.Node;
    if (outer.type === 'ForStatement' && outer.init === declaration) return { node: owner, isList: true };
    return { node: outer.type === 'ExportNamedDeclaration' ? outer : declaration, isList: true };
  }
  const spliced = [parent, analysis.parent(parent)].find(
    (node) => node && positions.spliceOf(node)?.calls.some((each) => each === call),
  );
  const isStatement =
    parent.type === 'ExpressionStatement' &&
    (statements.callOf(parent.expression) ?? directives.callOf(parent));
  const node = owner ?? spliced ?? (isStatement ? parent : undefined);
  return { node: node ?? call.node, isList: node !== undefined };
}

/** The comments that go with the node: a holder's are repeated, and a definition's JSDoc ends with it. */
function commentsTaken(expansion: Expansion, node: t.Node): t.Comment[] {
  const { holders, templates, comments } = expansion;
  const declaration = (fields(node).declaration ?? node) as t.Node;
  const first =
    declaration.type === 'VariableDeclaration'
      ? (declaration.declarations[0] as t.VariableDeclarator)
      : undefined;
  if (holders.get(first ?? node)) {
    // In a list, a comma may come before the trailing comment.
    const isBeside = ({ start, loc }: t.Comment): boolean =>
      loc?.start.line === node.loc?.end.line &&
      !expansion.file.text.slice(node.end ?? 0, start).includes(',');
    return [...expansion.repeatedComments(node), ...comments.trailing(node).filter(isBeside)];
  }
  return first && templates.isBuildTime(first) ? comments.documentation(node) : [];
}

/** Queues the replacement of every outermost call. The tree stays as written until the editor is flushed. */
export function expandSites(expansion: Expansion, editor: Editor): void {
  const { analysis, comments, directives, preparer, statements, generated, root } = expansion;
  const sites = new Map<t.Node, boolean>([...expansion.helperUsers].map((node) => [node, false]));
  for (const call of expansion.calls.values()) {
    const { node, isList } = siteOf(expansion, call);
    sites.set(node, isList);
  }

  const outermost: { node: t.Node; parent: t.Node; taken?: t.Comment[]; governing?: t.Comment[] }[] = [];
  const collect = (node: t.Node, parent: t.Node): void => {
    if (sites.has(node)) {
      const taken = commentsTaken(expansion, node);
      outermost.push({ node, parent, taken, governing: comments.directives(node) });
      comments.leaveInPlace(node, taken);
      return;
    }
    if (directives.byTarget.has(node)) outermost.push({ node, parent });
    forEachChild(node, collect);
  };
  forEachChild(analysis.root, collect);

  for (const { node, parent, taken, governing } of outermost) {
    const out: t.Node[] = [];
    generated.begin(analysis.scopeOf(node), sites.get(node) ? out : []);
    statements.topLevel = parent.type === 'Program' ? out : undefined;
    if (!taken) {
      applyDirectives(expansion, editor, node);
    } else if (sites.get(node)) {
      preparer.many(node)(root, out);
      editor.replace(parent, node, out, out.length + taken.length === 0 ? governing : taken);
    } else {
      expandValue(expansion, editor, node, parent);
    }
  }
}

function expandValue(
  { analysis, statements, preparer, root }: Expansion,
  editor: Editor,
  node: t.Node,
  parent: t.Node,
): void {
  const replace = (): void => editor.replace(parent, node, [preparer.one(node)(root)]);
  const statement = analysis.closest(node, (each) => statementsOf(analysis.parent(each)));
  if (!statement || statements.leadingCall(statement) !== node) return replace();
  const prelude = statements.withPrelude(node, replace);
  if (prelude.length > 0) editor.insertBefore(analysis.parent(statement) as t.Node, statement, prelude);
}

/** For a declaration that is otherwise left as it was written. */
function applyDirectives({ directives, comments, root }: Expansion, editor: Editor, node: t.Node): void {
  const lines = directives.apply(node, root);
  if (lines.length === 0) return;
  directives.documented.set(node, lines);
  const existing = comments.leading(node).findLast(isJsDoc);
  editor.addComment(node, document(node, lines, existing), existing);
}
