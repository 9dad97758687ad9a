// Takes from a realm whatever would make one build differ from another. This is no security sandbox.
import { hasIdentity, locks } from './data.js';
import { CHANGES_STATE, Refusal } from './refusal.js';

export interface Guards {
  /** Refuses an opaque value for a run-time value. */
  known<T>(value: T): T;
  /** Refuses a length that would exhaust the memory. */
  checkLength(length: unknown): void;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

const CLOCK = 'reads the clock. Write the date down, or pass it in with `env`.';
const LOCALE = 'depends on the locale. Use a method that does not, such as `toUpperCase` or `<`.';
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

function refuse(target: object, names: readonly string[], reason: string, owner = ''): void {
  intercept(target, names, (_self, _args, name) => {
    throw new Refusal(`\`${owner}${name}()\` ${reason}`, name);
  });
}

export function restrictBuiltIns(realm: typeof globalThis, guards: Guards): void {
  refuse(realm.Math, ['random'], 'gives randomness. For a unique name, use `gensym`.', 'Math.');
  refuse(realm.Function.prototype, ['toString'], 'of a function depends on the compiler. Use its `name`.');
  refuse(realm.String.prototype, ['localeCompare', 'toLocaleLowerCase', 'toLocaleUpperCase'], LOCALE);
  const typedArray = Object.getPrototypeOf(realm.Int8Array) as { prototype: object };
  for (const { prototype } of [realm.Number, realm.BigInt, realm.Array, realm.Date, typedArray]) {
    refuse(prototype, ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'], LOCALE);
  }
  realm.Error.stackTraceLimit = 0; // A stack holds paths of this machine.
  restrictDates(realm);
  trackLocks(realm);
  guardCollections(realm, guards);
}

/** The build freezes every value that it keeps. The program is to see only the locks that it has put on itself. */
function trackLocks({ Object, Reflect }: typeof globalThis): void {
  const levels = ['preventExtensions', 'seal', 'freeze'] as const;
  const levelOf = (value: unknown): number =>
    hasIdentity(value) ? levels.indexOf(locks.get(value as object) as 'seal') : Infinity;
  intercept(Object, levels, (_self, [value], name) => {
    const level = name as 'seal';
    if (levelOf(value) < levels.indexOf(level)) locks.set(value as object, level);
  });
  Object.isFrozen = (value) => levelOf(value) >= 2;
  Object.isSealed = (value) => levelOf(value) >= 1;
  Object.isExtensible = Reflect.isExtensible = (value: unknown) => levelOf(value) < 0;
}

function restrictDates(realm: typeof globalThis): void {
  const { Date } = realm;
  const checkText = (text: unknown, name: string): void => {
    if (typeof text !== 'string' || ABSOLUTE_DATE.test(text)) return;
    throw new Refusal(`the date '${text}' ${ZONE}`, name);
  };
  const zoned = Object.getOwnPropertyNames(Date.prototype).filter((name) => ZONED_METHOD.test(name));
  refuse(Date.prototype, zoned, ZONE);
  refuse(Date, ['now'], CLOCK, 'Date.');
  intercept(Date, ['parse'], (_self, [text]) => checkText(String(text), 'parse'));
  realm.Date = Date.prototype.constructor = new Proxy(Date, {
    apply() {
      throw new Refusal(`\`Date()\` ${CLOCK}`, 'Date');
    },
    construct(target, args: unknown[], newTarget) {
      if (args.length === 0) throw new Refusal(`\`new Date()\` ${CLOCK}`, 'Date');
      if (args.length > 1) throw new Refusal(`\`new Date(year, month)\` ${ZONE}`, 'Date');
      checkText(Array.isArray(args[0]) ? String(args[0]) : args[0], 'Date');
      return Reflect.construct(target, args, newTarget) as object;
    },
  });
}

/** These methods judge a value without touching it, so an opaque value could not object by itself. */
function guardCollections(realm: typeof globalThis, { known, checkLength }: Guards): void {
  const { Array, Map, Set, WeakMap, WeakSet } = realm;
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
  for (const { prototype } of [Map, Set, WeakMap, WeakSet]) {
    intercept(prototype, ['set', 'add', 'delete', 'clear'], (self, _args, name) => {
      if (Object.isFrozen(self)) throw new Refusal(CHANGES_STATE, name);
    });
  }
  intercept(Array, ['from'], (_self, [source]) =>
    checkLength((source as { length?: unknown } | null)?.length),
  );
  intercept(Array.prototype, ['fill', 'keys', 'entries'], (self) => checkLength((self as unknown[]).length));
}
