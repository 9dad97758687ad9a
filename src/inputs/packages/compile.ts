// Makes a function of a package's file. Node has no synchronous way to instantiate an ES module anew, so that
// becomes a generator, whose first step hands out its exports and whose second runs it:
//
//   import { a } from './a.js';      with (imports) return (function* () { yield [['b', () => b]];
//   export const b = a + 1;          const b = a + 1; })();
//
// Names are thus hoisted and live as in a real module, also in a cycle, and each line keeps its number.
import vm from 'node:vm';
import { parse } from '@babel/parser';
import {
  getOuterBindingIdentifiers,
  isDeclaration,
  isImportOrExportDeclaration,
  traverseFast,
} from '@babel/types';
import type * as t from '@babel/types';
import { RecentMap } from '../../support/maps.js';
import { nameOf } from '../../syntax/exports.js';

/** An export of another module. With no name, its namespace. */
export interface ForeignExport {
  readonly source: string;
  readonly name: string | undefined;
}

export interface CompiledModule {
  readonly kind: 'module';
  /** The specifiers of the modules to run first, in order. */
  readonly sources: readonly string[];
  /** By local name. */
  readonly imports: ReadonlyMap<string, ForeignExport>;
  /** By exported name. */
  readonly reexports: ReadonlyMap<string, ForeignExport>;
  /** The specifiers of `export *`. */
  readonly stars: readonly string[];
  /** Absent if the module has a top-level `await`. */
  readonly start: FunctionIn<(imports: object, meta: object) => Iterator<unknown>> | undefined;
}

export type PackageCode =
  CompiledModule | { readonly kind: 'commonjs'; readonly run: FunctionIn<(...args: unknown[]) => void> };

/** Makes the function in one realm. */
type FunctionIn<T> = (context: vm.Context) => T;

/** Compiled code has no state, so all expansions share it. */
const cache = new RecentMap<string, { text: string; type: unknown; compiled: PackageCode }>(
  16 * 2 ** 20,
  ({ text }) => text.length,
);

