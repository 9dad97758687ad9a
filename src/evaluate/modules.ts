// Values from other files. A module is never run: only the declarations that are asked for are evaluated.
import path from 'node:path';
import type * as t from '@babel/types';
import { nearest } from '../case/nearest.js';
import { MacroError, messageOf, type SourceFile } from '../errors.js';
import { decode } from '../inputs/decode.js';
import { parseJson } from '../inputs/json.js';
import { isRelative, resolveImport } from '../inputs/resolve.js';
import { getOrCreate } from '../maps.js';
import { type Export, type Exports, nameOf, requiredBy } from '../syntax/exports.js';
import { isFunction, unwrap } from '../syntax/tree.js';
import { hasIdentity } from './data.js';
import type { Evaluation } from './evaluation.js';
import type { Frame, SourceCode, Variable } from './frame.js';
import { nameOfFile, Refusal } from './refusal.js';

export interface ModuleUnit {
  readonly root: Frame;
  /** The exports that are written out in the file. */
  readonly exports: Exports;
  /** The names that the file's macros export. */
  generatedExports(): Map<string, () => Variable>;
  /** Whether running the file does more than declare. `imports` answers for the files that it imports. */
  hasEffects(imports: (source: t.StringLiteral) => boolean): boolean;
}

export type OpenModule = (file: SourceFile) => ModuleUnit;

interface Script {
  readonly path: string;
  readonly unit: ModuleUnit;
  readonly exports: Exports;
}
type Module = Script | { readonly path: string; readonly json: unknown };
type Getter = () => unknown;

export class Modules {
  private readonly loaded = new Map<string, Module>();
  private readonly expressions = new Map<t.Node, unknown>();

  constructor(
    private readonly evaluator: Evaluation,
    private readonly open: OpenModule,
  ) {}

