// Brings the macros that a file imports from others into its analysis. Each defining file becomes a small program
// of its own, so that its names can neither see nor hide those of the using file:
//
//   const PREFIX = 'get';                                  import { PREFIX } from '/the/defining/file.js';
//   export const m = defineMacro((x) => PREFIX + x);       const m = defineMacro((x) => PREFIX + x);
import path from 'node:path';
import type * as t from '@babel/types';
import { MacroError, markForeign, type SourceFile } from '../../support/errors.js';
import { eraseTypes } from '../evaluate/typescript.js';
import type { Inputs } from '../../inputs/inputs.js';
import { PACKAGE } from '../../support/package.js';
import { toBabel8 } from '../../syntax/babel8.js';
import { mayGive, PASTED } from '../../syntax/names.js';
import * as n from '../../syntax/nodes.js';
import type { Dialect } from '../../syntax/nodes.js';
import { isTypeScript } from '../../syntax/parse.js';
import { declarationOf, declaredNames, unwrap, walk } from '../../syntax/tree.js';
import type { LinkedFile, Links, MacroAlias, Source } from './facts.js';
import {
  calledImports,
  isDefinition,
  macroCalledBy,
  MacroExports,
  type ParsedFile,
} from './macro-exports.js';

export function linkSharedMacros({ file, program, dialect }: Source, inputs: Inputs): Links | undefined {
  if (!file.path) return undefined;
  const exports = new MacroExports(inputs);
  const files = new Map<ParsedFile, LinkedFile>();
  const aliases: MacroAlias[] = [];

  const link = (user: t.Program, importer: string, via?: string): void => {
    for (const { local, member, source, name } of calledImports(user)) {
      const origin = exports.findMacro(source.value, name, importer);
      if (!origin) continue;
      const { parsed, binding } = origin;
      aliases.push({ local, member, definition: binding.declarations[0].node });
      if (files.has(parsed)) continue;
      const specifier = via ?? source.value;
      const linked = { ...parsed, program: definitionsOf(parsed), specifier };
      files.set(parsed, linked);
      link(linked.program, parsed.file.path, specifier);
    }
  };
  link(program, path.resolve(file.path));
  for (const linked of files.values()) adapt(linked, aliases, dialect);
  return files.size > 0 ? { files: [...files.values()], aliases } : undefined;
}

/** The errors for a file that does not import the macros, and so is never expanded, but calls a shared one. */
export function missingMacroImports(file: SourceFile, program: t.Program, inputs: Inputs): MacroError[] {
  const exports = new MacroExports(inputs);
  return calledImports(program).flatMap(({ local, source, name }) =>
    file.path && exports.findMacro(source.value, name, path.resolve(file.path))
      ? new MacroError(missingImport(name), file, local)
      : [],
  );
}

export function missingImport(name: string): string {
  return `${name}() is a macro, so each file that calls it needs the line \`import '${PACKAGE}';\`.`;
}

/** The file's imports, definitions and repeating variables. */
function definitionsOf({ program, analysis }: ParsedFile): t.Program {
  const isKept = (declarator: t.VariableDeclarator): boolean => {
    const isRepeating =
      macroCalledBy(analysis, declarator) === 'each' &&
      (unwrap(declarator.init as t.Node) as t.CallExpression).arguments.length === 1;
    return isRepeating || isDefinition(analysis, declarator);
  };
  const body = program.body.flatMap((statement): t.Statement[] => {
    const declaration = declarationOf(statement);
    if (statement.type === 'ImportDeclaration') return [statement];
    const declarations =
      declaration.type === 'VariableDeclaration' ? declaration.declarations.filter(isKept) : [];
    return declarations.length > 0 ? [{ ...(declaration as t.VariableDeclaration), declarations }] : [];
  });
  return { ...program, body, directives: [] };
}

/** Makes the definitions fit for the using file, in place. */
function adapt(
  { file, program, analysis }: LinkedFile,
  aliases: readonly MacroAlias[],
  dialect: Dialect,
): void {
  const aliased = new Set(aliases.map(({ local }) => local));
  const kept = program.body.flatMap((statement): t.Statement[] => {
    if (statement.type !== 'ImportDeclaration' || statement.source.value === PACKAGE) return [statement];
    const specifiers = statement.specifiers.filter(({ local }) => aliased.has(local));
    return specifiers.length > 0 ? [{ ...statement, specifiers }] : [];
  });
  const declared = new Set(
    kept
      .flatMap((node) =>
        node.type === 'ImportDeclaration' ? node.specifiers.map(({ local }) => local) : declaredNames(node),
      )
      .map(({ name }) => name),
  );
  const topLevel = analysis.bindings.filter(({ scope }) => !scope.parent).map(({ name }) => name);
  // A name that nothing declares may be one that the file generates.
  const patterns = analysis.bindings.filter(
    ({ name, declarations }) =>
      PASTED.test(name) && !kept.some((node) => isWithin(declarations[0].node, node)),
  );
  const generated = [...analysis.free.keys()].filter(
    (name) =>
      !PASTED.test(name) && !(name in globalThis) && patterns.some((pattern) => mayGive(pattern.name, name)),
  );
  const specifiers = [...topLevel, ...generated]
    .filter((name) => !declared.has(name) && !PASTED.test(name))
    .map((name) =>
      n.make(program, {
        type: 'ImportSpecifier',
        local: n.identifier(program, name),
        imported: n.identifier(program, name),
      }),
    );
  program.body = [
    n.make(program, { type: 'ImportDeclaration', specifiers, source: n.string(program, file.path, "'") }),
    ...kept,
  ];

  if (isTypeScript(file.path) && !dialect.isTypeScript) eraseTypes(program);
  walk(program, (node) => {
    if (dialect.isBabel8) toBabel8(node);
    for (const each of [
      node,
      ...(node.leadingComments ?? []),
      ...(node.trailingComments ?? []),
      ...(node.innerComments ?? []),
    ])
      markForeign(each, file);
  });
}

function isWithin(inner: t.Node, outer: t.Node): boolean {
  return (inner.start ?? 0) >= (outer.start ?? 0) && (inner.end ?? 0) <= (outer.end ?? 0);
}
