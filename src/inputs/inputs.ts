import { readFileSync, realpathSync, statSync } from 'node:fs';

/** All that an expansion read besides its own file. A cache is stale when any of it changes. */
export class Inputs {
  /** The real paths of the files that were read. */
  readonly files = new Set<string>();
  /** The paths that an import tried in vain. A new file there would change the result. */
  readonly missing = new Set<string>();
  readonly env = new Map<string, string | undefined>();

  /** The real path of the file, if there is one. */
  find(path: string): string | undefined {
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isFile()) return realpathSync(path);
    } catch {
      // A part of the path is a file, or cannot be entered: either way there is nothing to import.
    }
    this.missing.add(path);
    return undefined;
  }

  read(path: string): Uint8Array {
    this.files.add(path);
    return readFileSync(path);
  }

  variable(name: string): string | undefined {
    const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    this.env.set(name, value);
    return value;
  }
}
