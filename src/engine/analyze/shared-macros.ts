// Brings the macros that a file imports from others into its analysis. Each defining file becomes a small program
// of its own, so that its names can neither see nor hide those of the using file:
//
//   const PREFIX = 'get';                                  import { PREFIX } from '/the/defining/file.js';
//   export const m = defineMacro((x) => PREFIX + x);       const m = defineMacro((x) => PREFIX + x);
import path from 'node:path';
import type * as t from '@babel/types';
import { diskOf, isInstalled, resolveModule } from '../../inputs/resolve.js';
import { openModule, SourceModule } from '../../modules/graph.js';
import { bindingAt, resolveExport, type ExportSearch } from '../../modules/resolve-export.js';
import { MacroError, type SourceFile } from '../../support/errors.js';
import { SCRIPT } from '../../support/files.js';
import { getOrCreate } from '../../support/maps.js';
import { ScopeAnalysis } from '../../syntax/analysis.js';
import { importedName, importsOf, type ImportedName } from '../../syntax/exports.js';
import { TYPE, VALUE } from '../../syntax/scope.js';
import { eraseTypes } from '../evaluate/typescript.js';
import type { Inputs } from '../../inputs/inputs.js';
import { PACKAGE } from '../../support/package.js';
import { toBabel8 } from '../../syntax/babel8.js';
import { mayGive, mayHavePlaceholder } from '../../syntax/names.js';
import * as n from '../../syntax/nodes.js';
import type { Dialect } from '../../syntax/nodes.js';
import { isTypeScript } from '../../syntax/parse.js';
import {
  declarationOf,
  declaredNames,
  fields,
  isAccess,
  methodName,
  rootOf,
  staticKey,
  unwrap,
  walk,
} from '../../syntax/tree.js';
import type { LinkedFile, Links, MacroAlias, Source } from './facts.js';

export function linkSharedMacros(
  { file, program, dialect }: Omit<Source, 'packages'>,
  inputs: Inputs,
): Links | undefined {
  if (!file.path) return undefined;
  const files = new Map<string, { linked: LinkedFile; copies: Map<object, object> }>();
  const aliases: MacroAlias[] = [];
  const link = (user: t.Program, importer: string, via?: string): void => {
    for (const called of calledImports(user)) {
      const found = findMacro(called, importer, inputs);
      if (!found) continue;
      const { module, definition } = found;
      const specifier = via ?? called.source.value;
      let entry = files.get(module.file.path);
      if (!entry) {
        const copies = new Map<object, object>();
        const own = copyAsForeign(definitionsOf(module), module.file, copies);
        const { analysis, file: home } = module;
        entry = {
          linked: { file: home, analysis, exports: module.exportsIn(TYPE), program: own, specifier },
          copies,
        };
        files.set(home.path, entry);
        link(own, home.path, specifier);
      }
      aliases.push({
        local: called.local,
        members: called.members,
        definition: entry.copies.get(definition) as t.Node,
      });
    }
  };
  link(program, path.resolve(file.path));
  const linked = [...files.values()].map((entry) => entry.linked);
  for (const each of linked) adapt(each, aliases, dialect);
  return linked.length > 0 ? { files: linked, aliases } : undefined;
}

/** Most imports name no macro, so a file is parsed only if its text says that it may. */
export const MACRO_SEARCH: ExportSearch = {
  kind: 'macros',
  space: VALUE,
  mark: 'defineMacro',
  fileOf(specifier, importer, inputs) {
    const resolved = specifier.startsWith(PACKAGE)
      ? undefined
      : resolveModule(specifier, importer, 'import', inputs);
    const isOpen =
      resolved?.kind === 'project' || (resolved?.kind === 'package' && usesMacros(resolved.path, inputs));
    return isOpen && SCRIPT.test(resolved.path) ? resolved.path : undefined;
  },
};

/** A package that has macros names ours among its dependencies. */
function usesMacros(file: string, inputs: Inputs): boolean {
  const { probe } = diskOf(inputs);
  for (let folder = path.dirname(file); isInstalled(folder); folder = path.dirname(folder)) {
    const manifest = probe.file(path.join(folder, 'package.json'));
    if (manifest && probe.text(manifest).includes(`"${PACKAGE}"`)) return true;
  }
  return false;
}

/** The file that defines the macro, and the name in its `const`. */
export function findMacro(
  { source, name, members = [] }: Omit<ImportedName, 'local'> & { readonly members?: readonly string[] },
  importer: string,
  inputs: Inputs,
): { module: SourceModule; definition: t.Node } | undefined {
  const file = MACRO_SEARCH.fileOf(source.value, importer, inputs);
  const origin =
    file && resolveExport(file, name === '*' ? members : [name, ...members], MACRO_SEARCH, inputs);
  const declaration = origin && bindingAt(origin, inputs)?.declarations[0];
  if (!origin || !declaration) return undefined;
  const module = openModule(origin.path, inputs);
  return isDefinition(module.analysis, declaration.owner)
    ? { module, definition: declaration.node }
    : undefined;
}

