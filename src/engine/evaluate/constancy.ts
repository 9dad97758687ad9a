// Whether the object that a constant was given is still the same whenever the program reads it.
import { types } from 'node:util';
import type { SourceFile } from '../../support/errors.js';
import type { Mutation, ChangeFinder } from '../../effects/flow/changes.js';
import { isConfined } from '../../effects/flow/confinement.js';
import type { Place } from '../../effects/flow/graph.js';
import type { Exposure } from '../../effects/flow/source.js';
import { getOrCreate } from '../../support/maps.js';
import { USE_A_BUILD_MODULE } from '../../support/package.js';
import { ownerOf, type Binding } from '../../syntax/analysis.js';
import type { Codes } from './code.js';
import { isContainer, isData, isDeeplyFrozen, partlyKnown, partsOf } from './data.js';
import type { Frame, Unit } from './frame.js';
import { CHANGES_STATE, nameOfFile, Refusal } from './refusal.js';
import { shapeOf, sharedPartOf } from './shared-data.js';

/** The locals of one call of a function, which a closure that it made may keep. */
export interface Capture {
  readonly unit: Unit;
  readonly bindings: readonly Binding[];
  values(): unknown[];
}

export class Constancy {
  /** Whether some object could not be proved constant by its uses alone. */
  hasSearched = false;

  constructor(
    private readonly finder: ChangeFinder,
    private readonly codes: Codes,
    /** The frame of the file that is being built, from which messages name the others. */
    private readonly entry: () => Frame,
  ) {}

  /** Whether it is proved that nothing can change the object. */
  isCertain(object: object, exposure: Exposure): boolean {
    if (sharedPartOf(object)?.isNameless) return true;
    return (typeof object === 'object' && isDeeplyFrozen(object)) || isConfined(exposure, shapeOf(object));
  }

  /** The readable code that may change the object or a part of it. */
  changesOf(object: object, exposure: Exposure): Mutation[] {
    if (this.isCertain(object, exposure)) return [];
    this.hasSearched = true;
    return this.finder.find(exposure, shapeOf(object));
  }

  /**
   * The changes that a closure can make later to a local of the function that built the value:
   *
   *     const make = () => { const names = []; return { names, add: (name) => names.push(name) }; };
   */
  changesThroughClosures(value: unknown, captures: readonly Capture[]): Mutation[] {
    if (captures.length === 0 || isData(value)) return [];
    return captures.flatMap(({ unit, bindings, values }) =>
      values().flatMap((local, index) => {
        if (typeof local !== 'object' || local === null) return [];
        const binding = bindings[index] as Binding;
        const maker = ownerOf(unit.analysis, binding.declarations[0].node);
        const isLater = ({ node }: Mutation): boolean => ownerOf(unit.analysis, node) !== maker;
        return this.changesOf(local, unit.exposureOf(binding)).filter(isLater);
      }),
    );
  }

  /** A closure that keeps a changed object would read it past `conceal`, so nothing of that object is known. */
  widenForClosures(changes: readonly Mutation[], captures: readonly Capture[]): Mutation[] {
    const kept = new Set(changes.length > 0 ? captures.flatMap(({ values }) => values()) : []);
    return changes.map((change) =>
      change.objects.some((each) => kept.has(each))
        ? { ...change, key: undefined, keepsKeys: false }
        : change,
    );
  }

  refusalFor(
    name: string,
    { node, file, isGuess }: Place & Pick<Mutation, 'isGuess'>,
    home: SourceFile,
  ): Refusal {
    if (isGuess) {
      const reason = `\`${name}\` is handed to so much code that the build cannot tell whether any of it changes it. Wrap it and its parts in \`Object.freeze\`, or hand on a copy.`;
      return Object.assign(new Refusal(reason), { isChange: true });
    }
    const line = node.loc?.start.line;
    const where = file === home ? `on line ${line}` : `in ${nameOfFile(file.path, this.entry())}:${line}`;
    const remedy =
      'Give it its whole value where it is declared, and change only copies of it. Or ' + USE_A_BUILD_MODULE;
    return Object.assign(new Refusal(`\`${name}\` is mutated ${where}. ${remedy}`), { isChange: true });
  }

