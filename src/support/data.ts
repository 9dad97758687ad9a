// Only data crosses between a build and a build module. The values may be of any realm.
import { types } from 'node:util';

export interface NoData {
  readonly kind: 'no data';
  /** The part at fault, as in `rows[0].run`. */
  readonly path: string;
  /** What that part is, as in "a function" or "an instance of URL". */
  readonly what: string;
}

export type Crossed = { readonly kind: 'data'; readonly value: unknown } | NoData;

/**
 * Copies a value, with its getters read. Structured cloning alone would strip an instance of its class in silence.
 * Values that are given the same `copies` go on sharing the objects that they shared. `inspect` sees each part first.
 */
export function toData(
  value: unknown,
  name: string,
  copies = new Map<object, unknown>(),
  inspect?: (part: unknown) => void,
): Crossed {
  const open = new Set<object>();
  let fault: NoData | undefined;
  const refuse = (path: string, what: string): void => void (fault ??= { kind: 'no data', path, what });

  function copy(part: unknown, path: string): unknown {
    inspect?.(part);
    if (typeof part === 'function' || typeof part === 'symbol') return refuse(path, `a ${typeof part}`);
    if (typeof part !== 'object' || part === null || fault) return part;
    if (open.has(part)) return refuse(path, 'an object that contains itself');
    if (copies.has(part)) return copies.get(part);
    open.add(part);
    const copied = copyObject(part, path);
    open.delete(part);
    if (!fault) copies.set(part, copied);
    return copied;
  }

  function copyObject(part: object, path: string): unknown {
    const className = classOf(part);
    const copyAll = (items: Iterable<unknown>): unknown[] =>
      [...items].map((item, index) => copy(item, `[...${path}][${index}]`));
    if (className === 'Date' && types.isDate(part)) return new Date(part.getTime());
    if (className === 'RegExp' && types.isRegExp(part)) return new RegExp(part.source, part.flags);
    if (className === 'Set' && types.isSet(part)) return new Set(copyAll(part));
    if (className === 'Map' && types.isMap(part)) return new Map(copyAll(part) as [unknown, unknown][]);
    if (className === 'Array' && Array.isArray(part)) {
      // Indices come first, so any other key shows at the end.
      const last = Object.keys(part).at(-1) ?? '0';
      if (!/^\d+$/.test(last)) return refuse(pathTo(path, last), 'a named property of an array');
      return Array.from(part, (item, index) => copy(item, `${path}[${index}]`));
    }
    if (types.isPromise(part)) return refuse(path, 'a promise that was not awaited');
    if (className !== undefined) return refuse(path, `an instance of ${className}`);
    const symbol = Object.getOwnPropertySymbols(part).find((key) => isEnumerable.call(part, key));
    if (symbol) return refuse(`${path}[${String(symbol)}]`, 'a property whose key is a symbol');
    return Object.fromEntries(
      Object.entries(part).map(([key, each]) => [key, copy(each, pathTo(path, key))]),
    );
  }

  const copied = copy(value, name);
  return fault ?? { kind: 'data', value: copied };
}

const isEnumerable = Object.prototype.propertyIsEnumerable;

/** Nothing for a plain object. Some parsers give theirs an empty prototype, which changes nothing. */
function classOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null;
  if (!prototype || types.isModuleNamespaceObject(value)) return undefined;
  const isRoot = Object.getPrototypeOf(prototype) === null;
  if (isRoot && Object.keys(prototype).length === 0) return undefined;
  const name = Object.hasOwn(prototype, 'constructor') && prototype.constructor?.name;
  return name || (value as Record<symbol, string>)[Symbol.toStringTag] || 'a class with no name';
}

function pathTo(path: string, key: string): string {
  return /^[a-z_$][\w$]*$/i.test(key) ? `${path}.${key}` : `${path}[${JSON.stringify(key)}]`;
}
