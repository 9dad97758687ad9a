// Build modules: files that really run during the build, each in a process of its own, once for all their users.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { displayPath, findUp } from '../../support/files.js';
import { type Limits, untrustedPackageOf } from '../../support/options.js';
import { getOrCreate } from '../../support/maps.js';
import type { Inputs } from '../inputs.js';
import { digestOf } from '../snapshot.js';
import type { Patience } from './channel.js';
import { type Crossed, toData } from '../../support/data.js';
import type { RunFault, RunOutcome } from './protocol.js';
import { ModuleRun } from './run.js';

export type { Crossed, NoData } from '../../support/data.js';

export interface BuildFunction {
  readonly kind: 'function';
  /** Throws a `BuildModuleError`, also for an argument that is no data. `isAsync` says that a promise was awaited. */
  call(args: readonly unknown[]): Crossed & { readonly isAsync: boolean };
}

/** All the users of a run get the same data, so none may change it. */
export type BuildExport = Crossed | BuildFunction;

export interface BuildOptions {
  readonly limits: Limits;
  /** The file that is being expanded. */
  readonly user?: string | undefined;
}

/** The message is made of whole sentences, and has the module's name, and the file and the line if they are known. */
export class BuildModuleError extends Error {
  override readonly name = 'BuildModuleError';
  /** Where it went wrong: in the module, or in a project file that it imports. */
  readonly file: string;
  readonly line: number | undefined;

  constructor(module: string, { reason, at }: Omit<RunFault, 'kind'>) {
    const place = at ? `\n    at ${displayPath(at.file)}:${at.line}` : '';
    super(`The build module ${displayPath(module)} ${reason}${place}`);
    this.file = at?.file ?? module;
    this.line = at?.line;
  }
}

/** The most runs whose data is kept, and the most processes that wait for calls. */
const MAX_RUNS = 64;
const MAX_PROCESSES = 8;

/** By file and options. The one that was used last is last. */
const runs = new Map<string, ModuleRun>();

/** One expansion sees one run of each module, however often it asks. */
const usesOfExpansion = new WeakMap<Inputs, Map<string, RunUse>>();

interface RunUse {
  readonly run: ModuleRun;
  readonly inputs: Inputs;
  /** How many of the run's observations `inputs` has. */
  included: number;
}

/** The build modules that wait for this process, outermost first. Only the process of a build module has any. */
export const waitingModules: string[] = [];

/** The exports of the build module at a real path. What it read becomes part of `inputs`, also if it fails. */
export function openBuildModule(
  file: string,
  inputs: Inputs,
  { limits, user = '' }: BuildOptions,
): ReadonlyMap<string, BuildExport> {
  refuseUnlessAllowed(file, limits);
  const uses = usesOfExpansion.get(inputs) ?? new Map<string, RunUse>();
  usesOfExpansion.set(inputs, uses);
  const use = getOrCreate(uses, file, () => ({ run: currentRun(file, limits, user), inputs, included: 0 }));
  const { exports } = expectOutcome('loaded', use.run.load(impatient), use);
  return new Map(
    [...exports].map(([name, exported]): [string, BuildExport] => [
      name,
      exported.kind === 'function' ? { ...exported, call: (args) => call(use, name, args) } : exported,
    ]),
  );
}

function refuseUnlessAllowed(file: string, limits: Limits): void {
  const name = untrustedPackageOf(file, limits)?.name;
  if (name) {
    const reason = `belongs to the package '${name}', and would run with all your rights. To allow that, set the option \`trust: ['${name}']\`.`;
    throw new BuildModuleError(file, { reason });
  }
  if (waitingModules.includes(file)) {
    const cycle = [...waitingModules.slice(waitingModules.indexOf(file)), file].map(displayPath).join(' → ');
    const reason = `is needed to expand a file that it imports, which is a cycle (${cycle}). Move what both need to a file of its own.`;
    throw new BuildModuleError(file, { reason });
  }
}

function currentRun(file: string, limits: Limits, user: string): ModuleRun {
  const folder = currentFolderFor(file);
  const key = JSON.stringify([file, folder, limits]);
  let run = runs.get(key);
  runs.delete(key);
  if (!run?.holdsFor(user)) {
    run?.stop();
    makeRoom();
    run = new ModuleRun(file, folder, limits, waitingModules);
  }
  runs.set(key, run);
  return run;
}

/** That of the build, unless the host was started outside the module's project, as an editor may be. */
function currentFolderFor(file: string): string {
  const current = process.cwd();
  const asProject = (folder: string): string | undefined =>
    existsSync(path.join(folder, 'package.json')) ? folder : undefined;
  const isInProject = file.startsWith(current + path.sep) && asProject(current);
  return isInProject ? current : (findUp(path.dirname(file), asProject) ?? current);
}

function makeRoom(): void {
  for (const [key, run] of [...runs].slice(0, 1 - MAX_RUNS)) {
    run.stop();
    runs.delete(key);
  }
  const idle = [...runs.values()].filter((run) => run.isIdle);
  for (const run of idle.slice(0, 1 - MAX_PROCESSES)) run.stop();
}

function call(use: RunUse, name: string, given: readonly unknown[]) {
  const { run } = use;
  const args = toData([...given], 'arguments');
  if (args.kind === 'no data') {
    const reason = `takes only data, but in this call of \`${name}\`, \`${args.path}\` is ${args.what}.`;
    throw new BuildModuleError(run.file, { reason });
  }
  const request = { kind: 'call', name, args: args.value as unknown[] } as const;
  const outcome = run.call(request, impatient, impatient?.keyOf([run.file, name, args.value]));
  const { result, isAsync } = expectOutcome('returned', outcome, use);
  return { ...result, isAsync };
}

function expectOutcome<Kind extends RunOutcome['kind']>(
  kind: Kind,
  outcome: RunOutcome | undefined,
  use: RunUse,
): RunOutcome & { kind: Kind } {
  const { run, inputs } = use;
  inputs.include(run.snapshot.slice(use.included));
  use.included = run.snapshot.length;
  if (outcome?.kind === kind) return outcome as RunOutcome & { kind: Kind };
  throw new BuildModuleError(run.file, outcome?.kind === 'fault' ? outcome : { reason: 'is still running.' });
}

/** How long an editor's task may wait for build modules in all. */
const EDITOR_PATIENCE_MS = 50;

let impatient: (Patience & { keyOf(call: unknown): string }) | undefined;

/**
 * For an editor. Within `task`, a build module that has no answer yet goes on in the background, and its use fails.
 * `onPending` is then called at once: the caller drops what the task gives, and does it again when `ready` settles.
 */
export function withoutWaiting<T>(task: () => T, onPending: (ready: Promise<void>) => void): T {
  const outer = impatient;
  const counts = new Map<string, number>();
  // The second of two like calls may have another result.
  const keyOf = (call: unknown): string => {
    const { inspect } = process.getBuiltinModule('node:util');
    const digest = digestOf(inspect(call, { depth: null, maxArrayLength: null, maxStringLength: null }));
    counts.set(digest, (counts.get(digest) ?? 0) + 1);
    return `${digest} ${counts.get(digest)}`;
  };
  impatient = { leftMs: EDITOR_PATIENCE_MS, onPending, keyOf };
  try {
    return task();
  } finally {
    impatient = outer;
  }
}

/** Nothing, unless this is within `withoutWaiting`. */
export function currentPatience(): Patience | undefined {
  return impatient;
}