  /** The value of one specifier of an import. */
  imported(declaration: t.Node, specifier: t.Node, frame: Frame): unknown {
    if (declaration.type === 'ImportDeclaration') {
      const named = specifier.type === 'ImportSpecifier' && nameOf(specifier.imported);
      const name = named || (specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*');
      return this.valueOf(declaration.source, name, specifier, frame);
    }
    const { moduleReference } = declaration as t.TSImportEqualsDeclaration;
    if (moduleReference.type === 'TSExternalModuleReference')
      return this.whole(moduleReference.expression, frame);
    throw new Refusal('an alias of a namespace is not evaluated. Use a plain constant.').at(
      declaration,
      frame,
    );
  }

  require(call: t.CallExpression, frame: Frame): unknown {
    const source = requiredBy(call) as t.StringLiteral;
    const value = this.whole(source, frame);
    if (this.hasEffects(source, frame)) {
      this.evaluator.epoch.effects.push({
        kind: 'source',
        node: call,
        frame,
        isStable: false,
        isRequired: true,
      });
    }
    return value;
  }

  /** Whether importing the file may do more than declare. For a file that we cannot read, it may. */
  hasEffects(source: t.StringLiteral, frame: Frame, seen = new Set<Module>()): boolean {
    try {
      const module = this.load(source, frame);
      if ('json' in module || seen.has(module)) return false;
      seen.add(module);
      return module.unit.hasEffects((next) => this.hasEffects(next, module.unit.root, seen));
    } catch (thrown) {
      if (thrown instanceof Refusal) return true;
      throw thrown;
    }
  }

  private load(source: t.StringLiteral, frame: Frame): Module {
    const specifier = source.value;
    const refusal = (reason: string): Refusal => new Refusal(reason).at(source, frame);
    const importer = frame.unit.file.path;
    if (!importer)
      throw refusal(`'${specifier}' cannot be found from a file with no name. Give Babel a \`filename\`.`);
    const file = resolveImport(specifier, path.resolve(importer), this.evaluator.inputs);
    if (!file && isRelative(specifier)) throw refusal(`there is no file '${specifier}'. Check the path.`);
    if (!file) {
      throw refusal(
        `'${specifier}' is neither a relative path nor the JSON of an installed package. ` +
          'Import the data by a relative path.',
      );
    }
    const name = isRelative(specifier) ? nameOfFile(file, frame) : specifier;
    if (!/\.(json|[cm]?[jt]s|[jt]sx)$/.test(file)) {
      throw refusal(`${name} is not JSON, JavaScript or TypeScript. Keep the data in one of those.`);
    }
    return getOrCreate(this.loaded, file, () => {
      try {
        return this.read(file);
      } catch (thrown) {
        if (!(thrown instanceof MacroError)) throw refusal(`${name} cannot be read: ${messageOf(thrown)}`);
        throw refusal(`${name}:${thrown.line}:${thrown.column} has an error. ${thrown.reason}`);
      }
    });
  }

  private read(path: string): Module {
    const text = decode(this.evaluator.inputs.read(path));
    if (text === undefined) throw new Error('it is neither UTF-8 nor UTF-16. Save it as UTF-8.');
    if (path.endsWith('.json')) {
      const json = parseJson({ path, text }, this.evaluator.realm.globals.JSON);
      this.evaluator.seal(json);
      return { path, json };
    }
    const unit = this.open({ path, text });
    return { path, unit, exports: unit.exports };
  }

  /** What `require` gives. */
  private whole(source: t.StringLiteral, frame: Frame): unknown {
    const module = this.load(source, frame);
    if ('json' in module) return module.json;
    const { whole, named } = module.exports;
    const isLazy = !whole || (unwrap(whole).type === 'ObjectExpression' && named.size > 0);
    return isLazy ? this.namespace(module, source, frame) : this.expression(whole, module.unit);
  }

  private valueOf(
    source: t.StringLiteral,
    name: string,
    at: t.Node,
    frame: Frame,
    seen = new Set<string>(),
  ): unknown {
    const module = this.load(source, frame);
    if (name === '*') return this.namespace(module, source, frame);
    const file = isRelative(source.value) ? nameOfFile(module.path, frame) : source.value;
    if (seen.has(`${name} ${module.path}`)) {
      throw new Refusal(`\`${name}\` is re-exported in a cycle through ${file}. Declare it in one file.`).at(
        at,
        frame,
      );
    }
    seen.add(`${name} ${module.path}`);
    if (
      name === 'default' &&
      !('json' in module) &&
      module.exports.isCommonJs &&
      !module.exports.named.has(name)
    ) {
      return this.whole(source, frame);
    }
    return this.inModule(module, source, frame, () => {
      const getter = this.find(module, name, seen);
      if (getter) return getter();
      const suggestion = nearest(name, this.names(module));
      const remedy = suggestion ? `Did you mean \`${suggestion}\`?` : 'Export it there.';
      throw new Refusal(`${file} does not export \`${name}\`. ${remedy}`).at(at, frame);
    });
  }

  /** An error in the other file's macros shows where that file is imported. */
  private inModule<T>(module: Module, source: t.Node, frame: Frame, task: () => T): T {
    try {
      return task();
    } catch (thrown) {
      if (!(thrown instanceof MacroError) || thrown.file !== module.path) throw thrown;
      const where = `${nameOfFile(module.path, frame)}:${thrown.line}:${thrown.column}`;
      throw new Refusal(`${where} has an error. ${thrown.reason}`).at(source, frame);
    }
  }

  private find(
    module: Module,
    name: string,
    seen: Set<string>,
    visited = new Set<Module>(),
  ): Getter | undefined {
    if ('json' in module) {
      const json = Object(module.json) as Record<string, unknown>;
      return name === 'default'
        ? () => module.json
        : Object.hasOwn(json, name)
          ? () => json[name]
          : undefined;
    }
    if (visited.has(module)) return undefined;
    visited.add(module);
    const { unit, exports } = module;
    const entry = exports.named.get(name);
    if (entry) return () => this.entry(entry, unit, seen);
    const generated = unit.generatedExports().get(name);
    if (generated) return () => this.evaluator.variables.valueOf(generated());
    if (exports.whole) {
      const whole = Object(this.expression(exports.whole, unit)) as Record<string, unknown>;
      return name in whole ? () => whole[name] : undefined;
    }
    for (const other of name === 'default' ? [] : this.starsOf(module)) {
      const getter = this.find(other, name, seen, visited);
      if (getter) return getter;
    }
    return undefined;
  }

  /** The modules behind `export *`, loaded one by one. Packages are closed to us. */
  private *starsOf({ exports, unit }: Script): Iterable<Module> {
    for (const source of exports.stars) if (isRelative(source.value)) yield this.load(source, unit.root);
  }

  private entry(entry: Export, unit: ModuleUnit, seen: Set<string>): unknown {
    if (entry.kind === 'local') return this.expression(entry.node, unit);
    return this.valueOf(entry.source, entry.name, entry.source, unit.root, seen);
  }

  private expression(node: t.Node, { root }: ModuleUnit): unknown {
    const { evaluator } = this;
    if (node.type === 'Identifier') return evaluator.variables.read(node, root, false);
    if (this.expressions.has(node)) return this.expressions.get(node);
    const effects: SourceCode[] = [];
    const value = isFunction(unwrap(node))
      ? evaluator.variables.lazyFunction(node, root, 'default')
      : evaluator.evaluate(node, root, 'list', effects);
    evaluator.seal(value);
    this.expressions.set(node, value);
    return value;
  }

  private names(module: Module, visited = new Set<Module>()): string[] {
    if ('json' in module)
      return ['default', ...(Array.isArray(module.json) ? [] : Object.keys(Object(module.json) as object))];
    if (visited.has(module)) return [];
    visited.add(module);
    const forwarded = [...this.starsOf(module)].flatMap((other) => this.names(other, visited));
    const own = [...module.exports.named.keys(), ...module.unit.generatedExports().keys()];
    return [...new Set([...own, ...forwarded.filter((name) => name !== 'default')])];
  }

  /** An object whose properties are evaluated as they are read. Even their names are listed only on demand. */
  private namespace(module: Module, source: t.StringLiteral, frame: Frame): object {
    const { codes } = this.evaluator;
    const inModule = <T>(task: () => T): T => this.inModule(module, source, frame, task);
    const has = (name: string | symbol): name is string =>
      typeof name === 'string' && inModule(() => this.find(module, name, new Set())) !== undefined;
    const get = (key: string): unknown => {
      const value = this.valueOf(source, key, source, frame);
      const object = hasIdentity(value) && codes.of(namespace, frame);
      if (object) {
        codes.add(value, { kind: 'member', object, key });
        codes.adopt(value, { kind: 'member', object, key }, frame);
      }
      return value;
    };
    const namespace: object = new Proxy(Object.create(null) as object, {
      get: (_target, key) => (typeof key === 'string' && key !== 'toJSON' ? get(key) : undefined),
      has: (_target, key) => has(key),
      ownKeys() {
        const names = inModule(() => listNames());
        return 'json' in module || !module.exports.isCommonJs ? names.sort() : names;
      },
      getOwnPropertyDescriptor: (_target, key) =>
        has(key) ? { get: () => get(key), enumerable: true, configurable: true } : undefined,
      set: () => false,
    });
    const listNames = (): string[] => {
      const closed =
        'json' in module ? undefined : module.exports.stars.find(({ value }) => !isRelative(value));
      if (!closed) return this.names(module);
      throw new Refusal(
        `the exports of '${closed.value}' cannot be listed. Import what you need by name.`,
      ).at(source, frame);
    };
    return namespace;
  }
}
