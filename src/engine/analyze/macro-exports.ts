// Follows an import to the `defineMacro` that it names, if it names one. Most do not, so a file is parsed only
// if its text says that it might.
import path from 'node:path';
import type * as t from '@babel/types';
import { MacroError, type SourceFile } from '../../support/errors.js';
import { SCRIPT } from '../../support/files.js';
import { decode } from '../../inputs/decode.js';
import type { Inputs } from '../../inputs/inputs.js';
import { diskOf, isInstalled, resolveModule } from '../../inputs/resolve.js';
import { getOrCreate } from '../../support/maps.js';
import { PACKAGE } from '../../support/package.js';
import { analyzeScopes, type Binding, type ScopeAnalysis } from '../../syntax/analysis.js';
import { type Exports, exportsOf, nameOf, requiredBy } from '../../syntax/exports.js';
import { parseFile } from '../../syntax/parse.js';
import { isAccess, methodName, rootOf, staticKey, unwrap, walk } from '../../syntax/tree.js';

export interface ParsedFile {
  readonly file: SourceFile & { readonly path: string };
  readonly program: t.Program;
  readonly analysis: ScopeAnalysis;
  readonly exports: Exports;
}

export interface Origin {
  readonly parsed: ParsedFile;
  readonly binding: Binding;
}

/** An import that is called: by its name, or as a member of a namespace. */
export interface CalledImport {
  readonly local: t.Identifier;
  readonly member: string | undefined;
  readonly source: t.StringLiteral;
  /** As the other file exports it. */
  readonly name: string;
}

/** What a file needs in its text to define a macro or to hand one on. */
const MAY_SHARE = String.raw`defineMacro|\bexport\s*(\*|\{|default\s+[\w$]+\s*(;|\r?\n|$))`;

export class MacroExports {
  private readonly files = new Map<string, ParsedFile | null>();

  constructor(private readonly inputs: Inputs) {}

  /** The definition of the macro that a module exports under the name. */
  findMacro(specifier: string, name: string, importer: string): Origin | undefined {
    const origin = this.find(specifier, name, importer);
    return origin && isDefinition(origin.parsed.analysis, origin.binding.declarations[0].owner)
      ? origin
      : undefined;
  }

  /** The declaration behind an export, through any re-exports. */
  find(specifier: string, name: string, importer: string, seen = new Set<string>()): Origin | undefined {
    const parsed = this.open(specifier, importer);
    const key = `${name} ${parsed?.file.path}`;
    if (!parsed || seen.has(key)) return undefined;
    seen.add(key);
    const next = (source: t.StringLiteral, inner: string): Origin | undefined =>
      this.find(source.value, inner, parsed.file.path, seen);
    const { named, stars } = parsed.exports;
    const entry = named.get(name);
    if (entry?.kind === 'forwarded') return next(entry.source, entry.name);
    const binding = entry && parsed.analysis.binding(entry.node);
    if (!binding)
      return entry
        ? undefined
        : stars.reduce<Origin | undefined>((found, source) => found ?? next(source, name), undefined);
    const { owner, parent } = binding.declarations[0];
    return owner.type === 'ImportDeclaration'
      ? next(owner.source, importedName(parent))
      : { parsed, binding };
  }

  private open(specifier: string, importer: string): ParsedFile | undefined {
    const { inputs } = this;
    const resolved = specifier.startsWith(PACKAGE)
      ? undefined
      : resolveModule(specifier, importer, 'import', inputs);
    if (
      !resolved ||
      !SCRIPT.test(resolved.path) ||
      (resolved.kind === 'package' && !this.usesMacros(resolved.path))
    )
      return undefined;
    const file = resolved.path;
    return (
      getOrCreate(this.files, file, () =>
        inputs.observe('match', file, MAY_SHARE) ? this.parse(file) : null,
      ) ?? undefined
    );
  }

  /** A package that has macros names ours among its dependencies. */
  private usesMacros(file: string): boolean {
    const { probe } = diskOf(this.inputs);
    for (let folder = path.dirname(file); isInstalled(folder); folder = path.dirname(folder)) {
      const manifest = probe.file(path.join(folder, 'package.json'));
      if (manifest && probe.text(manifest).includes(`"${PACKAGE}"`)) return true;
    }
    return false;
  }

  private parse(path: string): ParsedFile | null {
    const file = { path, text: decode(this.inputs.read(path)) ?? '' };
    try {
      const program = parseFile(file);
      return { file, program, analysis: analyzeScopes(program), exports: exportsOf(program.body, true) };
    } catch (thrown) {
      // Any other file is for the bundler to read, and may be in a syntax that we do not know.
      if (thrown instanceof MacroError && !file.text.includes('defineMacro')) return null;
      throw thrown;
    }
  }
}

export function importedName(specifier: t.Node): string {
  if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
}

/** The name of our macro that a declarator's value calls. */
export function macroCalledBy(analysis: ScopeAnalysis, declarator: t.Node): string | undefined {
  const call = declarator.type === 'VariableDeclarator' && declarator.init && unwrap(declarator.init);
  if (!call || call.type !== 'CallExpression') return undefined;
  const { owner, parent } = analysis.binding(rootOf(call.callee))?.declarations[0] ?? {};
  if (owner?.type !== 'ImportDeclaration' || owner.source.value !== PACKAGE) return undefined;
  return methodName(call) ?? importedName(parent as t.Node);
}

export function isDefinition(analysis: ScopeAnalysis, declarator: t.Node): boolean {
  return macroCalledBy(analysis, declarator) === 'defineMacro';
}

/** The imports of a program that are called like a macro. It goes by their spelling, which may find too many. */
export function calledImports(program: t.Program): CalledImport[] {
  const imports = new Map<string, Omit<CalledImport, 'member'>>();
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration' && statement.importKind !== 'type') {
      for (const specifier of statement.specifiers)
        imports.set(specifier.local.name, {
          local: specifier.local,
          source: statement.source,
          name: importedName(specifier),
        });
    }
    for (const { id, init } of statement.type === 'VariableDeclaration' ? statement.declarations : []) {
      const source = requiredBy(init);
      if (source && id.type === 'Identifier') imports.set(id.name, { local: id, source, name: '*' });
      for (const item of source && id.type === 'ObjectPattern' ? id.properties : []) {
        const name = item.type === 'ObjectProperty' && staticKey(item.key, item.computed);
        if (name && item.value.type === 'Identifier')
          imports.set(item.value.name, { local: item.value, source: source as t.StringLiteral, name });
      }
    }
  }
  for (const [name, { source }] of imports) if (source.value.startsWith(PACKAGE)) imports.delete(name);
  const called = new Map<string, CalledImport>();
  walk(program, (node) => {
    if (node.type !== 'CallExpression') return imports.size > 0;
    let callee = unwrap(node.callee);
    if (isAccess(callee) && methodName(node) === 'export') callee = unwrap(callee.object);
    const member = isAccess(callee) ? staticKey(callee.property, callee.computed) : undefined;
    const root = isAccess(callee) ? callee.object : callee;
    const found = root.type === 'Identifier' ? imports.get(root.name) : undefined;
    if (found && (found.name === '*') === (member !== undefined))
      called.set(`${found.local.name}.${member}`, { ...found, member, name: member ?? found.name });
    return true;
  });
  return [...called.values()];
}