  /**
   * Hides what may change, in place, and leaves the rest readable: after `TABS[0].active = true`, each tab's `id` is
   * still known. Throws the refusal if that leaves nothing of the value.
   */
  conceal(value: unknown, changes: readonly Mutation[], refuse: (change: Mutation) => Refusal): unknown {
    if (changes.length === 0) return value;
    const byObject = new Map<unknown, Mutation[]>();
    for (const change of changes)
      for (const object of change.objects) getOrCreate(byObject, object, () => []).push(change);
    const done = new Map<unknown, unknown>();

    const visit = (object: unknown): unknown => {
      if (done.has(object) || typeof object !== 'object') return done.get(object) ?? object;
      done.set(object, object);
      const own = byObject.get(object) ?? [];
      const isFatal = ({ key, keepsKeys }: Mutation): boolean =>
        Array.isArray(object) ||
        (key === undefined ? !(keepsKeys && isContainer(object)) : hasSetter(object, key));
      let fatal = own.find(isFatal);
      for (const [key, part] of fatal ? [] : partsOf(object)) {
        const concealed = visit(part);
        if (concealed === part || (isContainer(object) && Reflect.set(object, key, concealed))) continue;
        fatal = changes[0];
      }
      const result = fatal
        ? this.codes.unknown(refuse(fatal))
        : own.length > 0
          ? withoutKeys(object as object, own, refuse)
          : object;
      done.set(object, result);
      return result;
    };
    if (typeof value === 'function') throw refuse(changes[0] as Mutation);
    return this.codes.known(visit(value));
  }
}

/** A setter may change any property. */
function hasSetter(object: object | null, key: string): boolean {
  if (!object) return false;
  return (
    types.isProxy(object) ||
    Object.getOwnPropertyDescriptor(object, key)?.set !== undefined ||
    hasSetter(Object.getPrototypeOf(object) as object | null, key)
  );
}

/** The object without the values that may change. Its keys are known if no change can add or remove one. */
function withoutKeys(
  object: object,
  changes: readonly Mutation[],
  refuse: (change: Mutation) => Refusal,
): object {
  const check = (matters: (change: Mutation) => boolean): void => {
    const change = changes.find(matters);
    if (change) throw refuse(change);
  };
  const isAbout = (key: string | symbol, change: Mutation): boolean => (change.key ?? key) === key;
  const changesKeys = ({ key, keepsKeys, isDeletion }: Mutation): boolean =>
    key === undefined ? !keepsKeys : Boolean(isDeletion) || !Object.hasOwn(object, key);
  const get = (key: string | symbol): unknown => {
    // A getter or a method may read what changes.
    const own = Object.getOwnPropertyDescriptor(object, key);
    const isField = own && 'value' in own && typeof own.value !== 'function';
    check((change) => !(isField || isContainer(object)) || isAbout(key, change));
    return Reflect.get(object, key) as unknown;
  };
  const checkKey = (key: string | symbol): void =>
    check((change) => isAbout(key, change) && changesKeys(change));
  // The object itself is about to be frozen, and a proxy of it would then have to show its values.
  const proxy = new Proxy(Object.create(Object.getPrototypeOf(object) as object | null) as object, {
    get: (_target, key) => get(key),
    has: (_target, key) => (checkKey(key), Reflect.has(object, key)),
    getOwnPropertyDescriptor(_target, key) {
      checkKey(key);
      const own = Object.getOwnPropertyDescriptor(object, key);
      return own && { get: () => get(key), enumerable: own.enumerable, configurable: true };
    },
    ownKeys: () => (check(changesKeys), Reflect.ownKeys(object)),
    set: refuseChange,
    defineProperty: refuseChange,
    deleteProperty: refuseChange,
  });
  partlyKnown.set(proxy, object);
  return proxy;
}

function refuseChange(): never {
  throw new Refusal(CHANGES_STATE);
}
