// Which parts of the disk a mirror copies: the workspace, and what its files reach outside it.
import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Inputs } from '../../inputs/inputs.js';
import { isInstalled } from '../../inputs/resolve.js';
import { readConfig } from '../../inputs/tsconfig.js';
import { findUp, isWithin, readBytes, realPathOf, UserError } from '../../support/files.js';
import { entriesOf } from '../folders.js';
import { importedFiles } from '../imports.js';
import { decodeLoosely, mayHoldCode } from '../sources.js';

const MANIFESTS = ['package.json', 'deno.json', 'deno.jsonc'];
const WORKSPACE_FILES = ['pnpm-workspace.yaml', 'lerna.json', 'rush.json', 'nx.json'];
const CONFIG = /^[jt]sconfig.*\.jsonc?$/;

/** The monorepo that a folder is in, or else its package, or else the folder itself. */
export function workspaceOf(folder: string): string {
  const has = (each: string, names: string[]): boolean =>
    names.some((name) => existsSync(path.join(each, name)));
  const listsPackages = (each: string): boolean =>
    MANIFESTS.some((name) => /"workspaces?"\s*:\s*[[{]/.test(String(readBytes(path.join(each, name)))));
  const nearest = (test: (each: string) => boolean): string | undefined =>
    findUp(folder, (each) => (test(each) && (each === folder || !isTooWide(each)) ? each : undefined));
  const found =
    nearest((each) => has(each, WORKSPACE_FILES) || listsPackages(each)) ??
    nearest((each) => has(each, MANIFESTS));
  if (path.dirname(folder) === folder || (!found && isTooWide(folder)))
    throw new UserError(
      `${folder}: This command works on a copy of the project. Run it in the project's folder.`,
    );
  return found ?? folder;
}

/** Whether a folder holds so much besides a project that nobody can mean to copy it. */
function isTooWide(folder: string): boolean {
  return [os.homedir(), os.tmpdir()].some((each) => isWithin(each, folder));
}

export class Roots {
  readonly paths: Set<string>;

  constructor(paths: readonly string[]) {
    this.paths = new Set(paths);
  }

  holds(file: string): boolean {
    return [...this.paths].some((root) => isWithin(file, root));
  }

  /** Whether a root is somewhere below a folder. */
  areBelow(folder: string): boolean {
    return [...this.paths].some((root) => isWithin(root, folder));
  }

  /** It need not exist: it may be where a tool is to write. */
  add(file: string): void {
    const real = this.holds(file) ? file : realPathOf(file);
    if (!this.holds(real) && !isInstalled(real + path.sep) && !isTooWide(real)) this.paths.add(real);
  }

  /** Adds what a link leads to, if that has code near its top. A link to a store of data stays a link. */
  addLinked(real: string): void {
    const hasCode = (file: string, depth: number): boolean =>
      mayHoldCode(file) ||
      MANIFESTS.includes(path.basename(file)) ||
      (depth > 0 && (entriesOf(file) ?? []).some(({ name }) => hasCode(path.join(file, name), depth - 1)));
    if (!this.holds(real) && hasCode(real, 2)) this.add(real);
  }

  /** Adds what a source imports, and what a configuration of TypeScript includes, refers to or emits. */
  addReachedBy(file: string, bytes: Buffer): void {
    if (mayHoldCode(file)) {
      const leaves = (specifier: string): boolean =>
        specifier.startsWith('..') && !this.holds(path.resolve(file, '..', specifier));
      for (const each of importedFiles(file, decodeLoosely(bytes), leaves)) this.add(each);
    } else if (CONFIG.test(path.basename(file))) {
      const config = readConfig(file, new Inputs());
      if (typeof config === 'string') return;
      const aliased = Object.keys(config.options.paths ?? {}).flatMap((key) =>
        config.aliases(key.replace('*', '.')),
      );
      const referred = config.references.map((each) => path.dirname(each));
      const outputs = [config.options.outDir, config.options.declarationDir].flatMap((each) =>
        each ? path.resolve(file, '..', each) : [],
      );
      for (const each of [...referred, ...outputs, ...config.roots, ...config.files, ...aliased])
        this.add(each);
    }
  }
}
