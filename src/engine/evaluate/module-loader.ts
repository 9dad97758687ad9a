// Finds, reads and keeps the modules that an expansion imports.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as t from '@babel/types';
import { fileOf, isForeign, MacroError, messageOf, type SourceFile } from '../../support/errors.js';
import { SCRIPT } from '../../support/files.js';
import type { FlowSource } from '../../effects/flow/source.js';
import { decode } from '../../inputs/decode.js';
import { parseJson } from '../../inputs/json.js';
import { type LoadedPackage, loadPackage } from '../../inputs/packages.js';
import { isRelative, resolveModule, resolveOrExplain } from '../../inputs/resolve.js';
import { getOrCreate } from '../../support/maps.js';
import { PACKAGE } from '../../support/package.js';
import type { Exports } from '../../syntax/exports.js';
import { isTypeScript } from '../../syntax/parse.js';
import type { Evaluation } from './evaluation.js';
import { type Frame, UNCONFINED, type Variable } from './frame.js';
import { nameOfFile, Refusal } from './refusal.js';

export interface ModuleUnit {
  readonly root: Frame;
  /** The exports that are written out in the file. */
  readonly exports: Exports;
  /** The names that the file's macros declare and export. Generated re-exports are added to `exports`. */
  generatedExports(): Map<string, () => Variable>;
  /** A top-level name that the file's macros declare. */
  readonly generated: (name: string) => Variable | undefined;
  /** Whether running the file does more than declare. `imports` answers for the files that it imports. */
  hasEffects(imports: (source: t.StringLiteral) => boolean): boolean;
}

export type OpenModule = (file: SourceFile) => ModuleUnit;

export interface Script {
  readonly path: string;
  readonly unit: ModuleUnit;
  readonly exports: Exports;
}
export type Module =
  | Script
  | { readonly path: string; readonly json: unknown }
  | { readonly path: string; readonly package: LoadedPackage };

const READ_IT =
  'For the text of a file, use `read(path)`, and parse that. For the files in a folder, use `files(pattern)`.';

export class ModuleLoader {
  private readonly loaded = new Map<string, Module>();

  constructor(
    private readonly evaluator: Evaluation,
    private readonly open: OpenModule,
    /** The entry files of the packages that a needed value has asked for. No other is loaded. */
    private readonly neededPackages: ReadonlySet<string>,
  ) {}

  load(source: t.StringLiteral, frame: Frame): Module {
    const parent = frame.unit.analysis.parent(source);
    const kind =
      parent?.type === 'CallExpression' || parent?.type === 'TSExternalModuleReference'
        ? 'require'
        : 'import';
    const specifier = source.value;
    const refusal = (reason: string): Refusal => new Refusal(reason).at(source, frame);
    const importer = fileOf(source, frame.unit.file).path;
    if (!importer)
      throw refusal(`'${specifier}' cannot be found from a file with no name. Give Babel a \`filename\`.`);
    if (/[^./]\?\w/.test(specifier))
      throw refusal(`only the bundler knows what '${specifier}' gives. ${READ_IT}`);
    const resolved = resolveOrExplain(specifier, path.resolve(importer), kind, this.evaluator.inputs);
    if (typeof resolved === 'string') throw refusal(resolved);
    if (resolved.kind === 'builtin')
      throw refusal(
        `'${specifier}' is one of Node's own modules, whose results the build cannot track. ${READ_IT}`,
      );
    const file = resolved.path;
    const name = isRelative(specifier) ? nameOfFile(file, frame) : specifier;
    if (!SCRIPT.test(file) && !/\.(json|node)$/.test(file))
      throw refusal(`${name} is not JSON, JavaScript or TypeScript. ${READ_IT}`);
    if (resolved.kind === 'package' || specifier.startsWith(`${PACKAGE}/`))
      return this.loadPackage(file, specifier, refusal);
    try {
      return this.read(file);
    } catch (thrown) {
      if (!(thrown instanceof MacroError)) throw refusal(`${name} cannot be read: ${messageOf(thrown)}`);
      throw refusal(`${name}:${thrown.line}:${thrown.column} has an error. ${thrown.reason}`);
    }
  }

  private loadPackage(file: string, name: string, refusal: (reason: string) => Refusal): Module {
    const { evaluator } = this;
    if (!this.neededPackages.has(file))
      throw Object.assign(refusal(`'${name}' is a package.`), { package: file });
    evaluator.addDoubt(UNCONFINED);
    try {
      return { path: file, package: loadPackage(file, name, evaluator.limits, evaluator.inputs) };
    } catch (thrown) {
      throw refusal(messageOf(thrown));
    }
  }

  private read(path: string): Module {
    return getOrCreate(this.loaded, path, () => {
      const text = decode(this.evaluator.inputs.read(path));
      if (text === undefined) throw new Error('it is neither UTF-8 nor UTF-16. Save it as UTF-8.');
      if (path.endsWith('.json'))
        return { path, json: parseJson({ path, text }, this.evaluator.realm.globals.JSON) };
      const unit = this.open({ path, text });
      return { path, unit, exports: unit.exports };
    });
  }

  /** A file that is known to be a script. It is evaluated by need, even in a package. */
  script(file: string): Script {
    return this.read(file) as Script;
  }

  opened(file: string): Module | undefined {
    return this.loaded.get(file);
  }

  /** The path of the project file that an import names. */
  projectFile(specifier: string, importer: SourceFile): string | undefined {
    if (!importer.path || specifier === PACKAGE || specifier.startsWith(`${PACKAGE}/`)) return undefined;
    const resolved = resolveModule(specifier, path.resolve(importer.path), 'import', this.evaluator.inputs);
    return resolved?.kind === 'project' ? resolved.path : undefined;
  }

  /** Nothing, if the file is no script or cannot be read. */
  sourceOf(file: string): FlowSource | undefined {
    try {
      return SCRIPT.test(file) ? this.script(file).unit.root.unit : undefined;
    } catch {
      return undefined;
    }
  }

  /** The root frame of the file that has the types of an import. */
  typesOf(source: t.StringLiteral, frame: Frame): Frame {
    const { file } = frame.unit;
    const code = isForeign(source) ? source.value : this.projectFile(source.value, file);
    const declarations = isTypeScript(code)
      ? code
      : [`${source.value.replace(/\.[cm]?js$/, '')}.d.ts`, `${source.value}/index.d.ts`]
          .map((each) => this.projectFile(each, file))
          .find(Boolean);
    const root = declarations && this.sourceOf(declarations) && this.script(declarations).unit.root;
    if (root) return root;
    throw new Refusal(
      `the types of '${source.value}' are not in a file of the project. List the members, and check the list with \`satisfies\`.`,
    ).at(source, frame);
  }

  /** Whether importing the file may do more than declare. For a file that we cannot read, it may. */
  hasEffects(source: t.StringLiteral, frame: Frame, seen = new Set<Module>()): boolean {
    if (isBuiltin(source.value)) return false;
    try {
      const module = this.load(source, frame);
      // A package that the build has run was imported for that.
      if (!('unit' in module) || seen.has(module)) return false;
      seen.add(module);
      return module.unit.hasEffects((next) => this.hasEffects(next, module.unit.root, seen));
    } catch (thrown) {
      if (thrown instanceof Refusal) return true;
      throw thrown;
    }
  }
}
