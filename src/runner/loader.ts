// Loads a build module and the project files that it imports, by our rules of resolution and with their macros
// expanded. Installed packages and Node's own modules are left to the runtime.
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { types } from 'node:util';
import type { SourceLine } from '../inputs/build/protocol.js';
import { faultOfGlob } from '../inputs/glob-syntax.js';
import { matchFiles } from '../inputs/glob.js';
import { Inputs } from '../inputs/inputs.js';
import { parseJson } from '../inputs/json.js';
import { diskOf, type ImportKind, type Resolved, resolveOrExplain } from '../inputs/resolve.js';
import { MacroError } from '../support/errors.js';
import { displayPath, SCRIPT } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { BUILD_ENTRY, isBuildModule, mayImportMacros } from '../support/package.js';
import { type CompiledFile, compileFile, SyntaxFault } from './compile.js';
import type { Tracker } from './tracker.js';

export type Namespace = Record<string, unknown>;

/** A file could not be found or compiled. The message goes on from the build module's name. */
export class LoadError extends Error {
  /** By this, code tells that an optional module is absent. */
  code?: string;

  constructor(
    message: string,
    readonly at?: SourceLine,
  ) {
    super(message);
  }
}

interface ProjectModule {
  readonly file: string;
  readonly compiled: CompiledFile | undefined;
  readonly module: { exports: unknown };
  /** The modules that it is waiting for. */
  readonly awaited: Set<ProjectModule>;
  /** Settles when it has run. */
  done?: unknown;
  isDone: boolean;
}

export class BuildLoader {
  private readonly modules = new Map<string, ProjectModule>();
  /** For stack traces, which may lead to a module that failed and was dropped. */
  private readonly compiledFiles = new Map<string, CompiledFile>();

  constructor(
    private readonly tracker: Tracker,
    private readonly limits: Limits,
  ) {}

  /** The namespace is wrapped, or an export named `then` would be called. */
  async importEntry(file: string): Promise<{ namespace: Namespace }> {
    const entry = this.start(file, 'import');
    await entry.done;
    return { namespace: namespaceOf(entry.module.exports) };
  }

  /** The innermost line of a stack trace that is in a project file. */
  locate(stack = ''): SourceLine | undefined {
    for (const frame of stack.split('\n').filter((line) => /^\s+at /.test(line))) {
      for (const [file, compiled] of this.compiledFiles) {
        const line = parseInt(frame.split(`${file}:`)[1] ?? '');
        if (line) return { file, line: compiled.sourceLine(line) };
      }
    }
    return undefined;
  }

  private async import(specifier: string, importer: ProjectModule): Promise<unknown> {
    if (specifier === BUILD_ENTRY) return this.buildEntry(importer.file);
    if (specifier.startsWith('data:')) return import(specifier);
    const resolved = this.resolve(specifier, importer, 'import');
    if (!this.isOurs(resolved)) {
      return this.checked(await importNatively(resolved, importer.file), specifier, importer);
    }
    const imported = this.start(resolved.path, 'import');
    if (!imported.isDone && waitsFor(imported, importer)) return unfinishedNamespace(imported);
    importer.awaited.add(imported);
    await imported.done;
    importer.awaited.delete(imported);
    return this.checked(namespaceOf(imported.module.exports), specifier, importer);
  }

  private require(specifier: string, importer: ProjectModule): unknown {
    if (specifier === BUILD_ENTRY) return this.buildEntry(importer.file);
    const resolved = this.resolve(specifier, importer, 'require');
    const exports: unknown = this.isOurs(resolved)
      ? this.start(resolved.path, 'require').module.exports
      : createRequire(importer.file)(resolved.path);
    // In a file that was required, the imports are compiled to `require` too.
    const isImport = importer.compiled?.imports.some((each) => each.specifier === specifier);
    return isImport && !isEsModule(exports) ? namespaceOf(exports) : exports;
  }

  /** Compiled code would take a misspelled name for `undefined`. */
  private checked(namespace: Namespace, specifier: string, importer: ProjectModule): Namespace {
    for (const each of importer.compiled?.imports ?? []) {
      const absent = each.specifier === specifier && each.names.find((name) => !(name in namespace));
      if (!absent) continue;
      const reason = `imports \`${absent}\` from '${specifier}', which has no such export.`;
      throw new LoadError(reason, this.placeOfImport(specifier, importer));
    }
    return namespace;
  }

  private placeOfImport(specifier: string, { file, compiled }: ProjectModule): SourceLine | undefined {
    const found = compiled?.imports.find((each) => each.specifier === specifier);
    return compiled && found && { file, line: compiled.sourceLine(found.line) };
  }

  private resolve(specifier: string, importer: ProjectModule, kind: ImportKind): Resolved {
    const request = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier;
    if (process.versions.bun && /^bun(:|$)/.test(request)) return { kind: 'builtin', path: request };
    const resolved = this.tracker.aside(() => resolveOrExplain(request, importer.file, kind, this.tracker));
    if (typeof resolved !== 'string') return resolved;
    const error = new LoadError(
      `imports '${specifier}', but ${resolved}`,
      this.placeOfImport(specifier, importer),
    );
    throw Object.assign(error, { code: kind === 'import' ? 'ERR_MODULE_NOT_FOUND' : 'MODULE_NOT_FOUND' });
  }

  /** A package's file is ours to load only if the runtime could not. */
  private isOurs({ kind, path: file }: Resolved): boolean {
    if (kind === 'builtin' || file.endsWith('.node')) return false;
    if (kind === 'project' || /\.([cm]?ts|[jt]sx)$/.test(file)) return true;
    const text = this.textOf(file);
    return mayImportMacros(text) || isBuildModule(text);
  }

