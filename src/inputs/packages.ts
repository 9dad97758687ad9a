// Runs an installed package, for a value that the build needs.
import { messageOf } from '../support/errors.js';
import { USE_A_BUILD_MODULE } from '../support/package.js';
import { runWithTimeout, Timeout } from '../support/timeout.js';
import { NeedsAwait } from './packages/es-module.js';
import { Registry } from './packages/registry.js';

export interface LoadedPackage {
  /** The namespace of an ES module, or else `module.exports`. */
  readonly exports: unknown;
  readonly isEsm: boolean;
}

export interface PackageFault {
  /** Follows the package's name in "…, but the package 'name' ", and ends with the remedy. */
  readonly fault: string;
  /** Set after a timeout: the share of a processor that the loading got. */
  readonly share?: number;
}

/** `file` is what the resolver gave. Each file that is loaded becomes an input of the registry. */
export function loadPackage(registry: Registry, file: string, timerMs: number): LoadedPackage | PackageFault {
  const remedy = `Import a part of it that is only data, such as a JSON file, or ${USE_A_BUILD_MODULE}`;
  try {
    return runWithTimeout(() => registry.load(file), timerMs);
  } catch (thrown) {
    if (thrown instanceof Timeout)
      return {
        fault: 'did not finish loading within `timeoutMs`. If it is only slow, raise that option.',
        share: thrown.share,
      };
    if (thrown instanceof NeedsAwait)
      return { fault: `needs top-level \`await\`, for which the build cannot wait. ${remedy}` };
    return { fault: `threw while it was loading: ${messageOf(thrown)}\n${remedy}` };
  }
}
