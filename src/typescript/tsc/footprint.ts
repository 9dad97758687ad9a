// What one compilation looked at, so that watching can tell a change that matters from one that does not.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { stampOf } from '../cache.js';
import { EXTENSIONS } from '../files.js';
import { isSidecarName } from '../sidecar.js';

export class Footprint {
  private readonly stamps = new Map<string, string | undefined>();
  private readonly listings = new Map<string, string[]>();
  /** The files that were written, and the folders above them. Their changes are the compiler's own. */
  private readonly outputs = new Set<string>();

  addFile(name: string): void {
    const file = path.resolve(name);
    const isIgnored = isSidecarName(file) || file.endsWith('.tsbuildinfo');
    if (!isIgnored && !this.stamps.has(file)) this.stamps.set(file, stampOf(file, Date.now()));
  }

  addFolder(name: string): void {
    this.listings.set(path.resolve(name), list(path.resolve(name)));
  }

  addOutput(name: string): void {
    for (let file = path.resolve(name); !this.outputs.has(file); file = path.dirname(file))
      this.outputs.add(file);
  }

  /** For packages, watching the `node_modules` that holds them has to do. */
  folders(): string[] {
    const folders = [...this.listings.keys(), ...[...this.stamps.keys()].map((file) => path.dirname(file))];
    return folders.map((folder) => folder.replace(/(?<=[\\/]node_modules)[\\/].*/, ''));
  }

  hasChanged(): boolean {
    const isInput = (file: string): boolean => !this.outputs.has(file);
    const key = (entries: string[]): string => entries.filter(isInput).join('\n');
    return (
      [...this.stamps].some(([file, stamp]) => isInput(file) && stamp !== stampOf(file)) ||
      [...this.listings].some(([folder, entries]) => key(entries) !== key(list(folder)))
    );
  }
}

/** The entries of a folder that `include` could match. */
function list(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() || ['.json', ...EXTENSIONS].includes(path.extname(entry.name)))
      .filter(({ name }) => !name.startsWith('.') && !isSidecarName(name))
      .map(({ name }) => path.join(folder, name));
  } catch {
    return [];
  }
}
