// The JavaScript world that build-time code runs in, together with the packages that it uses. Each file gets one
// that no other has changed.
import { types } from 'node:util';
import vm from 'node:vm';
import { getOrCreate } from '../../support/maps.js';
import { USE_A_BUILD_MODULE } from '../../support/package.js';
import { EVALUATED_CODE, restrictBuiltIns, watchBuiltIns, type Guards } from './built-ins.js';
import { isContainer, partsOf } from './data.js';
import { Refusal } from './refusal.js';
import { isShared, markShared } from './shared-data.js';

/** What compiled code calls its runtime. */
export const RUNTIME = '__idents';

const ALLOWED = new Set(
  `AggregateError Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean DataView Date Error EvalError
  Float32Array Float64Array Infinity Int16Array Int32Array Int8Array Iterator JSON Map Math NaN Number Object Proxy
  RangeError ReferenceError Reflect RegExp Set String Symbol SyntaxError TypeError URIError Uint16Array Uint32Array
  Uint8Array Uint8ClampedArray WeakMap WeakSet decodeURI decodeURIComponent encodeURI encodeURIComponent escape
  isFinite isNaN parseFloat parseInt undefined unescape`.split(/\s+/),
);

/** What browsers and Node share. An argument that uses one is left to run time, unless its value is needed. */
export const HOST_GLOBALS = new Set(
  'atob btoa structuredClone TextDecoder TextEncoder URL URLSearchParams'.split(' '),
);

const REFUSED: [names: RegExp, reason: string][] = [
  [/^process$/, "depends on the machine. For an environment variable, use `env('NAME')`, or"],
  [/^Intl$/, 'depends on the locale. Use methods that do not, such as `toUpperCase`, or'],
  [/^performance$/, 'reads the clock. Write the value down, pass it in with `env`, or'],
  [/^crypto$/, 'gives randomness. For a unique name, use `gensym`, or'],
  [/^(console|fetch|require)$/, 'does I/O. Import the data, use `read(path)` or `files(pattern)`, or'],
  [/^(Promise|queueMicrotask|set(Timeout|Interval|Immediate))$/, 'is asynchronous. Do without it, or'],
  [/^(eval|Function)$/, 'runs text as code. Write the code itself, or'],
];

export function isStandardGlobal(name: string): boolean {
  return ALLOWED.has(name) || REFUSED.some(([names]) => names.test(name));
}

/** A spare realm keeps its compiled code. That names no variable, so the same text recurs from file to file. */
const MAX_KEPT = 1_000;

export class Realm {
  /** Making a realm takes longer than a small expansion, so one that is as new is kept for the next file. */
  private static spare: Realm | undefined;

  readonly globals: typeof globalThis;
  readonly context: vm.Context;
  readonly hasPackages: boolean;
  /** Those of the evaluator that has the realm. */
  guards: Guards | undefined;
  private readonly compiled = new Map<string, unknown>();
  private readonly toArray: ArrayConstructor['from'];
  private readonly shared = new WeakMap<object, unknown>();
  /** For `copy`, where data that is shared among files must keep the parts that it has in common with other such data. */
  readonly sharedCopies = new WeakMap<object, unknown>();
  /** Made before any code runs that could change a built-in. */
  private areBuiltInsIntact: (() => boolean) | undefined;
  private state: 'as new' | 'in doubt' | 'spoiled' = 'as new';

  constructor({ hasPackages }: { hasPackages: boolean }) {
    this.hasPackages = hasPackages;
    this.context = vm.createContext(vm.constants.DONT_CONTEXTIFY, {
      codeGeneration: { strings: hasPackages },
    });
    this.globals = vm.runInContext('globalThis', this.context) as typeof globalThis;
    this.toArray = this.globals.Array.from.bind(this.globals.Array);
    if (hasPackages) addGlobalsOfNode(this.globals, (value) => this.copy(value));
    if (hasPackages) this.state = 'spoiled';
    restrictBuiltIns(this.globals, hasPackages, {
      known: (value) => this.guards?.known(value) ?? value,
      checkLength: (length) => this.guards?.checkLength(length),
      onLock: (value) => void (isShared(value) && (this.state = 'spoiled')),
    });
  }

