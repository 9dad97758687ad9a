// Takes from a realm whatever would make one build differ from another. This is no security sandbox.
import vm from 'node:vm';
import { USE_A_BUILD_MODULE } from '../../support/package.js';
import { hasIdentity, locks } from './data.js';
import { CHANGES_STATE, Refusal } from './refusal.js';

export interface Guards {
  /** Refuses an opaque value for a run-time value. */
  known<T>(value: T): T;
  /** Refuses a length that would exhaust the memory. */
  checkLength(length: unknown): void;
}

/** The file name that compiled code has in a stack. */
export const EVALUATED_CODE = 'build-time code';

/** Throws the refusal of a built-in, which has its name. */
type Refuse = (reason: string, name: string) => void;

type Method = (this: unknown, ...args: unknown[]) => unknown;

const CLOCK = `reads the clock. Write the date down, pass it in with \`env\`, or ${USE_A_BUILD_MODULE}`;
const LOCALE = `depends on the locale. Use a method that does not, such as \`toUpperCase\` or \`<\`, or ${USE_A_BUILD_MODULE}`;
const ZONE = "depends on the time zone. Use the UTC methods, and dates such as '2030-01-31T12:00Z'.";

const ZONED_METHOD = /^([gs]et(?!UTC|Time$)|to(Date|Time)?String$)/;
/** The date formats that the language defines as independent of the local time zone. */
const ABSOLUTE_DATE = /^[+-]?\d{4,6}(-\d\d){0,2}(T[\d:.]+(Z|[+-]\d\d:\d\d))?$/;

/** Runs `before` ahead of each named method. It may throw, or change the arguments. */
function intercept(
  target: object,
  names: readonly string[],
  before: (self: unknown, args: unknown[], name: string) => void,
): void {
  const methods = target as Record<string, Method | undefined>;
  for (const name of names) {
    const original = methods[name];
    if (!original) continue;
    methods[name] = function (...args) {
      before(this, args, name);
      return original.apply(this, args);
    };
  }
}

/** What a package does with the clock and the like is up to it. */
export function restrictBuiltIns(
  realm: typeof globalThis,
  hasPackages: boolean,
  guards: Guards & { onLock(value: object): void },
): void {
  const refuse: Refuse = (reason, name) => {
    if (!hasPackages || !isCalledByPackage()) throw new Refusal(reason, name);
  };
  const forbid = (target: object, names: readonly string[], reason: string, owner = ''): void =>
    intercept(target, names, (_self, _args, name) => refuse(`\`${owner}${name}()\` ${reason}`, name));
  forbid(realm.Math, ['random'], 'gives randomness. For a unique name, use `gensym`.', 'Math.');
  forbid(realm.Function.prototype, ['toString'], 'of a function depends on the compiler. Use its `name`.');
  forbid(realm.String.prototype, ['localeCompare', 'toLocaleLowerCase', 'toLocaleUpperCase'], LOCALE);
  const typedArray = Object.getPrototypeOf(realm.Int8Array) as { prototype: object };
  for (const { prototype } of [realm.Number, realm.BigInt, realm.Array, realm.Date, typedArray]) {
    forbid(prototype, ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'], LOCALE);
  }
  const dateMethods = Object.getOwnPropertyNames(realm.Date.prototype);
  forbid(
    realm.Date.prototype,
    dateMethods.filter((name) => ZONED_METHOD.test(name)),
    ZONE,
  );
  forbid(realm.Date, ['now'], CLOCK, 'Date.');
  // Freezing these objects does not stop their methods.
  const refuseIfFrozen = (self: unknown, _args: unknown[], name: string): void =>
    Object.isFrozen(self) ? refuse(CHANGES_STATE, name) : undefined;
  intercept(
    realm.Date.prototype,
    dateMethods.filter((name) => name.startsWith('set')),
    refuseIfFrozen,
  );
  for (const { prototype } of [realm.Map, realm.Set, realm.WeakMap, realm.WeakSet])
    intercept(prototype, ['set', 'add', 'delete', 'clear'], refuseIfFrozen);
  // A stack holds paths of this machine. Some packages find their own file by it.
  if (!hasPackages) realm.Error.stackTraceLimit = 0;
  restrictDates(realm, refuse);
  trackLocks(realm, guards.onLock);
  guardCollections(realm, guards);
}

/** Whether the nearest caller outside this file is any other code than the user's. */
function isCalledByPackage(): boolean {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, {
    prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites,
    stackTraceLimit: 10,
  });
  const sites = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  const files = sites.map((site) => site.getFileName());
  const caller = files.find((file) => file && file !== files[0]);
  return Boolean(caller) && caller !== EVALUATED_CODE;
}

