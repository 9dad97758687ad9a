// A build module is never shipped, so each use of its exports has to leave the output. Outside the values that are
// needed, it does so by coming to a primitive: `ICONS.length`, `await count()`.
import path from 'node:path';
import type * as t from '@babel/types';
import { Inputs } from '../../inputs/inputs.js';
import { isBuildModuleAt } from '../../modules/graph.js';
import { excerpt, MacroError, type SourceFile } from '../../support/errors.js';
import { isBuildModule, PACKAGE } from '../../support/package.js';
import { type Binding, globalPathOf, ScopeAnalysis } from '../../syntax/analysis.js';
import { importsOf, isTypeImport } from '../../syntax/exports.js';
import { callOf, isWritten } from '../../syntax/mutation.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { HERITAGE_TYPES, isAccess, isCall } from '../../syntax/tree.js';
import type { CallFacts, Source } from './facts.js';
import { MACRO_SEARCH } from './shared-macros.js';

/** The paths in those imports of a file, and of the files of its shared macros, that name a build module. A build module itself just imports the others. */
export function findBuildImports(source: Source, inputs: Inputs): Set<t.Node> {
  if (isBuildModule(source.file.text)) return new Set();
  const linked = (source.links?.files ?? []).flatMap(({ file, analysis }) =>
    buildImportsOf(file, analysis.root as t.Program, inputs),
  );
  return new Set([...buildImportsOf(source.file, source.program, inputs), ...linked]);
}

function buildImportsOf(file: SourceFile, program: t.Program, inputs: Inputs): t.Node[] {
  const sources = new Set<t.StringLiteral>(importsOf(program).map(({ source }) => source));
  for (const node of program.body) {
    const isType = isTypeImport(node) || ('exportKind' in node && node.exportKind === 'type');
    if ('source' in node && node.source && !isType) sources.add(node.source);
  }
  const isBuild = ({ value }: t.StringLiteral): boolean => {
    if (!file.path || value.startsWith(PACKAGE) || mayHavePlaceholder(value)) return false;
    const target = MACRO_SEARCH.fileOf(value, path.resolve(file.path), inputs);
    return target !== undefined && isBuildModuleAt(target, inputs);
  };
  return [...sources].filter(isBuild);
}

/** The names that those imports declare, and the same of the files whose shared macros this one calls. */
export function findBuildBindings(
  analysis: ScopeAnalysis,
  { buildImports, program, links }: Source,
): Set<Binding> {
  if (!buildImports?.size) return new Set();
  const importedIn = (root: t.Node): t.Identifier[] =>
    importsOf(root as t.Program).flatMap(({ local, source }) => (buildImports.has(source) ? local : []));
  const foreign = (links?.files ?? []).flatMap((linked) => {
    const names = importedIn(linked.analysis.root).map(({ name }) => name);
    return importsOf(linked.program).flatMap(({ local }) => (names.includes(local.name) ? local : []));
  });
  return new Set([...importedIn(program), ...foreign].flatMap((local) => analysis.binding(local) ?? []));
}

/** The uses of those names, with the reads, calls and `await`s around them. */
export function findBuildUses(
  { analysis, calls, file }: CallFacts,
  { buildImports, program }: Source,
  bindings: ReadonlySet<Binding>,
): Set<t.Node> {
  const uses = new Set<t.Node>();
  if (!buildImports?.size) return uses;
  for (const node of program.body) {
    if (node.type !== 'ImportDeclaration' && 'source' in node && node.source && buildImports.has(node.source))
      throw new MacroError(whyNotShipped(`What this line exports`, 'name'), file, node);
  }
  for (const { references } of bindings) {
    for (const { node, parent } of references) {
      if (node.type !== 'Identifier' || isTypeUse(parent) || parent.type === 'ExportSpecifier') continue;
      if (parent.type === 'ObjectProperty' && parent.shorthand) uses.add(parent);
      let use: t.Node | undefined = node;
      for (; use && !isWritten(analysis, use) && !calls.has(use); use = around(analysis, use)) uses.add(use);
    }
  }
  return uses;
}

/** The expression that does no more than compute something from the value of `inner`. */
function around(analysis: ScopeAnalysis, inner: t.Node): t.Node | undefined {
  const node = analysis.wrapped(inner);
  const parent = analysis.parent(node);
  if (isAccess(parent)) return parent.object === node ? parent : undefined;
  if (parent?.type === 'AwaitExpression') return parent;
  const isBuiltIn = (callee: t.Node): boolean =>
    /^(Object|Array|JSON)\./.test(globalPathOf(analysis, callee) ?? '');
  return isCall(parent) && (parent.callee === node || isBuiltIn(parent.callee)) ? parent : undefined;
}

/** Whether a name with this parent stands in a type. */
export function isTypeUse({ type }: t.Node): boolean {
  return (
    type === 'TSTypeQuery' ||
    type === 'TSTypeReference' ||
    type === 'TSQualifiedName' ||
    HERITAGE_TYPES.has(type)
  );
}

/** What to put in `inline()` for a name that is left: `ROWS` of `ROWS[index]`, and all of `await load('a')`. */
function inlinedPart(analysis: ScopeAnalysis, name: t.Node): t.Node {
  const isAccessOfNamespace =
    analysis.binding(name)?.declarations[0].parent.type === 'ImportNamespaceSpecifier';
  const exported = (isAccessOfNamespace && around(analysis, name)) || name;
  const call = callOf(analysis, exported);
  const parent = call && analysis.parent(call);
  return parent?.type === 'AwaitExpression' ? parent : (call ?? exported);
}

/** `left` is a use of the binding in the output, and so may be a copy. */
export function whyUseIsNotShipped({ analysis, file }: CallFacts, binding: Binding, left: t.Node): string {
  const use = binding.references.find(({ node }) => node.loc?.start === left.loc?.start);
  const code = use && excerpt(file, inlinedPart(analysis, use.node));
  return whyNotShipped(`\`${binding.name}\``, code ?? binding.name);
}

function whyNotShipped(subject: string, code: string): string {
  return (
    `${subject} comes from a build module, which is never shipped, so the running program cannot use it. ` +
    `To write its value here, use \`inline(${code})\`. For a function that the program calls, move that to an ordinary module.`
  );
}
