// TypeScript 4.9 to 6: their own command line, on a `System` that reads through the overlay.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { compileFunction } from 'node:vm';
import type * as TypeScript from 'typescript';
import { InputWatcher } from '../../inputs/watcher.js';
import { getOrCreate } from '../../support/maps.js';
import { type Compiler, isAtLeast } from './compiler.js';
import { Messages } from './messages.js';
import { correctOutput } from './outputs.js';
import type { Overlay } from './overlay.js';

/** What `tsc` itself calls. The package exports these, but does not declare them. */
interface Classic {
  executeCommandLine(system: TypeScript.System, afterProgram: () => void, args: string[]): void;
  sys: TypeScript.System & { setBlocking?(): void };
}

/** The last statement of an older `tsc.js`. */
const START = /^((?:ts\.)?)executeCommandLine\(\1sys, \1noop, \1sys\.args\);/m;

/** The signatures of the macros have `<const Item>`, which 4.9 cannot parse. Lists are checked as well without. */
const SIGNATURES = path.resolve(__dirname, '../../../macros/signatures.d.ts');
const CONST_MODIFIER = /(?<=<|, )const /g;

const CHANGED: TypeScript.FileWatcherEventKind.Changed = 1;

/** The compiler ends the process, unless it goes on watching. */
export function runClassic(compiler: Compiler, args: string[], overlay: Overlay): undefined {
  const ts = load(compiler);
  const { sys } = ts;
  const disk = { ...sys };
  const messages = new Messages(overlay);
  const followInputs = watchInputs(ts, overlay);

  sys.readFile = (file, encoding) => {
    const text = overlay.read(file);
    followInputs(file);
    if (text !== undefined) return text;
    const own = disk.readFile(file, encoding);
    return !isAtLeast(compiler, 5) && path.resolve(file) === SIGNATURES
      ? own?.replace(CONST_MODIFIER, '')
      : own;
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

/** Older versions have the command line only in the script of `tsc`, which is run here without its last statement. */
function load(compiler: Compiler): Classic {
  const file = path.join(compiler.folder, 'lib/tsc.js');
  const require = createRequire(file);
  if (isAtLeast(compiler, 5, 7)) return require(compiler.folder) as Classic;
  const code = readFileSync(file, 'utf8').replace(
    START,
    'return { executeCommandLine: $1executeCommandLine, sys: $1sys };',
  );
  const script = compileFunction(code, ['require', 'module', '__filename', '__dirname'], { filename: file });
  return script(require, { exports: {} }, file, path.dirname(file)) as Classic;
}

/**
 * Tells a watching compiler that a source has changed when one of its inputs has. Call the result whenever
 * the overlay has read a file, since it may have new inputs then.
 */
function watchInputs({ sys }: Classic, overlay: Overlay): (file: string) => void {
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
    const onInput = (): void => callback(file, CHANGED, new Date());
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
