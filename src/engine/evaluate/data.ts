// Telling data from other values. Values come from another realm, so `instanceof` is of no use.
import { types } from 'node:util';
import { getOrCreate } from '../../support/maps.js';
import { isIdentifierName } from '../../syntax/names.js';
import { quoted } from '../../syntax/nodes.js';
import { isShared } from './shared-data.js';

export type Container = unknown[] | Record<string, unknown>;

/** Whether the value has an identity, which a literal could not reproduce. */
export function hasIdentity(value: unknown): value is object | symbol {
  const type = typeof value;
  return type === 'object' ? value !== null : type === 'function' || type === 'symbol';
}

/** Plain objects of ours whose getters stand for constant strings, such as the `text` of an item of `files`. */
export const lazyRecords = new WeakSet<object>();

/** Whether the value is an array or a plain object that a literal describes in full. Its contents may be anything. */
export function isContainer(value: unknown): value is Container {
  if (typeof value !== 'object' || value === null || types.isProxy(value)) return false;
  if (lazyRecords.has(value)) return true;
  return Object.isExtensible(value) ? isPlain(value) : getOrCreate(verdicts, value, () => isPlain(value));
}

/** For frozen objects, which are asked about once for each item. */
const verdicts = new WeakMap<object, boolean>();

function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  // Indices come first, so any other property shows at the end.
  if (Array.isArray(value)) return Array.isArray(prototype) && /^\d+$/.test(Object.keys(value).at(-1) ?? '0');
  if (
    prototype &&
    (Object.getPrototypeOf(prototype) !== null || !Object.hasOwn(prototype, 'isPrototypeOf'))
  ) {
    return false;
  }
  return Reflect.ownKeys(value).every((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
    return typeof key === 'string' && descriptor.enumerable && 'value' in descriptor;
  });
}

/** The maps, sets and patterns that `inline` or a build module gave. Any other may be there for the program to fill. */
export const literalCollections = new WeakSet<object>();

/** Whether the value is data, though no container: it is written with `new`, or as a regular expression. */
export function isBuiltInData(value: unknown): value is Date | RegExp | Map<unknown, unknown> | Set<unknown> {
  if (literalCollections.has(value as object)) return true;
  if (!types.isDate(value) && !(types.isRegExp(value) && !value.global && !value.sticky)) return false;
  const isOfBaseClass = Object.getPrototypeOf(Object.getPrototypeOf(Object.getPrototypeOf(value))) === null;
  return isOfBaseClass && Object.keys(value).length === 0;
}

/** Marks all the parts of a copy as data. Gives the copy. */
export function asLiteral<T>(copy: T): T {
  const parts = new Set<unknown>([copy]);
  for (const value of parts) {
    if (typeof value !== 'object' || value === null) continue;
    if (!isContainer(value)) literalCollections.add(value);
    const inside =
      types.isMap(value) || types.isSet(value) ? [...value.entries()].flat() : Object.values(value);
    for (const part of inside) if (hasIdentity(part)) parts.add(part);
  }
  return copy;
}

/** How the program has locked each object. The build freezes all that it keeps, so the objects cannot tell. */
export const locks = new WeakMap<object, 'freeze' | 'seal' | 'preventExtensions'>();

/** From each object that has a property which may change (constancy.ts), to the object as it was built. */
export const partlyKnown = new WeakMap<object, object>();

/** Whether a literal describes the value in full, at every depth. */
export function isData(value: unknown, seen = new Set<unknown>()): boolean {
  if (!hasIdentity(value) || seen.has(value) || isShared(value) || isBuiltInData(value)) return true;
  seen.add(value);
  return isContainer(value) && partsOf(value).every(([, part]) => isData(part, seen));
}

export function isDeeplyFrozen(value: unknown, seen = new Set<unknown>()): boolean {
  if (typeof value !== 'object' || value === null || seen.has(value)) return true;
  seen.add(value);
  return (
    locks.get(value) === 'freeze' &&
    isContainer(value) &&
    partsOf(value).every(([, part]) => isDeeplyFrozen(part, seen))
  );
}

/** The own properties of an object that have an identity, without running a getter or a trap. */
export function partsOf(whole: unknown): [string, unknown][] {
  const value = partlyKnown.get(whole as object) ?? whole;
  if (typeof value !== 'object' || value === null || types.isProxy(value) || ArrayBuffer.isView(value))
    return [];
  if (Array.isArray(value) && !Array.prototype.some.call(value, hasIdentity)) return [];
  return Object.keys(value)
    .map((key): [string, unknown] => [key, Object.getOwnPropertyDescriptor(value, key)?.value])
    .filter(([, part]) => hasIdentity(part));
}

/**
 * Freezes a value in depth. A change that the source did not show then fails, instead of being lost. Beside packages,
 * whose objects are their own, only those in `own` are frozen.
 */
export function seal(root: unknown, sealed: WeakSet<object>, own?: WeakSet<object>): void {
  for (const pending = [root]; pending.length > 0;) {
    const next = pending.pop();
    const value = partlyKnown.get(next as object) ?? next;
    if (typeof value !== 'object' || value === null || sealed.has(value) || isShared(value)) continue;
    sealed.add(value);
    // Matching writes `lastIndex`, and a typed array cannot be frozen.
    if (types.isProxy(value) || types.isRegExp(value) || ArrayBuffer.isView(value)) continue;
    // A prototype belongs to the whole realm.
    if (Object.getOwnPropertyDescriptor(value, 'constructor')?.value?.prototype === value) continue;
    if (!own || own.has(value)) Object.freeze(value);
    else if (!isContainer(value)) continue;
    for (const [, part] of partsOf(value)) pending.push(part);
  }
}

/** A short form of a value, for messages. `textOf` gives the source of a part that is not data. */
export function describe(value: unknown, textOf?: (value: unknown) => string | undefined, depth = 0): string {
  if (typeof value === 'string') return quoted(value.length > 60 ? `${value.slice(0, 59)}…` : value, "'");
  if (typeof value === 'bigint') return `${value}n`;
  if (!hasIdentity(value)) return String(value);
  if (partlyKnown.has(value as object)) return describe(partlyKnown.get(value as object), textOf, depth);
  if (!isContainer(value)) return textOf?.(value) ?? 'code';
  const [open, close] = Array.isArray(value) ? ['[', ']'] : ['{ ', ' }'];
  const keys = Object.keys(value);
  if (keys.length === 0) return open.trim() + close.trim();
  const parts = keys.slice(0, depth > 1 ? 0 : 3).map((key) => {
    // A message must not compute a lazy field, which would read a file.
    if (Object.getOwnPropertyDescriptor(value, key)?.get) return '…';
    const part = describe((value as Record<string, unknown>)[key], textOf, depth + 1);
    return Array.isArray(value) ? part : `${isIdentifierName(key) ? key : describe(key)}: ${part}`;
  });
  return open + [...parts, ...(keys.length > parts.length ? ['…'] : [])].join(', ') + close;
}

export const DATA_KINDS =
  'Make it a primitive, an array, a plain object, or a `Date`, `RegExp`, `Map` or `Set`.';
