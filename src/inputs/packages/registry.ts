// Loads the files of packages into Node as Node does, but into a registry of their own. Node's would not do:
//
// - Its instances are shared with the host, and are of the host's realm. To the user's build-time code, their objects
//   would be no `instanceof Object`. A hook such as @babel/register's would either compile our files or miss its own.
// - It never lets go of an ES module, so a watcher would keep the old version after an upgrade.
// - On Node 20 it cannot `require` an ES module from the archives of Yarn's Plug'n'Play.
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { messageOf } from '../../support/errors.js';
import { getOrCreate } from '../../support/maps.js';
import type { Inputs } from '../inputs.js';
import type { Probe } from '../probe.js';
import { diskOf, resolveOrExplain, type ImportKind } from '../resolve.js';
import { compile } from './compile.js';
import { EsModule, type Instance } from './es-module.js';

const nodeRequire = createRequire(__filename);

export class Registry {
  private readonly instances = new Map<string, Instance>();
  private readonly probe: Probe;

  private readonly json: JSON;

  constructor(
    private readonly inputs: Inputs,
    private readonly context: vm.Context,
  ) {
    this.json = vm.runInContext('JSON', context) as JSON;
    this.probe = diskOf(inputs).probe;
  }

  load(file: string): { exports: unknown; isEsm: boolean } {
    const instance = this.instanceOf(file);
    instance.run();
    const isEsm = instance instanceof EsModule;
    return { exports: isEsm ? instance.namespace() : instance.required(), isEsm };
  }

  /** The module of a file or a built-in, which may not have run yet. */
  private instanceOf(file: string): Instance {
    return getOrCreate(this.instances, file, () => this.create(file));
  }

  private create(file: string): Instance {
    const constant = (make: () => unknown): Instance =>
      new CommonJsModule(file, (module) => void (module.exports = make()));
    if (file === 'node:module') return constant(() => this.moduleBuiltIn());
    if (file.startsWith('node:')) return constant(() => nodeRequire(file));
    if (file.endsWith('.node')) {
      this.inputs.read(file);
      return constant(() => nodeRequire(file));
    }
    const text = this.probe.text(file);
    if (file.endsWith('.json')) return constant(() => this.json.parse(text));

    const compiled = this.compileFile(file, text);
    const require = this.requireFrom(file);
    if (compiled.kind === 'commonjs') {
      return new CommonJsModule(file, (module) => {
        Object.assign(module, { require, exports: this.json.parse('{}') as object });
        compiled
          .run(this.context)
          .call(module.exports, module.exports, require, module, file, path.dirname(file));
      });
    }
    const resolve = (specifier: string): string => this.resolve(specifier, file, 'import');
    const meta = {
      url: urlOf(file),
      filename: file,
      dirname: path.dirname(file),
      resolve: (specifier: string) =>
        /^\.{0,2}\//.test(specifier) ? new URL(specifier, urlOf(file)).href : urlOf(resolve(specifier)),
    };
    return new EsModule(compiled, this.context, meta, (specifier) => this.instanceOf(resolve(specifier)));
  }

  private compileFile(file: string, text: string): ReturnType<typeof compile> {
    const byExtension = { '.mjs': 'module', '.cjs': 'commonjs' }[path.extname(file)];
    const type = byExtension ?? this.probe.scope(path.dirname(file))?.type;
    try {
      return compile(file, text, type);
    } catch (cause) {
      const name = file.replace(/^.*[\\/]node_modules[\\/]/, '').replaceAll(path.sep, '/');
      throw new SyntaxError(`${name} is not JavaScript that Node can run: ${messageOf(cause)}`, { cause });
    }
  }

  private resolve(specifier: string, importer: string, kind: ImportKind): string {
    const request = specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier;
    const resolved = resolveOrExplain(request, importer, kind, this.inputs);
    if (typeof resolved !== 'string') return resolved.path;
    // By this code, packages tell that an optional dependency is absent.
    throw Object.assign(new Error(`Cannot find module '${specifier}': ${resolved}`), {
      code: 'MODULE_NOT_FOUND',
    });
  }

  private requireFrom(file: string): unknown {
    const resolve = (specifier: string): string => this.resolve(specifier, file, 'require');
    const require = (specifier: string): unknown => {
      const instance = this.instanceOf(resolve(specifier));
      instance.run();
      return instance.required();
    };
    // Only Node's own `resolve` takes options.
    const locate = (specifier: string, options?: { paths?: string[] }): string =>
      options || Module.isBuiltin(specifier)
        ? createRequire(file).resolve(specifier, options)
        : resolve(specifier);
    return Object.assign(require, {
      resolve: Object.assign(locate, {
        paths: (specifier: string) => createRequire(file).resolve.paths(specifier),
      }),
      main: nodeRequire.main,
      cache: {},
      extensions: { ...nodeRequire.extensions },
    });
  }

  /** ES modules read their JSON and CommonJS through `createRequire`, which has to lead here too. */
  private moduleBuiltIn(): unknown {
    const create = (from: string | URL): unknown =>
      this.requireFrom(String(from).startsWith('file:') ? fileURLToPath(String(from)) : String(from));
    return new Proxy(Module, {
      get: (target, key) => (key === 'createRequire' ? create : (Reflect.get(target, key) as unknown)),
    });
  }
}

function urlOf(file: string): string {
  return file.startsWith('node:') ? file : pathToFileURL(file).href;
}

class CommonJsModule implements Instance {
  private module: { exports: unknown; loaded: boolean } | undefined;

  constructor(
    private readonly file: string,
    private readonly body: (module: { exports: unknown }) => void,
  ) {}

  run(): void {
    if (this.module) return;
    const { file } = this;
    // A module with no `parent` would take itself for the main program.
    const details = {
      id: file,
      filename: file,
      path: path.dirname(file),
      parent: {},
      children: [],
      paths: [],
    };
    const module = (this.module = { ...details, exports: {}, loaded: false as boolean });
    try {
      this.body(module);
      module.loaded = true;
    } finally {
      // As in Node, the next `require` of a module that threw runs it again.
      if (!module.loaded) this.module = undefined;
    }
  }

  required(): unknown {
    this.run();
    return this.module?.exports;
  }

  names(): string[] {
    return [...new Set(['default', ...Object.keys(Object(this.required()) as object)])];
  }

  find(name: string): (() => unknown) | undefined {
    if (name === 'default') return () => this.required();
    const exports = Object(this.required()) as Record<string, unknown>;
    return Object.hasOwn(exports, name) ? () => exports[name] : undefined;
  }
}
