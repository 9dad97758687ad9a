// From which file the path of `read` or `files` starts: the one that holds the call, unless the path begins with what a
// macro was passed.
//
//   export const icons = defineMacro((folder) => {
//     files(`${folder}/*.svg`);      // from the file that calls `icons`
//     read(`./frames/${folder}`);    // from this file
//   });
import type * as t from '@babel/types';
import { fileOf, type SourceFile } from '../../support/errors.js';
import type { ScopeAnalysis } from '../../syntax/analysis.js';
import { isAccess, isCall, unwrap } from '../../syntax/tree.js';
import { isContainer } from '../evaluate/data.js';
import type { Frame } from '../evaluate/frame.js';
import { Template } from '../template/template.js';

/** `node` of `analysis` gave the path, and is in `file`. `frames` are those around it, innermost first. */
export function originOfPath(
  path: string,
  node: t.Node | undefined,
  analysis: ScopeAnalysis,
  file: SourceFile,
  frames: readonly Frame[],
): SourceFile {
  const at = frames.findIndex(
    ({ layout, unit }) =>
      layout instanceof Template && layout.definition && fileOf(layout.node, unit.file).path === file.path,
  );
  const { args = [], invocation, unit } = frames[at] ?? {};
  if (!invocation || !unit || (node && !mayStartWithParameter(node, analysis))) return file;
  const shared = args.map((argument) => sharedStart(withoutNegation(path), argument));
  const longest = Math.max(0, ...shared);
  if (longest === 0) return file;
  // The caller may be a macro too, and have passed on what it was given.
  const passed = isCall(invocation.node) ? invocation.node.arguments[shared.indexOf(longest)] : undefined;
  return originOfPath(path, passed, unit.analysis, fileOf(invocation.node, unit.file), frames.slice(at + 1));
}

function withoutNegation(text: string): string {
  return text.replace(/^!/, '');
}

/** The length of the longest text in an argument with which the path starts. */
function sharedStart(path: string, argument: unknown, depth = 0): number {
  if (typeof argument === 'string') {
    const start = withoutNegation(argument).replace(/(?<=.)\/$/, '');
    return path.startsWith(start) ? start.length : 0;
  }
  if (!isContainer(argument) || depth > 3) return 0;
  // A getter would read a file.
  const parts = Object.values(Object.getOwnPropertyDescriptors(argument)).map(
    ({ value }) => value as unknown,
  );
  return parts.reduce<number>((longest, part) => Math.max(longest, sharedStart(path, part, depth + 1)), 0);
}

/** False if the text is sure to start with a literal or a top-level name, however much that is like an argument. */
function mayStartWithParameter(expression: t.Node, analysis: ScopeAnalysis): boolean {
  const node = unwrap(expression);
  const follow = (next: t.Node | undefined): boolean =>
    next !== undefined && mayStartWithParameter(next, analysis);
  const isBlank = (text: string): boolean => withoutNegation(text) === '';
  switch (node.type) {
    case 'StringLiteral':
      return false;
    case 'TemplateLiteral':
      return isBlank(node.quasis[0]?.value.raw ?? '') && follow(node.expressions[0]);
    case 'BinaryExpression':
      return follow(node.left.type === 'StringLiteral' && isBlank(node.left.value) ? node.right : node.left);
    case 'Identifier': {
      const binding = analysis.binding(node);
      if (!binding?.scope.parent) return false;
      const { owner } = binding.declarations[0];
      const isPlainConstant =
        owner.type === 'VariableDeclarator' && owner.id.type === 'Identifier' && owner.init;
      return isPlainConstant && !analysis.contains(owner, node) ? follow(owner.init as t.Node) : true;
    }
    default:
      return isAccess(node) ? follow(node.object) : true;
  }
}
