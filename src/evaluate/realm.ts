// The JavaScript world that build-time code runs in. Each file gets an untouched one, so none can affect another.
import vm from 'node:vm';
import { getOrCreate } from '../maps.js';
import { type Guards, restrictBuiltIns } from './built-ins.js';
import { type Compiled, RUNTIME } from './compile.js';
import { Refusal } from './refusal.js';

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
  [/^(console|fetch|require)$/, 'does I/O. Keep data in a JSON file, and import that by a relative path.'],
  [
    /^(Promise|queueMicrotask|set(Timeout|Interval|Immediate))$/,
    'is asynchronous. Compute the value directly.',
  ],
  [/^(eval|Function)$/, 'runs text as code. Write the code itself.'],
];

export function isStandardGlobal(name: string): boolean {
  return ALLOWED.has(name) || REFUSED.some(([names]) => names.test(name));
}

/** Making a realm takes as long as a small expansion, and most files leave theirs as they found it. */
let spare: Realm | undefined;

export class Realm {
  readonly globals: typeof globalThis;
  private readonly context: vm.Context;
  private readonly compiled = new Map<string, unknown>();
  private readonly toArray: ArrayConstructor['from'];
  private guards: Guards | undefined;
  private isTouched = false;

  private constructor() {
    this.context = vm.createContext(vm.constants.DONT_CONTEXTIFY, { codeGeneration: { strings: false } });
    this.globals = vm.runInContext('globalThis', this.context) as typeof globalThis;
    this.toArray = this.globals.Array.from.bind(this.globals.Array);
    restrictBuiltIns(this.globals, {
      known: (value) => (this.guards as Guards).known(value),
      checkLength: (length) => (this.guards as Guards).checkLength(length),
    });
  }

  static take(guards: Guards): Realm {
    const realm = spare ?? new Realm();
    spare = undefined;
    realm.guards = guards;
    return realm;
  }

  /** The file is done with the realm. */
  release(): void {
    if (this.isTouched) return;
    this.compiled.clear();
    this.guards = undefined;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    spare = this;
  }

  global(name: string): unknown {
    this.isTouched = true;
    if (ALLOWED.has(name) && name in this.globals) return this.globals[name as keyof typeof globalThis];
    const reason =
      REFUSED.find(([names]) => names.test(name))?.[1] ??
      'is neither declared in this file nor a standard built-in. Declare it, or import it by a relative path.';
    throw new Refusal(`\`${name}\` ${reason}`);
  }

  /** Gives a function of the runtime. */
  compile<T>({ text, isInert }: Compiled): (runtime: T) => unknown {
    this.isTouched ||= !isInert;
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
