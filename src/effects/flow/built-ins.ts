// The built-ins that are known to leave their object alone, and what each gives. Any other method of a collection,
// and any other function of `Object` or `Reflect`, is taken to change it.

export type Gives =
  /** A primitive, or something new that holds none of the object's parts. */
  | 'nothing'
  /** The object itself. */
  | 'same'
  /** One of its parts. */
  | 'part'
  /** A new collection of its parts and of the other arguments. */
  | 'parts'
  /** The same, one level down. */
  | 'flat'
  /** A new collection of small ones, each with one of its parts. */
  | 'pairs'
  /** A new collection of what the callback gives. */
  | 'results'
  /** What the callback gives last. */
  | 'reduction';

function table(rows: Partial<Record<Gives, string>>): ReadonlyMap<string, Gives> {
  const entries = Object.entries(rows) as [Gives, string][];
  return new Map(
    entries.flatMap(([gives, names]) => names.split(/\s+/).map((name) => [name, gives] as const)),
  );
}

const METHODS = table({
  nothing: `includes indexOf lastIndexOf join has every some findIndex findLastIndex forEach test exec toString
    toLocaleString toJSON toISOString hasOwnProperty propertyIsEnumerable isSubsetOf isSupersetOf isDisjointFrom`,
  same: 'valueOf subarray',
  part: 'at find findLast get deref',
  parts: 'filter slice toSorted toReversed toSpliced with keys values',
  flat: 'concat flat union intersection difference symmetricDifference',
  pairs: 'entries',
  results: 'map flatMap',
  reduction: 'reduce reduceRight',
});

const FUNCTIONS = table({
  nothing: `Object.keys Object.getOwnPropertyNames Object.hasOwn Object.is Object.isFrozen Object.isSealed
    Object.isExtensible Object.getOwnPropertySymbols Object.getPrototypeOf Reflect.getPrototypeOf Reflect.isExtensible
    Reflect.has Reflect.ownKeys Array.isArray JSON.stringify String Number Boolean structuredClone`,
  same: 'Object Object.freeze Object.seal Object.preventExtensions Promise.resolve',
  part: 'Reflect.get',
  parts: `Object.values Object.getOwnPropertyDescriptor Reflect.getOwnPropertyDescriptor Array.from Set WeakSet
    Promise.all Iterator.from`,
  flat: 'Object.fromEntries Map WeakMap',
  pairs: 'Object.entries Object.getOwnPropertyDescriptors Object.groupBy Map.groupBy',
});

/** Those of the other methods that an object of an unknown kind is taken to have as a collection does. */
const CHANGING_METHODS = new Set(
  'push unshift splice fill add set pop shift sort reverse copyWithin delete clear next'.split(' '),
);

/** The methods that the language calls by itself, besides those whose key is a symbol. */
export const CONVERSIONS: ReadonlySet<string> = new Set(['toString', 'toLocaleString', 'valueOf', 'toJSON']);

/** The name of a method that is called by a computed key. */
export const ANY_METHOD = '[]';

/** Stands for making a typed array or a `DataView` over a buffer, which that can then change. */
export const VIEWING = '@@view';

export function methodGives(name: string): Gives | undefined {
  return METHODS.get(name) ?? (/^get(UTC\w+|Time)$/.test(name) ? 'nothing' : undefined);
}

/** `path` is such as `Object.keys`. */
export function functionGives(path: string): Gives | undefined {
  return FUNCTIONS.get(path);
}

export function isChangingMethod(name: string): boolean {
  return CHANGING_METHODS.has(name);
}

/** Whether an object of an unknown kind may well be a collection that has the method. */
export function isCollectionMethod(name: string): boolean {
  return METHODS.has(name) || CHANGING_METHODS.has(name);
}

/** Whether the method's first argument, if it is a function, is called with the parts. */
export function takesCallback(name: string): boolean {
  return /^(every|some|find|forEach|filter|map|flatMap|reduce|sort|toSorted)/.test(name);
}