/** An import that is called: by its name, or through the `members` of namespaces. */
interface CalledImport extends ImportedName {
  readonly members: readonly string[];
}

/** The imports of a program that are called like a macro. It goes by their spelling, which may find too many. */
export function calledImports(program: t.Program): CalledImport[] {
  const others = importsOf(program).filter(({ source }) => !source.value.startsWith(PACKAGE));
  const imports = new Map(others.map((each) => [each.local.name, each]));
  const called = new Map<string, CalledImport>();
  walk(program, (node) => {
    if (node.type !== 'CallExpression') return imports.size > 0;
    const members: string[] = [];
    let root = unwrap(node.callee);
    for (; isAccess(root); root = unwrap(root.object))
      members.unshift(staticKey(root.property, root.computed) ?? '');
    if (members.at(-1) === 'export') members.pop();
    const found = root.type === 'Identifier' ? imports.get(root.name) : undefined;
    if (found) called.set([found.local.name, ...members].join('.'), { ...found, members });
    return true;
  });
  return [...called.values()];
}

/** The name of our macro that a declarator's value calls. */
function macroCalledBy(analysis: ScopeAnalysis, declarator: t.Node): string | undefined {
  const call = declarator.type === 'VariableDeclarator' && declarator.init && unwrap(declarator.init);
  if (!call || call.type !== 'CallExpression') return undefined;
  const { owner, parent } = analysis.binding(rootOf(call.callee))?.declarations[0] ?? {};
  if (owner?.type !== 'ImportDeclaration' || owner.source.value !== PACKAGE) return undefined;
  return methodName(call) ?? importedName(parent as t.Node);
}

export function isDefinition(analysis: ScopeAnalysis, declarator: t.Node): boolean {
  return macroCalledBy(analysis, declarator) === 'defineMacro';
}

/** The errors for a file that does not import the macros, and so is never expanded, but calls a shared one. */
export function missingMacroImports(file: SourceFile, program: t.Program, inputs: Inputs): MacroError[] {
  const start = program.body[0]?.start ?? 0;
  const fix = { start, end: start, text: `import '${PACKAGE}';\n` };
  return calledImports(program).flatMap((called) =>
    file.path && findMacro(called, path.resolve(file.path), inputs)
      ? new MacroError(
          missingImport(called.members.at(-1) ?? called.name),
          file,
          called.local,
          program.body.some(({ type }) => type === 'ImportDeclaration') ? fix : undefined,
        )
      : [],
  );
}

/** A deep copy, whose positions say which file they are in. `copies` gets the copy of each node and comment. */
function copyAsForeign<T>(part: T, file: SourceFile, copies: Map<object, object>): T {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map((item: unknown) => copyAsForeign(item, file, copies)) as T;
  const copy = ([key, value]: [string, unknown]): [string, unknown] => [
    key,
    key === 'loc' ? value && { ...value, foreignFile: file } : copyAsForeign(value, file, copies),
  ];
  return getOrCreate(copies, part, () => Object.fromEntries(Object.entries(part).map(copy))) as T;
}

export function missingImport(name: string): string {
  return `${name}() is a macro, so each file that calls it needs the line \`import '${PACKAGE}';\`.`;
}

/** The file's imports, definitions and repeating variables. */
function definitionsOf({ program, analysis }: SourceModule): t.Program {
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
      mayHavePlaceholder(name) && !kept.some((node) => isWithin(declarations[0].node, node)),
  );
  const generated = [...analysis.free.keys()].filter(
    (name) =>
      !mayHavePlaceholder(name) &&
      !(name in globalThis) &&
      patterns.some((pattern) => mayGive(pattern.name, name)),
  );
  const specifiers = [...topLevel, ...generated]
    .filter((name) => !declared.has(name) && !mayHavePlaceholder(name))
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

  // `OptionalIf` decides whether a default stays.
  const optionalIf = kept
    .flatMap((node) => (node.type === 'ImportDeclaration' ? node.specifiers : []))
    .find((each) => importedName(each) === 'OptionalIf');
  const isOptionalIf = (annotation: t.Node): boolean =>
    optionalIf !== undefined &&
    (fields(fields(annotation).typeAnnotation as t.Node).typeName as t.Identifier | undefined)?.name ===
      optionalIf.local.name;
  if (isTypeScript(file.path) && !dialect.isTypeScript) eraseTypes(program, isOptionalIf);
  if (dialect.isBabel8) walk(program, toBabel8);
}

function isWithin(inner: t.Node, outer: t.Node): boolean {
  return (inner.start ?? 0) >= (outer.start ?? 0) && (inner.end ?? 0) <= (outer.end ?? 0);
}