/** `type` is `'module'` or `'commonjs'`. With any other, the syntax decides, as it does in Node. */
export function compile(file: string, text: string, type: unknown): PackageCode {
  const cached = cache.get(file);
  if (cached?.text === text && cached.type === type) return cached.compiled;
  const compiled = compileAs(type, file, text.replace(/^#!/, '//'));
  cache.set(file, { text, type, compiled });
  return compiled;
}

function compileAs(type: unknown, file: string, text: string): PackageCode {
  if (type !== 'module') {
    try {
      const parameters = ['exports', 'require', 'module', '__filename', '__dirname'];
      return { kind: 'commonjs', run: functionOf(file, text, parameters) };
    } catch (thrown) {
      if (type === 'commonjs') throw thrown;
    }
  }
  return new ModuleCompiler(text).compile(file);
}

function functionOf<T>(filename: string, body: string, parameters: string[]): FunctionIn<T> {
  const importModuleDynamically = vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
  const script = new vm.Script(`(function (${parameters.join()}) { ${body}\n})`, {
    filename,
    importModuleDynamically,
  });
  return (context) => script.runInContext(context) as T;
}

const IMPORTS = '__identsImports';
const META = '__identsMeta';
const DEFAULT = '__identsDefault';
const UNBOUND = '__identsUnbound';

class ModuleCompiler {
  private readonly sources: string[] = [];
  private readonly imports = new Map<string, ForeignExport>();
  private readonly reexports = new Map<string, ForeignExport>();
  private readonly stars: string[] = [];
  /** From each exported name to the local one. */
  private readonly locals = new Map<string, string>();
  private readonly edits: { start: number; end: number; text: string }[] = [];

  constructor(private readonly text: string) {}

  compile(file: string): CompiledModule {
    const { program } = parse(this.text, {
      sourceType: 'module',
      attachComment: false,
      plugins: ['deprecatedImportAssert'],
    });
    for (const statement of program.body) this.statement(statement);
    traverseFast(program, (node) => this.expression(node));
    const getters = [...this.locals].map(([name, local]) => `[${JSON.stringify(name)}, () => ${local}]`);
    const head = `const ${UNBOUND} = (value) => value; with (${IMPORTS}) return (function* () { 'use strict';`;
    const body = `${head} yield [${getters.join()}]; ${this.edited()}\n})();`;
    const { sources, imports, reexports, stars } = this;
    const start = program.extra?.topLevelAwait
      ? undefined
      : functionOf<ReturnType<NonNullable<CompiledModule['start']>>>(file, body, [IMPORTS, META]);
    return { kind: 'module', sources, imports, reexports, stars, start };
  }

  private statement(node: t.Statement): void {
    if (node.type === 'ExportDefaultDeclaration') return this.defaultExport(node);
    if (node.type === 'ExportNamedDeclaration' && node.declaration) {
      for (const name of Object.keys(getOuterBindingIdentifiers(node.declaration)))
        this.locals.set(name, name);
      return this.replace(node.start, node.declaration.start, ';');
    }
    if (!isImportOrExportDeclaration(node)) return;
    this.replace(node.start, node.end, ';');
    const source = node.source?.value;
    if (source !== undefined) this.sources.push(source);
    if (node.type === 'ExportAllDeclaration') this.stars.push(node.source.value);
    else for (const specifier of node.specifiers) this.specifier(specifier, source);
  }

  private specifier(node: t.ModuleSpecifier, source: string | undefined): void {
    if (source === undefined) {
      const { exported, local } = node as t.ExportSpecifier;
      this.locals.set(nameOf(exported), nameOf(local));
    } else if ('exported' in node) {
      const name = node.type === 'ExportSpecifier' ? nameOf(node.local) : undefined;
      this.reexports.set(nameOf(node.exported), { source, name });
    } else {
      const unnamed = node.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
      this.imports.set(node.local.name, {
        source,
        name: 'imported' in node ? nameOf(node.imported) : unnamed,
      });
    }
  }

  private defaultExport({ start, end, declaration }: t.ExportDefaultDeclaration): void {
    const id = isDeclaration(declaration) && 'id' in declaration ? declaration.id : undefined;
    this.locals.set('default', id?.name ?? DEFAULT);
    if (id) return this.replace(start, declaration.start, ';');
    if (declaration.type === 'FunctionDeclaration') {
      // It has to stay a declaration, to be hoisted. Its name goes before the first `(` outside a comment.
      const [keywords = ''] =
        /^(?:\/\*[^]*?\*\/|\/\/.*|[^(])*/.exec(this.text.slice(declaration.start ?? 0)) ?? [];
      const at = (declaration.start ?? 0) + keywords.length;
      this.replace(start, declaration.start, ';');
      return this.replace(at, at, ` ${DEFAULT}`);
    }
    // As the value of this key, a function or a class with no name gets the name `default`.
    const valueStart = (declaration.extra?.parenStart as number | undefined) ?? declaration.start;
    this.replace(start, valueStart, `;const { default: ${DEFAULT} } = { default: `);
    this.replace(this.text[(end ?? 0) - 1] === ';' ? (end ?? 0) - 1 : end, end, ' };');
  }

  private expression(node: t.Node): void {
    if (node.type === 'MetaProperty' && node.meta.name === 'import') this.replace(node.start, node.end, META);
    const isCall = node.type === 'CallExpression' || node.type === 'OptionalCallExpression';
    const callee = isCall ? node.callee : node.type === 'TaggedTemplateExpression' ? node.tag : undefined;
    // Inside `with`, a plain call of an import would get the object of imports as its `this`.
    if (callee?.type === 'Identifier' && this.imports.has(callee.name)) {
      this.replace(callee.start, callee.end, `${UNBOUND}(${callee.name})`);
    }
  }

  private replace(start: t.Node['start'], end: t.Node['end'], text: string): void {
    this.edits.push({ start: start ?? 0, end: end ?? 0, text });
  }

  private edited(): string {
    let position = 0;
    const pieces = this.edits
      .sort((a, b) => a.start - b.start)
      .map(({ start, end, text }) => {
        const before = this.text.slice(position, start);
        position = end;
        return before + text + this.text.slice(start, end).replace(/[^\n]/g, '');
      });
    return pieces.join('') + this.text.slice(position);
  }
}