/** Gives what tells whether the built-ins of a realm are still as they are now. It freezes their methods. */
export function watchBuiltIns(context: vm.Context, names: Iterable<string>): () => boolean {
  const [globals, ...instances] = vm.runInContext(
    `[globalThis, [].keys(), new Map().keys(), new Set().keys(), ''[Symbol.iterator](), ''.matchAll(''),
      Object.getPrototypeOf((function* () {})()), function* () {}]`,
    context,
  ) as [Record<string, unknown>, ...object[]];
  const owners = new Set([
    ...[...names].map((name) => globals[name]),
    ...instances.map(Object.getPrototypeOf),
  ]);
  const records: { owner: object; prototype: unknown; keys: PropertyKey[]; saved: PropertyDescriptor[] }[] =
    [];
  for (const owner of owners as Set<object>) {
    if (!hasIdentity(owner)) continue;
    const keys = Reflect.ownKeys(owner);
    const saved = keys.map((key) => Object.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor);
    const prototype: unknown = Object.getPrototypeOf(owner);
    records.push({ owner, prototype, keys, saved });
    owners.add(prototype);
    saved.forEach(({ value }, index) => {
      if (keys[index] === 'prototype' || keys[index] === 'constructor' || typeof value === 'object')
        owners.add(value);
      else if (typeof value === 'function' && !owners.has(value)) Object.freeze(value);
    });
  }
  const isSame = (now: PropertyDescriptor | undefined, then: PropertyDescriptor | undefined): boolean =>
    Object.is(now?.value, then?.value) &&
    now?.get === then?.get &&
    now?.writable === then?.writable &&
    now?.enumerable === then?.enumerable;
  const empty = vm.runInContext('/(?:)/', context) as RegExp;
  const extensible = records.map(({ owner }) => Object.isExtensible(owner));
  return () =>
    records.every(
      ({ owner, prototype, keys, saved }, index) =>
        Object.getPrototypeOf(owner) === prototype &&
        Object.isExtensible(owner) === extensible[index] &&
        Reflect.ownKeys(owner).length === keys.length &&
        keys.every((key, at) => isSame(Object.getOwnPropertyDescriptor(owner, key), saved[at])),
    ) &&
    // `RegExp.$1` and its like remember the last match.
    empty.test('');
}

/** The build freezes every value that it keeps. The program is to see only the locks that it has put on itself. */
function trackLocks({ Object, Reflect }: typeof globalThis, onLock: (value: object) => void): void {
  const levels = ['preventExtensions', 'seal', 'freeze'] as const;
  const levelOf = (value: unknown): number =>
    hasIdentity(value) ? levels.indexOf(locks.get(value as object) as 'seal') : Infinity;
  intercept(Object, levels, (_self, [value], name) => {
    const level = name as 'seal';
    if (levelOf(value) >= levels.indexOf(level)) return;
    locks.set(value as object, level);
    onLock(value as object);
  });
  Object.isFrozen = (value) => levelOf(value) >= 2;
  Object.isSealed = (value) => levelOf(value) >= 1;
  Object.isExtensible = Reflect.isExtensible = (value: unknown) => levelOf(value) < 0;
}

function restrictDates(realm: typeof globalThis, refuse: Refuse): void {
  const { Date } = realm;
  const checkText = (text: unknown, name: string): void => {
    if (typeof text === 'string' && !ABSOLUTE_DATE.test(text)) refuse(`the date '${text}' ${ZONE}`, name);
  };
  intercept(Date, ['parse'], (_self, [text]) => checkText(String(text), 'parse'));
  realm.Date = Date.prototype.constructor = new Proxy(Date, {
    apply(target) {
      refuse(`\`Date()\` ${CLOCK}`, 'Date');
      return target();
    },
    construct(target, args: unknown[], newTarget) {
      if (args.length === 0) refuse(`\`new Date()\` ${CLOCK}`, 'Date');
      if (args.length > 1) refuse(`\`new Date(year, month)\` ${ZONE}`, 'Date');
      checkText(Array.isArray(args[0]) ? String(args[0]) : args[0], 'Date');
      return Reflect.construct(target, args, newTarget) as object;
    },
  });
}

/** These methods judge a value without touching it, so an opaque value could not object by itself. */
function guardCollections(realm: typeof globalThis, { known, checkLength }: Guards): void {
  const { Array } = realm;
  const testing = ['filter', 'find', 'findIndex', 'findLast', 'findLastIndex', 'some', 'every', 'flatMap'];
  intercept(Array.prototype, testing, (_self, args) => {
    const callback = args[0] as Method;
    if (typeof callback !== 'function') return;
    args[0] = function (this: unknown, ...given: unknown[]) {
      if (callback === realm.Boolean) known(given[0]);
      return known(callback.apply(this, given));
    };
  });
  intercept(Array.prototype, ['includes', 'indexOf', 'lastIndexOf', 'flat'], (self) => {
    checkLength((self as unknown[] | null)?.length);
    if (Array.isArray(self)) for (let index = 0; index < self.length; index++) known(self[index]);
  });
  intercept(Array, ['from'], (_self, [source]) =>
    checkLength((source as { length?: unknown } | null)?.length),
  );
  intercept(Array.prototype, ['fill', 'keys', 'entries'], (self) => checkLength((self as unknown[]).length));
}
