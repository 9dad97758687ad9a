// Values from other files. A module is never run: only the declarations that are asked for are evaluated.
import path from 'node:path';
import type * as t from '@babel/types';
import { nearest } from '../../case/nearest.js';
import { parseJson } from '../../inputs/json.js';
import { projectFileOf } from '../../modules/graph.js';
import { isForeign, MacroError, replacingAll, type SourceFile } from '../../support/errors.js';
import type { Mutation } from '../../effects/flow/changes.js';
import type { LoadedPackage } from '../../inputs/packages.js';
import { isRelative } from '../../inputs/resolve.js';
import { getOrCreate } from '../../support/maps.js';
import { importedName, requiredBy, type Export } from '../../syntax/exports.js';
import { VALUE } from '../../syntax/scope.js';
import { staticKey, unwrap } from '../../syntax/tree.js';
import { hasIdentity } from './data.js';
import type { Evaluation } from './evaluation.js';
import type { Frame } from './frame.js';
import type { Module, ModuleLoader, ModuleUnit, Script } from './module-loader.js';
import { nameOfFile, Refusal } from './refusal.js';
import { shapeOf } from './shared-data.js';

type Getter = () => unknown;

export class Modules {
  private readonly jsonValues = new Map<string, unknown>();
  private readonly assignments = new Map<Script, Mutation[]>();
  private readonly packageFunctions = new WeakSet<object>();

  constructor(
    private readonly evaluator: Evaluation,
    private readonly loader: ModuleLoader,
  ) {}

  /** The value of one specifier of an import. */
  imported(declaration: t.Node, specifier: t.Node, frame: Frame): unknown {
    if (declaration.type === 'ImportDeclaration') {
      if (isForeign(declaration)) return this.local(declaration, specifier, frame);
      return this.valueOf(declaration.source, importedName(specifier), specifier, frame);
    }
    const { moduleReference } = declaration as t.TSImportEqualsDeclaration;
    if (moduleReference.type === 'TSExternalModuleReference')
      return this.whole(moduleReference.expression, frame);
    throw new Refusal('an alias of a namespace is not evaluated. Use a plain constant.').at(
      declaration,
      frame,
    );
  }

  /** A top-level name of the file that defines a shared macro, whether or not that exports it. */
  private local({ source }: t.ImportDeclaration, specifier: t.Node, frame: Frame): unknown {
    const { name } = (specifier as t.ImportSpecifier).local;
    const { root, generated } = this.loader.script(source.value).unit;
    const { analysis } = root.unit;
    const binding = analysis.lookup(name, analysis.scope, VALUE);
    if (binding)
      return this.evaluator.variables.read(binding.declarations[0].node as t.Identifier, root, false);
    const variable = generated(name);
    if (variable) return this.evaluator.variables.valueOf(variable);
    throw new Refusal(`\`${name}\` is not declared. Declare it beside the macro.`).at(specifier, frame);
  }

