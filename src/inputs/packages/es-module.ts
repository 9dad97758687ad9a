// Links and runs an ES module that `compile` has made into a function.
import vm from 'node:vm';
import { getOrCreate } from '../../support/maps.js';
import type { CompiledModule, ForeignExport } from './compile.js';

type LiveBinding = () => unknown;

/** A module of either format, as other modules see it. */
export interface Instance {
  /** Runs it, unless it has run or is running. */
  run(): void;
  /** What `require` gives. */
  required(): unknown;
  /** `seen` has the modules that were already asked, which ends a cycle of re-exports. */
  names(seen?: Set<Instance>): string[];
  find(name: string, seen?: Set<Instance>): LiveBinding | undefined;
}

export class NeedsAwait extends Error {}

const namespaces = new WeakMap<Instance, object>();

function namespaceOf(instance: Instance): object {
  return getOrCreate(namespaces, instance, () => createNamespace(instance));
}

function createNamespace(instance: Instance): object {
  const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } }) as object;
  for (const name of instance.names().sort()) {
    const get = instance.find(name);
    if (get) Object.defineProperty(namespace, name, { get, enumerable: true });
  }
  return Object.preventExtensions(namespace);
}

export class EsModule implements Instance {
  private readonly body: Iterator<unknown>;
  private readonly locals: ReadonlyMap<string, LiveBinding>;
  private readonly dependencies = new Map<string, Instance>();
  private hasStarted = false;
  private failure: { thrown: unknown } | undefined;

  constructor(
    private readonly compiled: CompiledModule,
    context: vm.Context,
    meta: object,
    private readonly open: (specifier: string) => Instance,
  ) {
    if (!compiled.start) throw new NeedsAwait('An ES module with top-level `await` cannot be required.');
    const imports = Object.create(null) as object;
    for (const [local, link] of compiled.imports) {
      let getter: LiveBinding | undefined;
      Object.defineProperty(imports, local, { get: () => (getter ??= this.follow(link))() });
    }
    this.body = compiled.start(context)(imports, meta);
    this.locals = new Map(this.body.next().value as [string, LiveBinding][]);
  }

  run(): void {
    if (this.failure) throw this.failure.thrown;
    if (this.hasStarted) return;
    this.hasStarted = true;
    try {
      for (const source of this.compiled.sources) this.dependency(source).run();
      for (const link of this.compiled.imports.values()) this.follow(link);
      this.body.next();
    } catch (thrown) {
      this.failure = { thrown };
      throw thrown;
    }
  }

  namespace(): object {
    return namespaceOf(this);
  }

  required(): unknown {
    const whole = this.find('module.exports');
    if (whole) return whole();
    if (!this.find('default')) return this.namespace();
    // By this mark, compiled CommonJS takes `default` for the default export.
    const descriptors = Object.getOwnPropertyDescriptors(this.namespace());
    return Object.create(null, { __esModule: { value: true, enumerable: true }, ...descriptors });
  }

  names(seen = new Set<Instance>()): string[] {
    if (seen.has(this)) return [];
    seen.add(this);
    const forwarded = this.compiled.stars.flatMap((source) => this.dependency(source).names(seen));
    const own = [...this.locals.keys(), ...this.compiled.reexports.keys()];
    return [...new Set([...own, ...forwarded.filter((name) => name !== 'default')])];
  }

  find(name: string, seen = new Set<Instance>()): LiveBinding | undefined {
    const link = this.compiled.reexports.get(name);
    const own = link ? this.follow(link) : this.locals.get(name);
    if (own || name === 'default' || seen.has(this)) return own;
    seen.add(this);
    for (const source of this.compiled.stars) {
      const getter = this.dependency(source).find(name, seen);
      if (getter) return getter;
    }
    return undefined;
  }

  private follow({ source, name }: ForeignExport): LiveBinding {
    const dependency = this.dependency(source);
    const getter = name === undefined ? () => namespaceOf(dependency) : dependency.find(name);
    if (!getter) throw new SyntaxError(`'${source}' does not export \`${name}\`.`);
    return getter;
  }

  private dependency(source: string): Instance {
    return getOrCreate(this.dependencies, source, () => this.open(source));
  }
}
