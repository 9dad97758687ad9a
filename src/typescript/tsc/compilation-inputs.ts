// What one compilation by TypeScript 7 looked at, less what it wrote itself. Watch mode follows these.
import path from 'node:path';
import { Inputs } from '../../inputs/inputs.js';
import type { InputSnapshot } from '../../inputs/snapshot.js';
import { isSidecarName } from '../sidecar.js';

/** The entries of a folder that `include` could match: subfolders, code and JSON, unless hidden or ours. */
const INCLUDABLE = String.raw`^(?!\.|.*\.idents\.d\.ts$).*(/|\.(json|[cm]?[jt]s|[jt]sx))$`;

export class CompilationInputs {
  private readonly files = new Inputs();
  private readonly folders = new Map<string, Listing>();
  /** The files that were written, and the folders above them. */
  private readonly outputs = new Set<string>();

  addFile(name: string): void {
    const file = path.resolve(name);
    if (!isSidecarName(file) && !file.endsWith('.tsbuildinfo')) this.files.observe('stamp', file);
  }

  addFolder(name: string): void {
    this.folders.set(path.resolve(name), list(path.resolve(name)));
  }

  addOutput(name: string): void {
    for (let file = path.resolve(name); !this.outputs.has(file); file = path.dirname(file))
      this.outputs.add(file);
  }

  /** To be taken once the compilation is over. */
  snapshot(): InputSnapshot {
    const isInput = (file: string): boolean => !this.outputs.has(file);
    const files = this.files.snapshot().filter(({ args }) => args.every(isInput));
    const folders = [...this.folders].flatMap(([folder, before]) => {
      // A folder that has gained only outputs counts as unchanged, or each build would start another.
      const after = list(folder);
      const isSame = String(before.paths.filter(isInput)) === String(after.paths.filter(isInput));
      return (isSame ? after : before).snapshot;
    });
    return [...files, ...folders];
  }
}

interface Listing {
  readonly paths: readonly string[];
  readonly snapshot: InputSnapshot;
}

function list(folder: string): Listing {
  const inputs = new Inputs();
  const paths = inputs.observe('listing', folder, INCLUDABLE).map((name) => path.resolve(folder, name));
  return { paths, snapshot: inputs.snapshot() };
}
