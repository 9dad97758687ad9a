// TypeScript 5 and 6: their own command line, on a `System` that reads through the overlay.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as TypeScript from 'typescript';
import { getOrCreate } from '../../maps.js';
import { FolderWatcher } from '../folder-watcher.js';
import type { Compiler } from './index.js';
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

  sys.readFile = (file, encoding) => overlay.read(file) ?? disk.readFile(file, encoding);
  sys.getModifiedTime = (file) => (overlay.isVolatile(file) ? new Date() : disk.getModifiedTime?.(file));
  sys.write = (text) => disk.write(messages.translate(text));
  sys.writeFile = (file, text, hasMark) => {
    const corrected = correctOutput(file, text, overlay);
    if (corrected !== undefined) disk.writeFile(file, corrected, hasMark);
  };
  const refreshWatcher = watchInputs(ts, overlay);

  sys.setBlocking?.();
  ts.executeCommandLine(sys, refreshWatcher, args);
  refreshWatcher();
}

/** Tells a watching compiler that a source has changed when one of its inputs has. Gives a way to follow new ones. */
function watchInputs({ sys, FileWatcherEventKind }: Classic, overlay: Overlay): () => void {
  const { watchFile } = sys;
  const listeners = new Map<string, Set<() => void>>();
  const refresh = (): void => watcher.watch(listeners.size > 0 ? overlay.cache.folders() : []);
  const notify = (): void => {
    refresh();
    for (const [file, callbacks] of listeners) {
      if (overlay.cache.isStale(file)) for (const callback of [...callbacks]) callback();
    }
  };
  const watcher = new FolderWatcher(notify, (error) => console.error(error.message));

  sys.watchFile = (file, callback, ...rest) => {
    const original = watchFile?.(file, callback, ...rest);
    const callbacks = getOrCreate(listeners, path.resolve(file), () => new Set());
    const onInput = (): void => callback(file, FileWatcherEventKind.Changed, new Date());
    callbacks.add(onInput);
    return {
      close() {
        callbacks.delete(onInput);
        original?.close();
      },
    };
  };
  return refresh;
}
