// Runs an installed package, for a value that the build needs.
import { messageOf } from '../support/errors.js';
import { getOrCreate } from '../support/maps.js';
import { isTimeout, runWithTimeout } from '../support/timeout.js';
import type { Inputs } from './inputs.js';
import { NeedsAwait } from './packages/es-module.js';
import { Registry } from './packages/registry.js';

export interface LoadedPackage {
  /** The namespace of an ES module, or else `module.exports`. */
  readonly exports: unknown;
  readonly isEsm: boolean;
}

interface Packages {
  registry: Registry;
  /** By entry file. A package that hangs is waited for once. */
  readonly outcomes: Map<string, LoadedPackage | Error>;
  loading: string | undefined;
}

/** Each expansion has its own instances, so it sees neither an older version nor what another left in them. */
const byInputs = new WeakMap<Inputs, Packages>();

/**
 * `file` is what the resolver gave, and `name` is for messages. Each file that is loaded becomes an input.
 * The message of an error completes "…, but ", and then gives the remedy.
 */
export function loadPackage(
  file: string,
  name: string,
  { timeoutMs }: { readonly timeoutMs: number },
  inputs: Inputs,
): LoadedPackage {
  const packages = getOrCreate(byInputs, inputs, () => ({
    registry: new Registry(inputs),
    outcomes: new Map(),
    loading: undefined,
  }));
  let outcome = packages.outcomes.get(file);
  if (!outcome) {
    // A timeout runs no `catch` or `finally`, and so leaves modules half loaded.
    if (packages.loading) packages.registry = new Registry(inputs);
    packages.loading = name;
    try {
      outcome = runWithTimeout(() => packages.registry.load(file), timeoutMs);
    } catch (cause) {
      packages.registry = new Registry(inputs);
      outcome = new Error(`the package '${name}' ${failureOf(cause, timeoutMs)}`, { cause });
    }
    packages.loading = undefined;
    packages.outcomes.set(file, outcome);
  }
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

/** The package that was loading when a timeout further out ended the evaluation, if one was. */
export function interruptedPackage(inputs: Inputs): string | undefined {
  return byInputs.get(inputs)?.loading;
}

function failureOf(thrown: unknown, timeoutMs: number): string {
  const remedy = 'Import a part of it that is only data, such as a JSON file.';
  if (thrown instanceof NeedsAwait)
    return `needs top-level \`await\`, for which the build cannot wait. ${remedy}`;
  if (isTimeout(thrown)) {
    return `did not finish loading within \`timeoutMs\` (${timeoutMs} ms). If it is only slow, raise that option.`;
  }
  return `threw while it was loading: ${messageOf(thrown)}\n${remedy}`;
}
