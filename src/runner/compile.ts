// Makes a function of a project file: first the macros are expanded, then jiti's Babel compiles the rest. Lines keep
// their numbers in the second step, so the map of the first is all that an error needs.
import vm from 'node:vm';
import type { NodePath, PluginObj } from '@babel/core';
import { createJiti } from 'jiti';
import type { Inputs } from '../inputs/inputs.js';
import { diskOf } from '../inputs/resolve.js';
import { describeWarning } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { mayImportMacros } from '../support/package.js';
import type * as Text from '../text/index.js';

/** The names that compiled code uses. The last two are not documented, which is why package.json pins jiti. */
const PARAMETERS = [
  'exports',
  'require',
  'module',
  '__filename',
  '__dirname',
  'jitiImport',
  'jitiESMResolve',
];

/** An `import`, and the names that it uses as values. */
export interface StaticImport {
  readonly specifier: string;
  readonly names: readonly string[];
  readonly line: number;
}

export interface CompiledFile {
  /** Takes `PARAMETERS`. */
  run(...args: unknown[]): unknown;
  readonly imports: readonly StaticImport[];
  /** From a line of the running code to that of the file. */
  sourceLine(line: number): number;
}

export class SyntaxFault extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

const jiti = createJiti(__filename, {
  fsCache: false,
  interopDefault: false,
  sourceMaps: false,
  debug: false,
});

/** With `isAsync`, the function may await, and awaits its imports. Without, it requires them. */
export function compileFile(
  file: { path: string; text: string },
  isAsync: boolean,
  options: { limits: Limits; inputs: Inputs },
): CompiledFile {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most build modules have no macros
  const engine = mayImportMacros(file.text) ? (require('../text/index.js') as typeof Text) : undefined;
  const output = engine?.expandText(file, options)?.output;
  for (const warning of output?.warnings ?? []) console.error(describeWarning(warning));
  const sourceLine = (line: number): number => output?.locate({ line, column: 0 }).line ?? line;

  // Read only where they matter, so that an edit of them does not run every module again.
  const settings = () => diskOf(options.inputs).tsconfigs.of(file.path)?.options;
  const importSource = file.path.endsWith('x') && settings()?.jsxImportSource;
  const found: ModuleSyntax = { imports: [] };
  const code = jiti.transform({
    source: output?.code ?? file.text,
    filename: file.path,
    ts: /\.[cm]?tsx?$/.test(file.path),
    jsx: !/\.[cm]?ts$/.test(file.path) && { runtime: 'automatic', importSource: importSource || 'react' },
    async: isAsync,
    babel: { plugins: [inspector(found)] },
  });
  const [, failure] = /^exports\.__JITI_ERROR__ = (.*)/.exec(code) ?? [];
  if (failure) {
    const { message, line } = JSON.parse(failure) as { message: string; line: number };
    throw new SyntaxFault(message.trim(), sourceLine(line || 1));
  }
  // They would be called with other arguments than they expect.
  if (found.memberDecoratorLine && !settings()?.experimentalDecorators) {
    throw new SyntaxFault(
      'The decorators of members run only in the form that `experimentalDecorators` of tsconfig.json selects. Set that, or call the function in a `static` block.',
      sourceLine(found.memberDecoratorLine),
    );
  }
  const wrapped = `(${isAsync ? 'async ' : ''}function (${PARAMETERS.join()}) { ${code}\n})`;
  const run = vm.runInThisContext(wrapped, { filename: file.path }) as CompiledFile['run'];
  return { run, imports: found.imports, sourceLine };
}

interface ModuleSyntax {
  readonly imports: StaticImport[];
  memberDecoratorLine?: number | undefined;
}

/** Looks at the file before any plugin has changed it. */
function inspector(found: ModuleSyntax): PluginObj {
  return {
    pre({ path: program, code }) {
      for (const statement of program.get('body')) {
        if (!statement.isImportDeclaration()) continue;
        const { source, specifiers, loc } = statement.node;
        const names = specifiers.flatMap((specifier) => {
          const isValue = program.scope.getBinding(specifier.local.name)?.referencePaths.some(isUseOfValue);
          if (!isValue || specifier.type === 'ImportNamespaceSpecifier') return [];
          if (specifier.type === 'ImportDefaultSpecifier') return 'default';
          return 'name' in specifier.imported ? specifier.imported.name : specifier.imported.value;
        });
        found.imports.push({ specifier: source.value, names, line: loc?.start.line ?? 1 });
      }
      if (!code.includes('@')) return;
      program.traverse({
        Decorator({ parentPath, node }) {
          if (!parentPath.isClass()) found.memberDecoratorLine ??= node.loc?.start.line;
        },
      });
    },
    visitor: {},
  };
}

/** `export { Name }` may pass on a type. */
function isUseOfValue(reference: NodePath): boolean {
  return !reference.findParent((parent) => parent.isTSType() || parent.isExportSpecifier());
}