  static take(): Realm {
    const realm = Realm.spare ?? new Realm({ hasPackages: false });
    Realm.spare = undefined;
    return realm;
  }

  /** The file is done with the realm. */
  release(): void {
    this.guards = undefined;
    if (this.state === 'spoiled' || (this.state === 'in doubt' && !this.areBuiltInsIntact?.())) return;
    if (this.compiled.size > MAX_KEPT) this.compiled.clear();
    this.state = 'as new';
    Realm.spare = this;
  }

  private doubt(): void {
    if (this.state !== 'as new') return;
    this.areBuiltInsIntact ??= watchBuiltIns(this.context, ALLOWED);
    this.state = 'in doubt';
  }

  global(name: string): unknown {
    this.doubt();
    if (ALLOWED.has(name) && name in this.globals) return this.globals[name as keyof typeof globalThis];
    if (name === 'structuredClone') return (value: unknown) => this.copy(structuredClone(value));
    if (HOST_GLOBALS.has(name)) return globalThis[name as keyof typeof globalThis];
    const refused =
      REFUSED.find(([names]) => names.test(name))?.[1] ??
      (name in globalThis && "is a global of Node's, which the build does not have. Do without it, or");
    throw new Refusal(
      refused
        ? `\`${name}\` ${refused} ${USE_A_BUILD_MODULE}`
        : `\`${name}\` is neither declared in this file nor a standard built-in. Declare it, or import it.`,
    );
  }

  /** Gives a function of the runtime. `onlyReads` says that the code cannot change any object. */
  compile<T>(text: string, onlyReads: boolean): (runtime: T) => unknown {
    if (!onlyReads) this.doubt();
    return getOrCreate(this.compiled, text, () =>
      vm.compileFunction(`'use strict'; return (${text})`, [RUNTIME], {
        parsingContext: this.context,
        filename: EVALUATED_CODE,
      }),
    ) as (runtime: T) => unknown;
  }

  /** An array of this realm. One of ours would let the code reach our prototypes by accident. */
  array<T>(items: Iterable<T>): T[] {
    return this.toArray(items);
  }

  /** Data of any realm, as data of this one. Any other object is left as it is. */
  copy(value: unknown, copies: WeakMap<object, unknown> = new Map()): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    const { globals } = this;
    const part = (each: unknown): unknown => this.copy(each, copies);
    const made = <T>(copy: T): T => (copies.set(value, copy), copy);
    if (types.isDate(value)) return made(new globals.Date(value.getTime()));
    if (types.isRegExp(value)) return made(new globals.RegExp(value.source, value.flags));
    if (types.isSet(value)) return made(new globals.Set([...value].map(part)));
    if (types.isMap(value))
      return made(new globals.Map([...value].map(([key, each]) => [part(key), part(each)])));
    if (!isContainer(value)) return value;
    const copy = made(
      Array.isArray(value) ? this.array(value) : globals.Object.fromEntries(Object.entries(value)),
    );
    for (const [key, each] of partsOf(value)) Object.defineProperty(copy, key, { value: part(each) });
    return copy;
  }

  /** The data that `make` gives, made once for all the files that get this realm, for as long as `key` is kept. */
  share<T>(key: object, make: () => T, options?: { isNameless: boolean }): T {
    if (!this.shared.has(key)) this.shared.set(key, markShared(make(), options?.isNameless ?? false));
    return this.shared.get(key) as T;
  }
}

/** Packages count on `process`, `Buffer` and the like. The user's code cannot name them. */
function addGlobalsOfNode(globals: typeof globalThis, copy: (value: unknown) => unknown): void {
  // Node's modules take and give the host's bytes.
  const isOfHost = (name: string): boolean =>
    !(name in globals) || /^(console|Uint8Array|ArrayBuffer)$/.test(name);
  const define = (name: string, value: unknown): unknown =>
    Object.defineProperty(globals, name, { value, writable: true, configurable: true }) && value;
  for (const name of Object.getOwnPropertyNames(globalThis).filter(isOfHost)) {
    // Node loads most of them on demand.
    const get = (): unknown => define(name, globalThis[name as keyof typeof globalThis]);
    Object.defineProperty(globals, name, { get, set: (value) => define(name, value), configurable: true });
  }
  define('global', globals);
  define('structuredClone', (value: unknown) => copy(structuredClone(value)));
}
