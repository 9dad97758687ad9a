// Notes what a build module reads, by standing between it and `node:fs` and `process.env`.
import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RunnerMessage } from '../inputs/build/protocol.js';
import { Inputs } from '../inputs/inputs.js';
import { digestOf, type InputSnapshot } from '../inputs/snapshot.js';

type FileAccess = 'read' | 'list' | 'probe' | 'stat' | 'open' | 'write';

/** What the functions of `node:fs` do with their first arguments. Each also stands for its other forms. */
const FUNCTIONS: Record<string, readonly FileAccess[]> = {
  readFile: ['read'],
  createReadStream: ['read'],
  openAsBlob: ['read'],
  open: ['open'],
  readdir: ['list'],
  opendir: ['list'],
  exists: ['probe'],
  access: ['probe'],
  readlink: ['probe'],
  stat: ['stat'],
  lstat: ['stat'],
  copyFile: ['read', 'write'],
  rename: ['write', 'write'],
  writeFile: ['write'],
  appendFile: ['write'],
  createWriteStream: ['write'],
  unlink: ['write'],
  rm: ['write'],
  rmdir: ['write'],
};

/** A larger file is followed by its times, and not by its bytes. */
const MAX_HASHED_BYTES = 2 ** 24;

/** Their files change by themselves, or never end. */
const DEVICES = /^\/(dev|proc|sys)\/(?!shm\/)/;

/** Tells the host of each observation at once. */
export class Tracker extends Inputs {
  private readonly seen = new Set<string>();
  /** Those that the runtime has loaded, as far as they are ours or have been noted. */
  private readonly modules = new Set<string>();
  private isPaused = false;

  constructor(private readonly send: (message: RunnerMessage) => void) {
    super();
  }

  override include(snapshot: InputSnapshot): void {
    this.send({ kind: 'read', snapshot });
  }

  /** `variables` are those of the build, whatever the module makes of its own. */
  start(variables: NodeJS.ProcessEnv): void {
    for (const [name, accesses] of Object.entries(FUNCTIONS)) {
      const note = (args: unknown[]): void =>
        accesses.forEach((access, index) => this.note(access, args[index], args[index + 1]));
      wrap(fs, name, note);
      wrap(fs, `${name}Sync`, note);
      wrap(fs.promises, name, note);
    }
    wrap(process, 'loadEnvFile', ([file = '.env']) => this.note('read', file));
    this.watchVariables(variables);
    this.newModules();
    Module.syncBuiltinESMExports();
  }

  private paused<T>(work: () => T): T {
    const { isPaused } = this;
    this.isPaused = true;
    try {
      return work();
    } finally {
      this.isPaused = isPaused;
    }
  }

  /** Notes the files of packages that the runtime has loaded without `node:fs`, as Bun does. */
  noteModules(): void {
    for (const file of this.newModules()) if (path.isAbsolute(file)) this.note('read', file);
  }

  /** Runs work of our own, which records its inputs by itself, and whose modules are none. */
  aside<T>(work: () => T): T {
    this.noteModules();
    try {
      return this.paused(work);
    } finally {
      this.newModules();
    }
  }

  note(access: FileAccess, target: unknown, options?: unknown): void {
    const file = this.isPaused ? undefined : pathOf(target);
    if (!file || DEVICES.test(file)) return;
    if (access === 'open') return this.note(opensToWrite(options) ? 'write' : 'read', file);
    const isRecursive = access === 'list' && Boolean((options as { recursive?: boolean })?.recursive);
    if (!this.isNew(`${access} ${isRecursive} ${file}`)) return;
    if (access === 'write') return this.send({ kind: 'wrote', path: file });
    try {
      this.paused(() => (access === 'list' ? this.list(file, isRecursive) : this.look(access, file)));
    } catch {
      // The module's own call fails next, with the better message.
    }
  }

  private newModules(): string[] {
    const files = Object.keys(require.cache).filter((file) => !this.modules.has(file));
    for (const file of files) this.modules.add(file);
    return files;
  }

  private look(access: FileAccess, file: string): void {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) {
      this.observe('packageFolder', file);
      if (!stats) this.observe('realPath', file);
    } else if (access === 'probe') this.observe('realPath', file);
    else this.observe(access === 'read' && stats.size <= MAX_HASHED_BYTES ? 'content' : 'stamp', file);
  }

  private list(folder: string, isRecursive: boolean): void {
    const names = this.observe('listing', folder, '');
    // An empty folder and none at all have the same listing.
    if (names.length === 0) this.observe('packageFolder', folder);
    for (const name of isRecursive ? names : []) {
      const below = path.resolve(folder, name);
      if (name.endsWith('/')) this.list(below, !fs.lstatSync(below).isSymbolicLink());
    }
  }

  private watchVariables(variables: NodeJS.ProcessEnv): void {
    const note = (name: string | symbol, trap: (...args: never[]) => unknown): void => {
      if (this.isPaused || typeof name !== 'string' || this.seen.has(name) || isCalledByRuntime(trap)) return;
      this.seen.add(name);
      this.include([{ kind: 'variable', args: [name], digest: digestOf(ownValue(variables, name)) }]);
    };
    const get = (env: NodeJS.ProcessEnv, name: string): unknown => (note(name, get), env[name]);
    const has = (env: NodeJS.ProcessEnv, name: string): boolean => (note(name, has), name in env);
    const set = (env: NodeJS.ProcessEnv, name: string, value: string): boolean =>
      Reflect.set(env, name, value);
    const ownKeys = (env: NodeJS.ProcessEnv): string[] => {
      if (!this.isPaused && !isCalledByRuntime(ownKeys) && this.isNew('variable names')) {
        this.include([{ kind: 'variableNames', args: [], digest: digestOf(Object.keys(variables).sort()) }]);
      }
      return Object.keys(env);
    };
    process.env = new Proxy(process.env, { get, has, set, ownKeys });
  }

  private isNew(key: string): boolean {
    return !this.seen.has(key) && Boolean(this.seen.add(key));
  }
}

function wrap(owner: object, name: string, before: (args: unknown[]) => void): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function') return;
  const apply = (target: typeof original, self: unknown, args: unknown[]): unknown => {
    before(args);
    return Reflect.apply(target, self, args);
  };
  Reflect.set(owner, name, new Proxy(original, { apply }));
}

/** Nothing for a file descriptor: its file was noted when it was opened. */
function pathOf(target: unknown): string | undefined {
  if (target instanceof URL)
    return target.protocol === 'file:' ? path.resolve(fileURLToPath(target)) : undefined;
  return typeof target === 'string' || Buffer.isBuffer(target) ? path.resolve(String(target)) : undefined;
}

function opensToWrite(flags: unknown): boolean {
  return typeof flags === 'number'
    ? (flags & fs.constants.O_WRONLY) !== 0
    : typeof flags === 'string' && /[wa]/.test(flags);
}

function ownValue(variables: NodeJS.ProcessEnv, name: string): string | undefined {
  const isSame = (key: string): boolean =>
    process.platform === 'win32' ? key.toUpperCase() === name.toUpperCase() : key === name;
  return Object.entries(variables).find(([key]) => isSame(key))?.[1];
}

/** Node reads variables of its own all the time, and every one when it starts a subprocess. */
function isCalledByRuntime(trap: (...args: never[]) => unknown): boolean {
  const trace = { stack: '' };
  Error.captureStackTrace(trace, trap);
  // A frame such as that of `Object.keys` has no line.
  const caller = String(trace.stack)
    .split('\n')
    .find((line) => /:\d+:\d+\)?$/.test(line));
  return /[ (]node:/.test(caller ?? '');
}
