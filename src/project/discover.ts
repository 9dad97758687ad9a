// Finds the sources of a project that use macros.
import { realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { parseExpression } from '@babel/parser';
import type { Position } from '../support/errors.js';
import { displayPath, readBytes, UserError } from '../support/files.js';
import { namesFolder } from '../inputs/candidates.js';
import type { Inputs } from '../inputs/inputs.js';
import { isInstalled, isRelative, resolveModule } from '../inputs/resolve.js';
import { specifiersIn } from '../inputs/specifiers.js';
import { getOrCreate } from '../support/maps.js';
import { mayImportMacros } from '../support/package.js';
import { type Tsconfig, configsIncluding, withReferences } from './config.js';
import { decodeLoosely, EXTENSIONS, isSource, readLoosely, withoutExtension } from './sources.js';

/** The sources to work on. All paths are absolute. */
export interface Selection {
  /** Configuration files: what they include, what that imports, and the projects that they refer to. */
  readonly projects: readonly string[];
  /** Sources and folders, whatever any configuration says. */
  readonly paths: readonly string[];
}

/** The project of a configuration file, or else all sources below a folder. */
export function selectionOf(folder: string, config: string | undefined): Selection {
  return config ? { projects: [config], paths: [] } : { projects: [], paths: [folder] };
}

/** The entries of a folder that can matter: subfolders, code, configurations and maps. */
const RELEVANT = String.raw`(/|\.(json|map|[cm]?[jt]s|[jt]sx))$`;

export class Discovery {
  /** Each source that was looked at. */
  readonly sources = new Set<string>();
  /** Those that import the macros, each with the configurations that it belongs to. */
  readonly macroUsers = new Map<string, Tsconfig[]>();
  /** Every file that was seen on the way, a source or not. */
  readonly files = new Set<string>();
  /** The names in each folder that was entered. */
  readonly listings = new Map<string, readonly string[]>();

  constructor(private readonly inputs: Inputs) {}

  search({ projects, paths }: Selection): void {
    for (const project of projects) this.enter(path.dirname(project));
    for (const config of withReferences(projects, this.inputs)) this.searchProject(config);
    for (const file of onceEach(paths.flatMap((each) => this.list(each)).filter(isSource))) {
      if (!mayImportMacros(this.read(file))) continue;
      const configs = configsIncluding(file, this.inputs);
      configs.forEach(checkSyntax);
      this.macroUsers.set(file, configs);
    }
  }

  private searchProject(config: Tsconfig): void {
    this.enter(path.dirname(config.path));
    checkSyntax(config);
    const included = onceEach(config.roots.flatMap((root) => this.list(root)).filter(config.includes));
    const pending = new Set([...config.files, ...included].filter(isSource));
    for (const file of pending) {
      const text = this.read(file);
      if (mayImportMacros(text)) this.macroUsers.set(file, [...(this.macroUsers.get(file) ?? []), config]);
      for (const specifier of specifiersIn(text)) {
        for (const each of this.candidatesOf(specifier, file, config)) {
          if (!isInstalled(each) && this.exists(each)) pending.add(each);
        }
      }
    }
  }

  /** Wider than TypeScript's rules, since a source too many does no harm: `./a.js` may be `a` in any language. */
  private candidatesOf(specifier: string, importer: string, { options, aliases }: Tsconfig): string[] {
    const extensions = EXTENSIONS.filter((each) => options.allowJs || each.includes('ts'));
    const targets = isRelative(specifier)
      ? [path.resolve(path.dirname(importer), specifier)]
      : aliases(specifier);
    const mapped = specifier.startsWith('#') && resolveModule(specifier, importer, 'import', this.inputs);
    if (mapped && mapped.kind === 'project') targets.push(mapped.path);
    return targets
      .flatMap((base) => [
        ...(isSource(base) ? [withoutExtension(base)] : []),
        ...(namesFolder(specifier) ? [] : [base]),
        path.join(base, 'index'),
      ])
      .flatMap((stem) => extensions.map((extension) => stem + extension));
  }

  private read(file: string): string {
    this.sources.add(file);
    this.enter(path.dirname(file));
    const bytes = readBytes(file);
    return bytes ? decodeLoosely(bytes) : '';
  }

  private exists(file: string): boolean {
    this.enter(path.dirname(file));
    return this.files.has(file);
  }

  /** Lists a folder, and makes inputs of its files: any JSON among them may be the base of a configuration. */
  enter(folder: string): readonly string[] {
    return getOrCreate(this.listings, folder, () => {
      const names = this.inputs.observe('listing', folder, RELEVANT);
      for (const name of names.filter((each) => !each.endsWith('/'))) {
        this.files.add(path.join(folder, name));
        this.inputs.observe('stamp', path.join(folder, name));
      }
      return names;
    });
  }

  /** The files at or below a path, but for those in packages and hidden folders. Like tsc, it follows links. */
  private list(root: string, ancestors: readonly string[] = []): string[] {
    const stats = statSync(root, { throwIfNoEntry: false });
    if (stats?.isFile()) return [root];
    const real = stats ? realpathSync(root) : root;
    // A link may lead back to a folder that we are in.
    if (ancestors.includes(real)) return [];
    return this.enter(root).flatMap((name) => {
      if (name.startsWith('.') || name === 'node_modules/') return [];
      const entry = path.resolve(root, name);
      return name.endsWith('/') ? this.list(entry, [...ancestors, real]) : [entry];
    });
  }
}

/** Where linked folders give a file several paths, keeps the first, as tsc does. */
function onceEach(files: readonly string[]): string[] {
  const realFolders = new Map<string, string>();
  const firstPaths = new Map<string, string>();
  for (const file of files) {
    const folder = getOrCreate(realFolders, path.dirname(file), () => realpathSync(path.dirname(file)));
    getOrCreate(firstPaths, path.join(folder, path.basename(file)), () => file);
  }
  return [...firstPaths.values()];
}

/** get-tsconfig skips over syntax errors, and would silently give a configuration that nobody wrote. */
function checkSyntax({ path: file }: Tsconfig): void {
  const text = readLoosely(file);
  if (!text.includes('{')) return;
  try {
    // JSON with comments and trailing commas is JavaScript.
    parseExpression(text);
  } catch (error) {
    const { line, column } = (error as { loc: Position }).loc;
    throw new UserError(
      `${displayPath(file)}:${line}:${column + 1}: The file is no valid JSON from here on.`,
    );
  }
}
