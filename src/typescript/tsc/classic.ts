// TypeScript 5 and 6: their own command line, on a `System` that reads through the overlay.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as TypeScript from 'typescript';
import { InputWatcher } from '../../inputs/watcher.js';
import { getOrCreate } from '../../support/maps.js';
import type { Compiler } from './compiler.js';
import { Messages } from './messages.js';
import { correctOutput } from './outputs.js';
import type { Overlay } from './overlay.js';

/** What `tsc` itself calls. The package exports these, but does not declare them. */
type Classic = typeof TypeScript & {
  executeCommandLine(system: TypeScript.System, afterProgram: () => void, args: string[]): void;
  sys: { setBlocking?(): void };
};

/** The compiler ends the process, unless it goes on watching. */
export function runClassic({ folder }: Compiler, args: string[], overlay: Overlay): undefined {
  const ts = createRequire(__filename)(folder) as Classic;
  const { sys } = ts;
  const disk = { ...sys };
  const messages = new Messages(overlay);
  const followInputs = watchInputs(ts, overlay);

  sys.readFile = (file, encoding) => {
    const text = overlay.read(file);
    followInputs(file);
    return text ?? disk.readFile(file, encoding);
  };
  sys.getModifiedTime = (file) => {
    const mustSeemNew = overlay.mustSeemNew(file);
    followInputs(file);
    return mustSeemNew ? new Date() : disk.getModifiedTime?.(file);
  };
  sys.write = (text) => disk.write(messages.translate(text));
  sys.writeFile = (file, text, hasMark) => {
    const corrected = correctOutput(file, text, overlay);
    if (corrected !== undefined) disk.writeFile(file, corrected, hasMark);
  };

  sys.setBlocking?.();
  ts.executeCommandLine(sys, () => {}, args);
}

/**
 * Tells a watching compiler that a source has changed when one of its inputs has. Call the result whenever
 * the overlay has read a file, since it may have new inputs then.
 */
function watchInputs({ sys, FileWatcherEventKind }: Classic, overlay: Overlay): (file: string) => void {
  const { watchFile } = sys;
  const listeners = new Map<string, Set<() => void>>();
  const watcher = new InputWatcher({
    onStale: (file) => [...(listeners.get(file) ?? [])].forEach((listener) => listener()),
  });
  const follow = (name: string): void => {
    const file = path.resolve(name);
    if (listeners.has(file)) watcher.add(file, overlay.snapshotOf(file));
  };

  sys.watchFile = (file, callback, ...rest) => {
    const original = watchFile?.(file, callback, ...rest);
    const callbacks = getOrCreate(listeners, path.resolve(file), () => new Set());
    const onInput = (): void => callback(file, FileWatcherEventKind.Changed, new Date());
    callbacks.add(onInput);
    follow(file);
    return {
      close() {
        callbacks.delete(onInput);
        original?.close();
      },
    };
  };
  return follow;
}
