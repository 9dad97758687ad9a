// Follows a name through imports and re-exports to the file that declares it.
import type * as t from '@babel/types';
import { Inputs } from '../inputs/inputs.js';
import type { Binding } from '../syntax/analysis.js';
import { importedName } from '../syntax/exports.js';
import { TYPE, VALUE } from '../syntax/scope.js';
import { openModule, openScript, projectFileOf, remember, typesFileOf } from './graph.js';

/** An export that is no re-export. With the name `*`, the namespace of the file. */
export interface ExportOrigin {
  readonly path: string;
  readonly name: string;
}

/** What is looked for. */
export interface ExportSearch {
  /** Tells one search from another. */
  readonly kind: string;
  readonly space: number;
  /** The file that an import leads to, if the search goes there. */
  fileOf(specifier: string, importer: string, inputs: Inputs): string | undefined;
  /** What a file has in its text if it declares such a thing. By default, the name. */
  readonly mark?: string;
}

export const VALUES: ExportSearch = { kind: 'values', space: VALUE, fileOf: projectFileOf };
export const TYPES: ExportSearch = { kind: 'types', space: TYPE, fileOf: typesFileOf };
export const TYPED_VALUES: ExportSearch = { kind: 'typed values', space: VALUE, fileOf: typesFileOf };

/** What a file has in its text if it hands on the export of another. */
const RE_EXPORT = String.raw`\bexport\s*(type\s*)?(\*|\{|default\s+[\w$]+\s*(;|\r?\n|$))`;

/**
 * Where the export of a file comes from. Each name after the first is a member of a namespace, as in `tools.flag`. It
 * gives nothing for what only an expansion or a package can tell.
 */
export function resolveExport(
  file: string,
  names: readonly string[],
  search: ExportSearch,
  inputs: Inputs,
): ExportOrigin | undefined {
  return remember(['export', search.kind, file, names], inputs, (own) =>
    names.reduce<ExportOrigin | undefined>(
      (outer, name) => (outer?.name === '*' ? follow(outer.path, name, search, own, new Set()) : undefined),
      { path: file, name: '*' },
    ),
  );
}

function follow(
  path: string,
  name: string,
  search: ExportSearch,
  inputs: Inputs,
  seen: Set<string>,
): ExportOrigin | undefined {
  if (name === '*') return { path, name };
  if (seen.has(`${name} ${path}`)) return undefined;
  seen.add(`${name} ${path}`);
  // Most files of a barrel have nothing to do with the name, and are not parsed.
  const mark = search.mark ?? name.replace(/\W/g, '.');
  if (!inputs.observe('match', path, `${mark}|${RE_EXPORT}`)) return undefined;
  const module = openScript(path, inputs);
  if (!module) return search.mark && inputs.observe('match', path, mark) ? { path, name } : undefined;
  const next = (source: t.StringLiteral, inner: string): ExportOrigin | undefined => {
    const target = search.fileOf(source.value, path, inputs);
    return target === undefined ? undefined : follow(target, inner, search, inputs, seen);
  };
  const { named, stars } = module.exportsIn(search === VALUES ? VALUE : TYPE);
  const entry = named.get(name);
  if (entry?.kind === 'forwarded') return next(entry.source, entry.name);
  const binding = entry && module.analysis.binding(entry.node);
  const { owner, parent } = binding?.declarations[0] ?? {};
  if (owner?.type === 'ImportDeclaration') return next(owner.source, importedName(parent as t.Node));
  if (entry && (!binding || binding.space & search.space)) return { path, name };
  for (const source of name === 'default' ? [] : stars) {
    const origin = next(source, name);
    if (origin) return origin;
  }
  return undefined;
}

/** The binding that an origin exports, unless that is an expression. It throws if the file does not parse. */
export function bindingAt({ path, name }: ExportOrigin, inputs: Inputs): Binding | undefined {
  const module = openModule(path, inputs);
  const entry = module.exportsIn(TYPE).named.get(name);
  return entry?.kind === 'local' ? module.analysis.binding(entry.node) : undefined;
}
