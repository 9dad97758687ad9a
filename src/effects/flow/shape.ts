import { types } from 'node:util';
import { getOrCreate } from '../../support/maps.js';
import { ANY_METHOD, CONVERSIONS, VIEWING } from './built-ins.js';

/** Deeper than this, the parts of a value are no longer told apart. Data can be cyclic. */
const MAX_DEPTH = 8;

/**
 * The objects that are at one place in a build-time value, such as all the `options` of a list's items. The real
 * objects tell what the source cannot: which reads give a primitive, and which methods are built-in.
 */
export class Shape {
  private readonly parts = new Map<string | undefined, Shape | undefined>();

  private readonly builtIns = new Map<string, boolean>();
  private implicit: { readonly shape: Shape | undefined } | undefined;

  private constructor(
    readonly objects: readonly object[],
    private readonly depth: number,
    /** Set for the inside of `objects`, where we cannot look: the entries of a `Map`, or a private field. */
    readonly isInside = false,
  ) {}

  static of(object: object): Shape {
    return new Shape([object], 0);
  }

  /** The objects under a key, or under any key. Nothing, if there are only primitives and functions. */
  part(key?: string): Shape | undefined {
    if (this.isInside) return this;
    if (!this.parts.has(key)) this.parts.set(key, this.findPart(key));
    return this.parts.get(key);
  }

  /** Whether calling the method of that name may run one of the language's own on a collection. */
  hasBuiltIn(name: string): boolean {
    return getOrCreate(this.builtIns, name, () => this.findBuiltIn(name));
  }

  /** Whether one of the objects is a pattern that remembers where it matched last. */
  hasLastIndex(): boolean {
    return (
      this.hasBuiltIn('exec') &&
      this.objects.some((each) => types.isRegExp(each) && (each.global || each.sticky))
    );
  }

  private findBuiltIn(name: string): boolean {
    if (name === VIEWING)
      return this.objects.some(this.isInside ? ArrayBuffer.isView : types.isAnyArrayBuffer);
    // `steps[i]()` calls an item, if there are functions among them.
    const holdsFunction = (object: object): boolean =>
      Object.values(object).some((part) => typeof part === 'function');
    if (name === ANY_METHOD)
      return this.objects.some((object) => isCollection(object) && !holdsFunction(object));
    if (this.isInside)
      return [Array, Map, Set].some(({ prototype }) => name in prototype && name !== 'length');
    return this.objects.some(
      (object) => isCollection(object) && !Object.hasOwn(object, name) && hasMethod(object, name),
    );
  }

  /** The objects here and below that have code of the program's which runs with no call, as a getter does. */
  withImplicitCode(): Shape | undefined {
    if (this.implicit) return this.implicit.shape;
    const below = this.isInside ? undefined : this.part()?.withImplicitCode();
    const objects = [...this.objects.filter(hasImplicitCode), ...(below?.objects ?? [])];
    return (this.implicit = { shape: objects.length > 0 ? new Shape(objects, this.depth) : undefined }).shape;
  }

  private findPart(key: string | undefined): Shape | undefined {
    const hiding = this.objects.filter((object) => this.depth >= MAX_DEPTH || hides(object, key));
    if (hiding.length > 0) return new Shape(this.objects, this.depth, true);
    const parts = new Set<object>();
    for (const object of this.objects) {
      for (const name of key === undefined ? Object.keys(object) : [key]) {
        // A field with a getter is computed on demand, and gives a primitive.
        const part: unknown = Object.getOwnPropertyDescriptor(object, name)?.value;
        if (typeof part === 'object' && part !== null && !types.isProxy(part)) parts.add(part);
      }
    }
    return parts.size > 0 ? new Shape([...parts], this.depth + 1) : undefined;
  }
}

function isCollection(object: object): boolean {
  const tag = types.isProxy(object) ? '' : Object.prototype.toString.call(object);
  return /Array\]|Map|Set|Date|RegExp|Iterator|Generator|View/.test(tag);
}

function hasImplicitCode(object: object): boolean {
  if (typeof object === 'function' || types.isProxy(object)) return false;
  const prototype = Object.getPrototypeOf(object) as object | null;
  // What inherits from nothing is `Object.prototype`, or a mere table.
  if (!prototype || isCollection(object)) return false;
  const isImplicit = (key: string | symbol): boolean => {
    const { get, value } = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
    const code: unknown = get ?? ((typeof key === 'symbol' || CONVERSIONS.has(key)) && value);
    // The program's functions are of another realm than ours, such as the getter of a file's `text`.
    return typeof code === 'function' && !(get instanceof Function);
  };
  return Reflect.ownKeys(object).some(isImplicit) || hasImplicitCode(prototype);
}

function hasMethod(object: object, name: string): boolean {
  let owner = Object.getPrototypeOf(object) as object | null;
  while (owner && !Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner) as object | null;
  return owner !== null && typeof Object.getOwnPropertyDescriptor(owner, name)?.value === 'function';
}

/** Whether reading the key may give an object that is not among the own properties. */
function hides(object: object, key: string | undefined): boolean {
  if (types.isProxy(object)) return true;
  if (types.isMap(object) || types.isSet(object)) {
    return (
      key === undefined &&
      [...(object as Map<unknown, unknown>).entries()].flat().some((each) => Object(each) === each)
    );
  }
  if (isCollection(object)) return key === 'buffer' && ArrayBuffer.isView(object);
  const prototype = Object.getPrototypeOf(object) as object | null;
  const isPlain = typeof object === 'object' && (!prototype || Object.getPrototypeOf(prototype) === null);
  if (isPlain) return false;
  return key === undefined || key === 'prototype' || !(Object.hasOwn(object, key) || hasMethod(object, key));
}
