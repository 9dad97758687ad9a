// Turbopack fails on any dependency outside its root, even on a path where nothing is. A loader is not told that
// root, so Turbopack gets only the paths in the project's folder. A module with other inputs depends on two things:
//
// - A variable whose value is new in each run of Next, so that no cache of an earlier run serves the module.
// - In `next dev`, a signal file in the project. Loaders run in processes that come and go, so they post their
//   inputs in the folder that the variable names, and the server watches them and rewrites the signal file.
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { InputSnapshot } from '../../inputs/snapshot.js';
import { InputWatcher } from '../../inputs/watcher.js';
import { removeFile, writeFile } from '../../project/writer.js';
import { isWithin, realPathOf } from '../../support/files.js';
import { PACKAGE } from '../../support/package.js';

const MAILBOX = 'IDENTS_TURBOPACK_MAILBOX';
const POLL_MS = 200;

/** What we use of a loader's `this` in Turbopack. */
export interface TurbopackContext {
  readonly rootContext: string;
  readonly mode?: string | undefined;
  addDependency(path: string): void;
}

interface Letter {
  readonly signal: string;
  readonly snapshot: InputSnapshot;
}

/** For Next's own process, before it starts Turbopack. The processes that it starts inherit the variable. */
export function openMailbox(): void {
  if (process.env[MAILBOX]) return;
  const folder = (process.env[MAILBOX] = path.join(tmpdir(), `idents-next-${randomUUID()}`));
  if (process.env.NODE_ENV === 'production') return;
  const watcher = new InputWatcher({ onStale: (signal) => writeFile(signal, randomUUID()) });
  setInterval(() => {
    for (const name of existsSync(folder) ? readdirSync(folder) : []) {
      if (!name.endsWith('.json')) continue;
      const { signal, snapshot } = JSON.parse(readFileSync(path.join(folder, name), 'utf8')) as Letter;
      removeFile(path.join(folder, name));
      watcher.add(signal, snapshot);
    }
  }, POLL_MS).unref();
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
}

/** Gives a test of whether Turbopack can be told of a path. It sees to the inputs for which that fails. */
export function followOutside(
  context: TurbopackContext,
  snapshot: InputSnapshot,
  paths: readonly string[],
): (path: string) => boolean {
  // A link in the folder may lead out of it.
  const leaves = (each: string): boolean =>
    ![each, realPathOf(each)].every((form) => isWithin(form, context.rootContext));
  const outside = new Set(paths.filter(leaves));
  // Turbopack notes the variables that are read, so only a module with such a path reads this one.
  const folder = outside.size > 0 && process.env[MAILBOX];
  // Without `idents.macro/next`, it is better to fail on a file that is there than to miss its changes.
  if (!folder) return (each) => !outside.has(each) || existsSync(each);
  if (context.mode !== 'production') {
    const signal = path.join(context.rootContext, 'node_modules/.cache', PACKAGE, 'signal');
    const letter: Letter = {
      signal,
      snapshot: snapshot.filter(({ args: [subject = ''] }) => outside.has(subject)),
    };
    if (letter.snapshot.length > 0)
      writeFile(path.join(folder, `${randomUUID()}.json`), JSON.stringify(letter));
    context.addDependency(signal);
  }
  return (each) => !outside.has(each);
}