  private textOf(file: string): string {
    return this.tracker.aside(() => diskOf(this.tracker).probe.text(file));
  }

  /** The module of a file, which runs from now on unless it has begun before. */
  private start(file: string, kind: ImportKind): ProjectModule {
    const known = this.modules.get(file);
    if (known) return known;
    const { compiled, exports = {} } = this.tracker.aside(() => this.prepare(file, kind));
    const started: ProjectModule = { file, compiled, module: { exports }, awaited: new Set(), isDone: false };
    this.modules.set(file, started);
    if (compiled) this.compiledFiles.set(file, compiled);
    const resolve = (specifier: string, as: ImportKind): string => this.resolve(specifier, started, as).path;
    const require = Object.assign((specifier: string) => this.require(specifier, started), {
      resolve: (specifier: string) => resolve(specifier, 'require'),
      cache: {},
    });
    const run = (): unknown =>
      compiled?.run.call(
        exports,
        exports,
        require,
        started.module,
        file,
        path.dirname(file),
        (specifier: unknown) => this.import(String(specifier), started),
        (specifier: string) =>
          /^\.\.?\//.test(specifier)
            ? new URL(specifier, pathToFileURL(file)).href
            : urlOf(resolve(specifier, 'import')),
      );
    const finish = (): void => void (started.isDone = true);
    // An import starts in a later tick, when the importer is on record as waiting for it.
    if (kind === 'import') started.done = Promise.resolve().then(run).then(finish);
    else {
      try {
        run();
        finish();
      } finally {
        // As in Node, the next `require` of a module that threw runs it again.
        if (!started.isDone) this.modules.delete(file);
      }
    }
    return started;
  }

  private prepare(file: string, kind: ImportKind): { compiled?: CompiledFile; exports?: unknown } {
    const source = { path: file, text: this.textOf(file) };
    const inputs = new Inputs();
    try {
      if (file.endsWith('.json')) return { exports: parseJson(source, JSON) };
      if (SCRIPT.test(file))
        return { compiled: compileFile(source, kind === 'import', { limits: this.limits, inputs }) };
      throw new LoadError(
        `imports ${displayPath(file)}, which is neither a script nor JSON. Read it with \`node:fs\`.`,
      );
    } catch (thrown) {
      if (thrown instanceof SyntaxFault)
        throw new LoadError(`cannot be compiled: ${thrown.message}`, { file, line: thrown.line });
      if (!(thrown instanceof MacroError)) throw thrown;
      throw new LoadError(`cannot be loaded: ${thrown.reason}`, {
        file: thrown.file ?? file,
        line: thrown.line,
      });
    } finally {
      this.tracker.include(inputs.snapshot());
    }
  }

  /** `idents.macro/build`, as one file sees it. */
  private buildEntry(file: string): Namespace {
    const dependsOn = (...globs: string[]): void => {
      for (const glob of globs) {
        const fault = typeof glob === 'string' ? faultOfGlob(glob) : 'is no string.';
        if (fault) throw new TypeError(`The glob '${String(glob)}' of dependsOn() ${fault}`);
      }
      const matches = this.tracker.aside(() => [...matchFiles(globs, file, this.tracker)]);
      for (const match of matches) this.tracker.note('read', match.file);
    };
    return { dependsOn };
  }
}

function urlOf(file: string): string {
  return path.isAbsolute(file) ? pathToFileURL(file).href : file;
}

/** As in bundlers and TypeScript, every property of a CommonJS package can be imported by name. */
async function importNatively({ kind, path: file }: Resolved, importer: string): Promise<Namespace> {
  const load = createRequire(__filename);
  if (kind === 'builtin' || file.endsWith('.node')) return namespaceOf(load(file));
  const namespace = (await import(urlOf(file))) as Namespace;
  const exports: unknown = load.cache[file]?.exports;
  const isCommonJs = exports !== undefined && !types.isModuleNamespaceObject(exports);
  if (!isCommonJs) return namespace;
  // The default export of compiled code is its `default`, except in a file that Node would load as it is.
  return namespaceOf(exports, !isEsModule(exports) || !('default' in exports) || /\.m[jt]s$/.test(importer));
}

function isEsModule(exports: unknown): exports is Namespace {
  return Boolean((exports as Namespace | undefined)?.__esModule) || types.isModuleNamespaceObject(exports);
}

/** What an `import` sees of `module.exports`: its names in sorted order, and their values as they are when read. */
function namespaceOf(exports: unknown, isWholeDefault = !isEsModule(exports)): Namespace {
  const object = (Object(exports) === exports ? exports : {}) as Namespace;
  const namespace = Object.create(null, { [Symbol.toStringTag]: { value: 'Module' } }) as Namespace;
  for (const name of new Set([...Object.keys(object), ...(isWholeDefault ? ['default'] : [])].sort())) {
    const get = (): unknown => (isWholeDefault && name === 'default' ? exports : object[name]);
    Object.defineProperty(namespace, name, { get, enumerable: name !== '__esModule' });
  }
  return namespace;
}

function waitsFor(module: ProjectModule, other: ProjectModule): boolean {
  return module === other || [...module.awaited].some((next) => waitsFor(next, other));
}

/** In a cycle of imports, compiled code would take an export that is not there yet for `undefined`. */
function unfinishedNamespace(imported: ProjectModule): Namespace {
  return new Proxy(imported.module.exports as Namespace, {
    get(_, name: string) {
      const { exports } = imported.module;
      const namespace = isEsModule(exports) ? exports : namespaceOf(exports);
      if (imported.isDone || namespace[name] !== undefined || !(name in namespace)) return namespace[name];
      throw new LoadError(
        `has a cycle of imports: \`${name}\` of ${displayPath(imported.file)} is used before it has a value. ` +
          'Move what both files need to a file of its own.',
      );
    },
  });
}
