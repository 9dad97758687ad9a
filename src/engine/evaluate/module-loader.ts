// Finds, reads and keeps the modules that an expansion imports.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as t from '@babel/types';
import type { ReadSource } from '../../effects/flow/exported.js';
import { Inputs } from '../../inputs/inputs.js';
import {
  isBuildModuleAt,
  openModule,
  openScript,
  projectFileOf,
  remember,
  SourceModule,
  typesFileOf,
} from '../../modules/graph.js';
import { resolveExport, VALUES, type ExportOrigin } from '../../modules/resolve-export.js';
import { fileOf, isForeign, MacroError, messageOf, type SourceFile } from '../../support/errors.js';
import { SCRIPT } from '../../support/files.js';
import type { FlowSource } from '../../effects/flow/source.js';
import { parseJson } from '../../inputs/json.js';
import type { LoadedPackage } from '../../inputs/packages.js';
import { isRelative, resolveOrExplain } from '../../inputs/resolve.js';
import { getOrCreate } from '../../support/maps.js';
import { isBuildModule, PACKAGE, USE_A_BUILD_MODULE } from '../../support/package.js';
import type { Exports } from '../../syntax/exports.js';
import { isTypeScript } from '../../syntax/parse.js';
import type { Evaluation } from './evaluation.js';
import { UNCONFINED, type Frame, type Variable } from './frame.js';
import { attempt, isRefusal, nameOfFile, Refusal } from './refusal.js';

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

/** What the evaluator needs of the phases above it, to read other files. */
export interface ModuleHost {
  open(module: SourceModule, evaluator: Evaluation): ModuleUnit;
  readonly read: ReadSource;
  /** Whether the syntax alone proves that running the file does no more than declare. */
  onlyDeclares(module: SourceModule, imports: (source: t.StringLiteral) => boolean): boolean;
}

export interface Script {
  readonly path: string;
  readonly unit: ModuleUnit;
  readonly exports: Exports;
}
export type Module =
  | Script
  | { readonly path: string; readonly json: unknown; readonly file: SourceFile }
  | { readonly path: string; readonly isBuild: true }
  | { readonly path: string; readonly package: LoadedPackage };

const READ_IT = `For the text of a file, use \`read(path)\`, and parse that. For the files in a folder, use \`files(pattern)\`. Or ${USE_A_BUILD_MODULE}`;

export class ModuleLoader {
  private readonly loaded = new Map<string, Module>();

  readonly inputs: Inputs;

  constructor(
    private readonly evaluator: Evaluation,
    readonly host: ModuleHost,
  ) {
    this.inputs = evaluator.inputs;
  }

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
    const isOurs = specifier.startsWith(`${PACKAGE}/`);
    if (!isOurs && isBuildModuleAt(file, this.inputs)) return { path: file, isBuild: true };
    if (resolved.kind === 'package' || isOurs) return this.loadPackage(file, specifier, refusal);
    try {
      return this.read(file);
    } catch (thrown) {
      if (!(thrown instanceof MacroError)) throw refusal(`${name} cannot be read: ${messageOf(thrown)}`);
      throw refusal(`${name}:${thrown.line}:${thrown.column} has an error. ${thrown.reason}`);
    }
  }

  private loadPackage(file: string, name: string, refusal: (reason: string) => Refusal): Module {
    const { evaluator } = this;
    const loaded = evaluator.compilation.packages.get(file);
    if (!loaded) throw Object.assign(refusal(`'${name}' is a package.`), { package: file });
    evaluator.addDoubt(UNCONFINED);
    if ('fault' in loaded) throw refusal(`the package '${name}' ${loaded.fault}`);
    return { path: file, package: loaded };
  }

  private read(path: string): Module {
    return getOrCreate(this.loaded, path, () => {
      const { evaluator } = this;
      const module = openModule(path, this.inputs);
      const { file } = module;
      if (path.endsWith('.json'))
        return {
          path,
          file,
          json: evaluator.realm.share(module, () => parseJson(file, evaluator.realm.globals.JSON)),
        };
      const unit = this.host.open(module, evaluator);
      return { path, unit, exports: unit.exports };
    });
  }

  /** The project file that declares an export, as far as its text shows. */
  originOf(file: string, name: string): ExportOrigin | undefined {
    return resolveExport(file, [name], VALUES, this.inputs);
  }

  /** The module that `originOf` has found. */
  at(file: string): Module {
    return isBuildModuleAt(file, this.inputs) ? { path: file, isBuild: true } : this.read(file);
  }

  /** A file that is known to be a script. It is evaluated by need, even in a package. */
  script(file: string): Script {
    return this.read(file) as Script;
  }

  opened(file: string): Module | undefined {
    return this.loaded.get(file);
  }

  /** Nothing, if the file is no script or cannot be read. */
  sourceOf(file: string): FlowSource | undefined {
    try {
      return SCRIPT.test(file) && !isBuildModuleAt(file, this.inputs)
        ? this.script(file).unit.root.unit
        : undefined;
    } catch {
      return undefined;
    }
  }

  /** The path of the file that has the types of an import. */
  typesOf(source: t.StringLiteral, frame: Frame): string {
    const file = isForeign(source)
      ? source.value
      : typesFileOf(source.value, frame.unit.file.path, this.inputs);
    if (file && isTypeScript(file) && openScript(file, this.inputs)) return file;
    throw new Refusal(
      `the types of '${source.value}' are not in a file of the project. List the members, and check the list with \`satisfies\`.`,
    ).at(source, frame);
  }

  /** Whether importing the file may do more than declare. For a file that we cannot read, it may. */
  hasEffects(source: t.StringLiteral, frame: Frame, seen = new Set<Module>()): boolean {
    if (isBuiltin(source.value)) return false;
    const file =
      seen.size === 0 && projectFileOf(source.value, fileOf(source, frame.unit.file).path, this.inputs);
    if (file && this.isProvedHarmless(file)) return false;
    const module = attempt(() => this.load(source, frame));
    // A package that the build has run was imported for that.
    return isRefusal(module) || ('unit' in module && this.runsCode(module, seen));
  }

  scriptHasEffects(file: string): boolean {
    return !this.isProvedHarmless(file) && this.runsCode(this.script(file), new Set());
  }

  private runsCode(script: Script, seen: Set<Module>): boolean {
    if (seen.has(script)) return false;
    seen.add(script);
    return script.unit.hasEffects((next) => this.hasEffects(next, script.unit.root, seen));
  }

  private isProvedHarmless(file: string): boolean {
    return remember(['only declares', file], this.inputs, (inputs) => this.onlyDeclares(file, inputs));
  }

  /** The proof that needs no evaluation, and so serves all the files of a build. */
  private onlyDeclares(root: string, inputs: Inputs): boolean {
    const files = new Set([root]);
    for (const file of files) {
      if (file.endsWith('.json')) continue;
      const module = openScript(file, inputs);
      const isInProject = ({ value }: t.StringLiteral): boolean => {
        const imported = projectFileOf(value, file, inputs);
        return imported === undefined ? isBuiltin(value) : Boolean(files.add(imported));
      };
      if (!module || !(isBuildModule(module.file.text) || this.host.onlyDeclares(module, isInProject)))
        return false;
    }
    return true;
  }
}
