import { nearest } from './nearest.js';

/** Unlike `typeof`, tells arrays and `null` from objects. Unlike `instanceof`, works across realms. */
const typeOf = (value: unknown) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

/** Throws unless `value` has this type. `what` names the value in the message. */
export function check(what: string, value: unknown, type: string): void {
  if (typeOf(value) !== type)
    throw new TypeError(`Expected ${what} to be of type ${type}, got ${typeOf(value)}.`);
}

/** Throws unless `value` is a string with something in it. */
export function filled(what: string, value: string): string {
  check(what, value, 'string');
  if (!value) throw new RangeError(`Expected ${what} not to be empty.`);
  return value;
}

/** The table's own entry for `name`, or an error that suggests the nearest one. */
export function lookUp<T>(what: string, name: string, table: Readonly<Record<string, T>>): T {
  check(what, name, 'string');
  if (Object.hasOwn(table, name)) return table[name]!;
  throw new RangeError(
    `Unknown ${what} '${name.slice(0, 100)}'. Did you mean '${nearest(name, Object.keys(table))}'?`,
  );
}
