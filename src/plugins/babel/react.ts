// React's plugins look at the whole program at once, and so can reach a template before babel-plugin-macros does.
import type { BabelFile } from '@babel/core';
import type * as t from '@babel/types';
import type { Facts } from '../../engine/analyze/facts.js';
import { expandProgram } from '../../engine/index.js';
import { isForeign, MacroError } from '../../support/errors.js';
import { Inputs } from '../../inputs/inputs.js';
import type { Limits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import { isTypeScript, parseFile } from '../../syntax/parse.js';
import { isAccess, isCall, isFunction, walk } from '../../syntax/tree.js';
import { findPlugin, pluginsOf, visitProgram } from './other-plugins.js';

/** React Refresh has listed the hooks of each component, to reset its state when they change. It missed the generated ones. */
export function noteHooksAgain(file: BabelFile): void {
  const refresh = findPlugin(file, 'HookCallsVisitor');
  if (refresh) visitProgram(refresh, file, ['enter']);
}

/**
 * React Compiler decides what to remember by the names that it sees. In `({ a }) => <i>{$x$}</i>` it sees no use
 * of `a`, so the element would never be rendered again.
 */
export function refuseCompiledTemplates(file: BabelFile, limits: Limits, specifier: string): void {
  if (!pluginsOf(file).some(({ key }) => key === 'react-forget')) return;
  const compiled: t.SourceLocation[] = [];
  walk(file.path.node as t.Program, (node) => {
    // It keeps the `loc` of a function that it rewrites, but not the parser's `start`.
    if (isFunction(node) && node.loc && typeof node.start !== 'number') compiled.push(node.loc);
  });
  if (compiled.length === 0) return;

  const source = { path: file.opts.filename ?? undefined, text: file.code };
  const dialect = { isTypeScript: isTypeScript(source.path), isBabel8: false };
  const written = { file: source, program: parseFile(source), dialect, packages: [PACKAGE, specifier] };
  const { expansion } = expandProgram(written, { limits, inputs: new Inputs() });
  const hidden = hiddenFromCompiler(expansion).find(({ start }) =>
    compiled.some((loc) => loc.start.index <= (start as number) && (start as number) < loc.end.index),
  );
  if (!hidden) return;
  throw new MacroError(
    'React Compiler has rewritten this function before its macros were expanded, so it could render stale values. ' +
      `Add '${PACKAGE}/babel' to the plugins of Babel: it runs before all others.`,
    source,
    hidden,
  );
}

/** The calls that make code, and the placeholders in the names of variables and of methods, which may be hooks. */
function hiddenFromCompiler({ analysis, calls, pastedNames }: Facts): t.Node[] {
  const making = [...calls.values()].flatMap(({ macro, node }) => (macro.kind === 'helper' ? [] : node));
  const names = pastedNames.filter((name) => {
    const parent = analysis.parent(name) as t.Node;
    if (analysis.occurrence(name)) return !(parent.type === 'FunctionDeclaration' && parent.id === name);
    const call = analysis.parent(parent);
    return isAccess(parent) && isCall(call) && call.callee === parent;
  });
  // The offsets of a shared macro's definition are those of another file.
  return [...making, ...names].filter((node) => !isForeign(node));
}
