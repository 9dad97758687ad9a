// Makes a function of a project file: first the macros are expanded, then jiti's Babel compiles the rest. Lines keep
// their numbers in the second step, so the map of the first is all that an error needs.
import path from 'node:path';
import vm from 'node:vm';
import type { PluginObj } from '@babel/core';
import { createJiti } from 'jiti';
import type { Inputs } from '../inputs/inputs.js';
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

/** An `import` or `export … from`, and the values that it names. */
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

  const imports: StaticImport[] = [];
  const code = jiti.transform({
    source: output?.code ?? file.text,
    filename: file.path,
    ts: /\.[cm]?tsx?$/.test(file.path),
    jsx: path.extname(file.path).endsWith('x') && { runtime: 'automatic' },
    async: isAsync,
    babel: { plugins: [importCollector(imports)] },
  });
  const [, failure] = /^exports\.__JITI_ERROR__ = (.*)/.exec(code) ?? [];
  if (failure) {
    const { message, line } = JSON.parse(failure) as { message: string; line: number };
    throw new SyntaxFault(message.trim(), sourceLine(line || 1));
  }
  const wrapped = `(${isAsync ? 'async ' : ''}function (${PARAMETERS.join()}) { ${code}\n})`;
  const run = vm.runInThisContext(wrapped, { filename: file.path }) as CompiledFile['run'];
  return { run, imports, sourceLine };
}

/** By the time that it sees a declaration, the imports of types are gone. */
function importCollector(imports: StaticImport[]): PluginObj {
  return {
    visitor: {
      ImportDeclaration({ node: { source, specifiers, loc } }) {
        const names = specifiers.flatMap((specifier) => {
          if (specifier.type === 'ImportNamespaceSpecifier') return [];
          if (specifier.type === 'ImportDefaultSpecifier') return 'default';
          return 'name' in specifier.imported ? specifier.imported.name : specifier.imported.value;
        });
        imports.push({ specifier: source.value, names, line: loc?.start.line ?? 1 });
      },
    },
  };
}
