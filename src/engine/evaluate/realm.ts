// The JavaScript world that build-time code runs in. Each file gets one that no other has changed.
import vm from 'node:vm';
import { getOrCreate } from '../../support/maps.js';
import { type Guards, restrictBuiltIns } from './built-ins.js';
import { Refusal } from './refusal.js';

/** What compiled code calls its runtime. */
export const RUNTIME = '__idents';

const ALLOWED = new Set(
  `AggregateError Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean DataView Date Error EvalError
  Float32Array Float64Array Infinity Int16Array Int32Array Int8Array Iterator JSON Map Math NaN Number Object Proxy
  RangeError ReferenceError Reflect RegExp Set String Symbol SyntaxError TypeError URIError Uint16Array Uint32Array
  Uint8Array Uint8ClampedArray WeakMap WeakSet decodeURI decodeURIComponent encodeURI encodeURIComponent escape
  isFinite isNaN parseFloat parseInt undefined unescape`.split(/\s+/),
);

const REFUSED: [names: RegExp, reason: string][] = [
  [/^process$/, "depends on the machine. For an environment variable, use `env('NAME')`."],
  [/^Intl$/, 'depends on the locale. Use methods that do not, such as `toUpperCase`.'],
  [/^performance$/, 'reads the clock. Write the value down, or pass it in with `env`.'],
  [/^crypto$/, 'gives randomness. For a unique name, use `gensym`.'],
  [/^(console|fetch|require)$/, 'does I/O. Import the data, or use `read(path)` or `files(pattern)`.'],
  [
    /^(Promise|queueMicrotask|set(Timeout|Interval|Immediate))$/,
    'is asynchronous. Compute the value directly.',
  ],
  [/^(eval|Function)$/, 'runs text as code. Write the code itself.'],
];

export function isStandardGlobal(name: string): boolean {
  return ALLOWED.has(name) || REFUSED.some(([names]) => names.test(name));
}

/** Making a realm takes longer than a small expansion, so one that is as new is kept for the next file. */
const spare: Realm[] = [];
/** Its compiled code is kept too. That names no variable, so the same text recurs from file to file. */
const MAX_KEPT = 1_000;

export class Realm {
  readonly globals: typeof globalThis;
  private readonly context: vm.Context;
  private readonly compiled = new Map<string, unknown>();
  private readonly toArray: ArrayConstructor['from'];

  private isAsNew = true;

  private constructor(private guards: Guards | undefined) {
    this.context = vm.createContext(vm.constants.DONT_CONTEXTIFY, { codeGeneration: { strings: false } });
    this.globals = vm.runInContext('globalThis', this.context) as typeof globalThis;
    this.toArray = this.globals.Array.from.bind(this.globals.Array);
    restrictBuiltIns(this.globals, {
      known: (value) => (this.guards as Guards).known(value),
      checkLength: (length) => this.guards?.checkLength(length),
    });
  }

  static take(guards: Guards): Realm {
    const realm = spare.pop() ?? new Realm(guards);
    realm.guards = guards;
    return realm;
  }

  /** The file is done with the realm. */
  release(): void {
    if (!this.isAsNew) return;
    if (this.compiled.size > MAX_KEPT) this.compiled.clear();
    this.guards = undefined;
    spare.push(this);
  }

  global(name: string): unknown {
    this.isAsNew = false;
    if (ALLOWED.has(name) && name in this.globals) return this.globals[name as keyof typeof globalThis];
    const reason =
      REFUSED.find(([names]) => names.test(name))?.[1] ??
      'is neither declared in this file nor a standard built-in. Declare it, or import it.';
    throw new Refusal(`\`${name}\` ${reason}`);
  }

  /** Gives a function of the runtime. `onlyReads` says that the code cannot change any object. */
  compile<T>(text: string, onlyReads: boolean): (runtime: T) => unknown {
    this.isAsNew &&= onlyReads;
    return getOrCreate(this.compiled, text, () =>
      vm.compileFunction(`'use strict'; return (${text})`, [RUNTIME], {
        parsingContext: this.context,
      }),
    ) as (runtime: T) => unknown;
  }

  /** An array of this realm. One of ours would let the code reach our prototypes by accident. */
  array<T>(items: Iterable<T>): T[] {
    return this.toArray(items);
  }
}
