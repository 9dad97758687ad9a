// The engine as one function, for a tool that has no entry of its own.
import path from 'node:path';
import { MacroError, type MacroWarning } from '../support/errors.js';
import { Inputs } from '../inputs/inputs.js';
import { dependenciesOf, type InputSnapshot } from '../inputs/snapshot.js';
import { type Options, resolveLimits } from '../support/options.js';
import { expandModule } from '../plugins/shared/expand-module.js';
import type { SourceMap } from '../text/output.js';

export { isCurrent } from '../inputs/snapshot.js';
export { MacroError };
export type { InputSnapshot, MacroWarning, SourceMap };

export interface ExpandOptions extends Options {
  /** Its extension gives the language, and imports are resolved from its folder. It need not exist. */
  filename: string;
}

/** What an expansion read besides the code. A `MacroError` from `expand` has these too. */
export interface Reads {
  /** The files, as absolute paths. */
  readonly dependencies: string[];
  /** Paths at which a new file would change the result. */
  readonly missingDependencies: string[];
  /** Folders in which a new or removed entry may change the result. */
  readonly folderDependencies: string[];
  /** All that was read, environment variables included. It survives JSON, and is for `isCurrent`. */
  readonly snapshot: InputSnapshot;
}

export interface ExpandResult extends Reads {
  readonly code: string;
  /** Null if the code is unchanged. */
  readonly map: SourceMap | null;
  readonly warnings: MacroWarning[];
}

/** Expands the macros of a script or a component, and leaves its types and JSX in place. */
export function expand(code: string, options: ExpandOptions): ExpandResult {
  if (typeof code !== 'string' || typeof options?.filename !== 'string') {
    throw new TypeError(
      "expand() takes a string and its file's name, as in expand(code, { filename: 'a.ts' }).",
    );
  }
  const limits = resolveLimits(options, ['filename']);
  const inputs = new Inputs();
  try {
    const file = { path: path.resolve(options.filename), text: code };
    const output = expandModule(file, { limits, inputs, checksImports: false });
    const warnings = [...(output?.warnings ?? [])];
    return { code: output?.code ?? code, map: output?.map() ?? null, warnings, ...readsOf(inputs) };
  } catch (thrown) {
    throw thrown instanceof MacroError ? Object.assign(thrown, readsOf(inputs)) : thrown;
  }
}

function readsOf(inputs: Inputs): Reads {
  const snapshot = inputs.snapshot();
  const { files, missing, folders } = dependenciesOf(snapshot);
  return {
    dependencies: [...files],
    missingDependencies: [...missing],
    folderDependencies: [...folders],
    snapshot,
  };
}