  require(call: t.CallExpression, frame: Frame): unknown {
    const source = requiredBy(call) as t.StringLiteral;
    const value = this.whole(source, frame);
    if (this.loader.hasEffects(source, frame)) {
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
    const module = this.loader.opened(frame.unit.file.path ?? '');
    const name = staticKey(access.property, access.computed);
    const getter = module && name !== undefined && this.find(module, name, frame);
    if (getter) return getter();
    throw new Refusal('this reads `exports`, which is filled at run time. Use a constant of the file.').at(
      access,
      frame,
    );
  }

  /** The content of a JSON file, as far as none of its importers may change it. */
  private jsonOf(module: Module & { json: unknown; file: SourceFile }, frame: Frame): unknown {
    const { path: file, json: shared } = module;
    if (typeof shared !== 'object' || shared === null) return shared;
    const { constancy, project, realm } = this.evaluator;
    return getOrCreate(this.jsonValues, file, () => {
      if (project.confines({ path: file, name: undefined, shape: shapeOf(shared) })) return shared;
      const exposure = { nodes: [], exported: { path: file, name: '' } };
      if (constancy.changesOf(shared, exposure).length === 0) return shared;
      // What changes is hidden in place, so this file needs a copy of its own.
      const json = parseJson(module.file, realm.globals.JSON) as object;
      const changes = constancy.changesOf(json, exposure);
      const value = constancy.conceal(json, changes, (change) =>
        constancy.refusalFor(path.basename(file), change, frame.unit.file),
      );
      this.evaluator.seal(value);
      return value;
    });
  }

  /** What `require` gives. */
  private whole(source: t.StringLiteral, frame: Frame): unknown {
    const module = this.loader.load(source, frame);
    if ('package' in module) return this.fromPackage(module.package.exports);
    if ('isBuild' in module) return this.namespace(module, source, frame);
    return 'json' in module ? this.jsonOf(module, frame) : this.wholeOf(module, source, frame);
  }

  private wholeOf(module: Script, source: t.StringLiteral, frame: Frame): unknown {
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
    const module = this.loader.load(source, frame);
    if (name === '*' && 'package' in module) return module.package.exports;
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
      'unit' in module &&
      module.exports.isCommonJs &&
      !(module.exports.named.has('__esModule') && !isNativeModule(frame))
    ) {
      return this.wholeOf(module, source, frame);
    }
    return this.inModule(module, source, frame, () => {
      const getter = this.find(module, name, frame, seen);
      if (getter) return getter();
      const suggestion = nearest(name, this.names(module));
      const remedy = suggestion ? `Did you mean \`${suggestion}\`?` : 'Export it there.';
      const refusal = new Refusal(`${file} does not export \`${name}\`. ${remedy}`).at(at, frame);
      if (suggestion && at.type === 'ImportSpecifier') {
        const { file: user, analysis } = frame.unit;
        const uses = at.local.name === name ? (analysis.binding(at.local)?.references ?? []) : [];
        refusal.fix = replacingAll(user, [at.imported, ...uses.map(({ node }) => node)], suggestion);
      }
      throw refusal;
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
    if ('package' in module) return this.inPackage(module.package, name, frame);
    if ('isBuild' in module) return this.evaluator.buildModules.find(module.path, name, frame);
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
    if (entry) return () => (this.checkUnassigned(module, name, frame), this.entry(entry, name, unit, seen));
    if (generated) return () => this.evaluator.variables.valueOf(generated());
    if (exports.whole) {
      const whole = Object(this.expression(exports.whole, unit, 'module.exports')) as Record<string, unknown>;
      return name in whole ? () => whole[name] : undefined;
    }
    // The graph knows the exports that are written down. The others take an expansion, or a package.
    const origin = exports.stars.length > 0 && visited.size === 1 && this.loader.originOf(module.path, name);
    const written =
      origin &&
      origin.name !== '*' &&
      origin.path !== module.path &&
      this.find(this.loader.at(origin.path), origin.name, frame, seen);
    if (written) return written;
    for (const other of name === 'default' ? [] : this.starsOf(module)) {
      const getter = this.find(other, name, frame, seen, visited);
      if (getter) return getter;
    }
    return undefined;
  }

  private inPackage({ exports, isEsm }: LoadedPackage, name: string, frame: Frame): Getter | undefined {
    const all = Object(exports) as Record<string, unknown>;
    const isWhole =
      name === 'default' && !isEsm && !(all.__esModule && 'default' in all && !isNativeModule(frame));
    if (!isWhole && !(name in all)) return undefined;
    return () => this.fromPackage(isWhole ? exports : all[name]);
  }

  private fromPackage(value: unknown): unknown {
    if (typeof value === 'function') this.packageFunctions.add(value);
    return value;
  }

  isOfPackage(callee: unknown): boolean {
    return this.packageFunctions.has(callee as object);
  }

  /** The modules behind `export *`, loaded one by one. Packages come last, since loading one runs it. */
  private *starsOf({ exports, unit }: Script): Iterable<Module> {
    const isPackage = (source: t.StringLiteral): number =>
      Number(!projectFileOf(source.value, unit.root.unit.file.path, this.loader.inputs));
    for (const source of exports.stars.toSorted((a, b) => isPackage(a) - isPackage(b)))
      yield this.loader.load(source, unit.root);
  }

  private checkPlain({ exports: { obscuredAt }, unit }: Script): void {
    if (!obscuredAt) return;
    throw new Refusal(
      'only running the file can tell what it exports. Set each export once, at the top level.',
    ).at(obscuredAt, unit.root);
  }

  /** Whoever requires a CommonJS file can give its exports other values: `require('./config').port = 80`. */
  private checkUnassigned(module: Script, name: string, frame: Frame): void {
    if (!module.exports.isCommonJs) return;
    const { constancy } = this.evaluator;
    const assignments = getOrCreate(this.assignments, module, () =>
      constancy
        .changesOf(
          {},
          { source: module.unit.root.unit, nodes: [], exported: { path: module.path, name: '' } },
        )
        .filter(({ file, isGuess }) => isGuess ?? file.path !== module.path),
    );
    const change = assignments.find(({ key }) => (key ?? name) === name);
    if (change) throw constancy.refusalFor(name, change, frame.unit.file);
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
    if ('package' in module) return Object.keys(Object(module.package.exports) as object);
    if ('isBuild' in module) return this.evaluator.buildModules.names(module.path);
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
      const object = hasIdentity(value) && !('isBuild' in module) && codes.of(namespace, frame);
      if (object) {
        codes.add(value, { kind: 'member', object, key });
        codes.adopt(value, { kind: 'member', object, key }, frame);
      }
      return value;
    };
    const namespace: object = new Proxy(Object.create(null) as object, {
      get: (_target, key) => (typeof key === 'string' && key !== 'toJSON' ? get(key) : undefined),
      has: (_target, key) => has(key),
      ownKeys: () => {
        const names = inModule(() => this.names(module));
        return 'unit' in module && module.exports.isCommonJs ? names : names.sort();
      },
      getOwnPropertyDescriptor: (_target, key) =>
        has(key) ? { get: () => get(key), enumerable: true, configurable: true } : undefined,
      set: () => false,
    });
    return namespace;
  }
}

/** Node gives such a file `module.exports` as the default import, even if that is a compiled ES module. */
function isNativeModule({ unit }: Frame): boolean {
  return /\.m[jt]s$/.test(unit.file.path ?? '');
}
