import { nearest } from './nearest.js';

/** Unlike `typeof`, tells arrays and `null` from objects. Unlike `instanceof`, works across realms. */
const typeOf = (value: unknown) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

export const isObject = (value: unknown): value is object => typeOf(value) === 'object';

/** The value, or an error if it is not of this type. `what` names it in the message. */
export function check<T>(what: string, value: T, type = 'string'): T {
  if (typeOf(value) === type) return value;
  throw new TypeError(`Expected ${what} to be of type ${type}, got ${typeOf(value)}.`);
}

/** The value, or an error if it is not a string with something in it. */
export function filled(what: string, value: string): string {
  if (check(what, value)) return value;
  throw new RangeError(`Expected ${what} to be non-empty.`);
}

/** The table's own entry for `name`, or an error that suggests the nearest one. */
export function lookUp<T>(what: string, name: string, table: Readonly<Record<string, T>>): T {
  if (Object.hasOwn(table, check(what, name))) return table[name]!;
  throw new RangeError(
    `Unknown ${what} '${name.slice(0, 100)}'. Did you mean '${nearest(name, Object.keys(table))}'?`,
  );
}
