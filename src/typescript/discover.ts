// Finds the sources of a project that use macros.
import { type Dirent, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { mayImportMacros } from '../package.js';
import { type Config, nearestConfig, withReferences } from './config.js';
import { EXTENSIONS, isSource, readBytes, skim, withoutExtension } from './files.js';

/** Where to look. All paths are absolute. */
export interface Scope {
  /** Configuration files: what they include, what that imports, and the projects that they refer to. */
  readonly projects: readonly string[];
  /** Sources and folders, whatever any configuration says. */
  readonly paths: readonly string[];
}

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;

export class Discovery {
  /** Each source that was looked at. */
  readonly sources = new Set<string>();
  /** Those that import the macros, each with the configurations that it belongs to. */
  readonly macroUsers = new Map<string, Config[]>();
  /** Every file that was seen on the way, a source or not. */
  readonly files = new Set<string>();
  /** A change outside these folders cannot change the result. */
  readonly folders = new Set<string>();
  private readonly listings = new Map<string, Dirent[]>();

  search({ projects, paths }: Scope): void {
    for (const project of projects) this.folders.add(path.dirname(project));
    for (const config of withReferences(projects)) this.searchProject(config);
    for (const file of paths.flatMap((each) => this.list(each)).filter(isSource)) {
      if (!mayImportMacros(this.read(file))) continue;
      const nearest = nearestConfig(path.dirname(file));
      const configs = withReferences(nearest ? [nearest] : []).filter((config) => config.includes(file));
      this.macroUsers.set(file, configs);
    }
  }

  private searchProject(config: Config): void {
    this.folders.add(path.dirname(config.path));
    const included = config.roots.flatMap((root) => this.list(root)).filter(config.includes);
    const pending = new Set([...config.files, ...included].filter(isSource));
    for (const file of pending) {
      const text = this.read(file);
      if (mayImportMacros(text)) this.macroUsers.set(file, [...(this.macroUsers.get(file) ?? []), config]);
      for (const [, specifier = ''] of text.matchAll(SPECIFIER)) {
        for (const each of candidatesOf(specifier, file, config)) if (this.exists(each)) pending.add(each);
      }
    }
  }

  private read(file: string): string {
    this.sources.add(file);
    this.enter(path.dirname(file));
    const bytes = readBytes(file);
    return bytes ? skim(bytes) : '';
  }

  private exists(file: string): boolean {
    this.enter(path.dirname(file));
    return this.files.has(file);
  }

  private enter(folder: string): Dirent[] {
    let entries = this.listings.get(folder);
    if (entries) return entries;
    try {
      entries = readdirSync(folder, { withFileTypes: true });
      this.folders.add(folder);
    } catch {
      // TypeScript, too, takes a folder that it cannot list for an empty one.
      entries = [];
    }
    this.listings.set(folder, entries);
    for (const entry of entries) if (!entry.isDirectory()) this.files.add(path.join(folder, entry.name));
    return entries;
  }

  /** The files at or below a path, but for those in packages and hidden folders. */
  private list(root: string): string[] {
    if (statSync(root, { throwIfNoEntry: false })?.isFile()) return [root];
    this.folders.add(root);
    return this.enter(root).flatMap((entry) => {
      const file = path.join(root, entry.name);
      if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
      return entry.isDirectory() ? this.list(file) : [file];
    });
  }
}

/** The sources of the project that a specifier may stand for. */
function candidatesOf(specifier: string, importer: string, config: Config): string[] {
  const isRelative = /^\.\.?(\/|$)/.test(specifier);
  const targets = isRelative ? [path.resolve(path.dirname(importer), specifier)] : config.aliases(specifier);
  const extensions = EXTENSIONS.filter((each) => config.options.allowJs || each.includes('ts'));
  return targets
    .map((target) => path.resolve(target))
    .filter((target) => !target.split(path.sep).includes('node_modules'))
    .flatMap((target) => (isSource(target) ? withoutExtension(target) : [target, path.join(target, 'index')]))
    .flatMap((stem) => extensions.map((extension) => stem + extension));
}
