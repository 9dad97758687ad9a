// Values from other files. A module is never run: only the declarations that are asked for are evaluated.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as t from '@babel/types';
import { nearest } from '../case/nearest.js';
import { MacroError, messageOf, type SourceFile } from '../errors.js';
import type { FlowSource } from '../flow/source.js';
import { decode } from '../inputs/decode.js';
import { parseJson } from '../inputs/json.js';
import { isRelative, resolveImport } from '../inputs/resolve.js';
import { getOrCreate } from '../maps.js';
import { type Export, type Exports, nameOf, requiredBy } from '../syntax/exports.js';
import { staticKey, unwrap } from '../syntax/tree.js';
import { hasIdentity } from './data.js';
import type { Evaluation } from './evaluation.js';
import type { Frame, Variable } from './frame.js';
import { nameOfFile, Refusal } from './refusal.js';

export interface ModuleUnit {
  readonly root: Frame;
  /** The exports that are written out in the file. */
  readonly exports: Exports;
  /** The names that the file's macros declare and export. Generated re-exports are added to `exports`. */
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

const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/;

export class Modules {
  private readonly loaded = new Map<string, Module>();
  private readonly jsonValues = new Map<string, unknown>();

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
      this.evaluator.epoch.request.effects.push({
        kind: 'source',
        node: call,
        frame,
        isStable: false,
        isRequired: true,
      });
    }
    return value;
  }

  ownExport(access: t.MemberExpression, frame: Frame): unknown {
    const module = this.loaded.get(frame.unit.file.path ?? '');
    const name = staticKey(access.property, access.computed);
    const getter = module && name !== undefined && this.find(module, name, frame);
    if (getter) return getter();
    throw new Refusal('this reads `exports`, which is filled at run time. Use a constant of the file.').at(
      access,
      frame,
    );
  }

  /** The root frame of the file that has the types of an import. */
  typesOf(source: t.StringLiteral, frame: Frame): Frame {
    const { value } = source;
    const declarations = `${value.replace(/\.[cm]?js$/, '')}.d.ts`;
    const isDeclared =
      !this.resolves(value, frame) || /\.[cm]?js$/.test(this.resolves(value, frame) as string);
    const module = this.load(
      isDeclared && this.resolves(declarations, frame) ? { ...source, value: declarations } : source,
      frame,
    );
    if ('unit' in module) return module.unit.root;
    throw new Refusal('JSON declares no types. Use `Object.keys` on its value.').at(source, frame);
  }

  private resolves(specifier: string, { unit: { file } }: Frame): string | undefined {
    return file.path && resolveImport(specifier, path.resolve(file.path), this.evaluator.inputs);
  }

  /** A project file, for the search for changes. Nothing, if it is no script or cannot be read. */
  sourceOf(file: string): FlowSource | undefined {
    try {
      const module = SCRIPT.test(file) ? getOrCreate(this.loaded, file, () => this.read(file)) : undefined;
      return module && 'unit' in module ? module.unit.root.unit : undefined;
    } catch {
      return undefined;
    }
  }

  /** Whether importing the file may do more than declare. For a file that we cannot read, it may. */
  hasEffects(source: t.StringLiteral, frame: Frame, seen = new Set<Module>()): boolean {
    if (isBuiltin(source.value)) return false;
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
    if (!SCRIPT.test(file) && !file.endsWith('.json')) {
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
      return { path, json: parseJson({ path, text }, this.evaluator.realm.globals.JSON) };
    }
    const unit = this.open({ path, text });
    return { path, unit, exports: unit.exports };
  }

  /** The content of a JSON file, as far as none of its importers may change it. */
  private jsonOf({ path: file, json }: { path: string; json: unknown }, frame: Frame): unknown {
    if (typeof json !== 'object' || json === null) return json;
    const { constancy } = this.evaluator;
    return getOrCreate(this.jsonValues, file, () => {
      const changes = constancy.changesOf(json, { nodes: [], exported: { path: file, name: '' } });
      const value = constancy.conceal(json, changes, (change) =>
        constancy.refusalFor(path.basename(file), change, frame.unit.file),
      );
      this.evaluator.seal(value);
      return value;
    });
  }

  /** What `require` gives. */
  private whole(source: t.StringLiteral, frame: Frame): unknown {
    const module = this.load(source, frame);
    if ('json' in module) return this.jsonOf(module, frame);
    this.checkPlain(module);
    const { whole, named } = module.exports;
    const isLazy = !whole || (unwrap(whole).type === 'ObjectExpression' && named.size > 0);
    return isLazy
      ? this.namespace(module, source, frame)
      : this.expression(whole, module.unit, 'module.exports');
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
      !(module.exports.named.has('__esModule') && !isNativeModule(frame))
    ) {
      return this.whole(source, frame);
    }
    return this.inModule(module, source, frame, () => {
      const getter = this.find(module, name, frame, seen);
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
    frame: Frame,
    seen = new Set<string>(),
    visited = new Set<Module>(),
  ): Getter | undefined {
    if ('json' in module) {
      const json = (): Record<string, unknown> => this.jsonOf(module, frame) as Record<string, unknown>;
      if (name === 'default') return json;
      return Object.hasOwn(Object(module.json) as object, name) ? () => json()[name] : undefined;
    }
    this.checkPlain(module);
    if (visited.has(module)) return undefined;
    visited.add(module);
    const { unit, exports } = module;
    const generated = exports.named.has(name) ? undefined : unit.generatedExports().get(name);
    const entry = exports.named.get(name);
    if (entry) return () => this.entry(entry, name, unit, seen);
    if (generated) return () => this.evaluator.variables.valueOf(generated());
    if (exports.whole) {
      const whole = Object(this.expression(exports.whole, unit, 'module.exports')) as Record<string, unknown>;
      return name in whole ? () => whole[name] : undefined;
    }
    for (const other of name === 'default' ? [] : this.starsOf(module)) {
      const getter = this.find(other, name, frame, seen, visited);
      if (getter) return getter;
    }
    return undefined;
  }

  /** The modules behind `export *`, loaded one by one. Packages are closed to us. */
  private *starsOf({ exports, unit }: Script): Iterable<Module> {
    for (const source of exports.stars) if (isRelative(source.value)) yield this.load(source, unit.root);
  }

  private checkPlain({ exports: { obscuredAt }, unit }: Script): void {
    if (!obscuredAt) return;
    throw new Refusal(
      'only running the file can tell what it exports. Set each export once, at the top level.',
    ).at(obscuredAt, unit.root);
  }

  private entry(entry: Export, name: string, unit: ModuleUnit, seen: Set<string>): unknown {
    if (entry.kind === 'local') return this.expression(entry.node, unit, name);
    if (entry.kind === 'forwarded')
      return this.valueOf(entry.source, entry.name, entry.source, unit.root, seen);
    throw new Refusal(
      `only running the file can tell what \`${name}\` is. Set it once, at the top level.`,
    ).at(entry.node, unit.root);
  }

  private expression(node: t.Node, { root }: ModuleUnit, name: string): unknown {
    const { variables } = this.evaluator;
    return node.type === 'Identifier'
      ? variables.read(node, root, false)
      : variables.exported(node, root, name);
  }

  private names(module: Module, visited = new Set<Module>()): string[] {
    if ('json' in module)
      return ['default', ...(Array.isArray(module.json) ? [] : Object.keys(Object(module.json) as object))];
    if (visited.has(module)) return [];
    visited.add(module);
    const generated = module.unit.generatedExports();
    const forwarded = [...this.starsOf(module)].flatMap((other) => this.names(other, visited));
    this.checkPlain(module);
    const written = [...module.exports.named.keys()].filter((name) => name !== '__esModule');
    const own = [...written, ...generated.keys()];
    return [...new Set([...own, ...forwarded.filter((name) => name !== 'default')])];
  }

  /** An object whose properties are evaluated as they are read. Even their names are listed only on demand. */
  private namespace(module: Module, source: t.StringLiteral, frame: Frame): object {
    const { codes } = this.evaluator;
    const inModule = <T>(task: () => T): T => this.inModule(module, source, frame, task);
    const has = (name: string | symbol): name is string =>
      typeof name === 'string' && inModule(() => this.find(module, name, frame)) !== undefined;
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

/** Node gives such a file `module.exports` as the default import, even if that is a compiled ES module. */
function isNativeModule({ unit }: Frame): boolean {
  return /\.m[jt]s$/.test(unit.file.path ?? '');
}
