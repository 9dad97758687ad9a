// Runs the engine on a file that Babel is compiling. The macro and the plugin are both this.
import type { BabelFile } from '@babel/core';
import type * as t from '@babel/types';
import { expandProgram } from '../../engine/index.js';
import { MacroError } from '../../support/errors.js';
import { Inputs } from '../../inputs/inputs.js';
import type { Limits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import { isTypeScript } from '../../syntax/parse.js';
import { learnNodeTypes } from '../../syntax/tree.js';
import { printWarnings } from '../shared/print-warnings.js';
import { updateScope } from './scope.js';

/** What we use of the Babel that calls us, which may be version 7 or 8. */
export interface Babel {
  readonly version: string;
  readonly types: { readonly VISITOR_KEYS: Record<string, string[]> };
}

/** `specifier` is how the file imports the macros, which an alias can change. */
export function expandBabelFile(babel: Babel, file: BabelFile, limits: Limits, specifier = PACKAGE): void {
  learnNodeTypes(babel.types.VISITOR_KEYS);
  const { path, code, opts } = file;
  const filename = opts.filename ?? undefined;
  const parses = (syntax: string): boolean =>
    opts.parserOpts?.plugins?.some((plugin) => [plugin].flat()[0] === syntax) ?? false;
  const source = {
    file: { path: filename, text: code ?? '' },
    program: path.node as t.Program,
    dialect: {
      isTypeScript: parses('typescript') || isTypeScript(filename),
      lacksJsx: !parses('jsx'),
      isBabel8: !babel.version.startsWith('7.'),
    },
    packages: [PACKAGE, specifier],
  };
  const statements = path.get('body');
  const written = [...path.node.body] as t.Node[];
  withBabelMessage(file, () => {
    // Babel's paths, scopes and map take several times the memory of the tree.
    const expanded = expandProgram(source, { limits, inputs: new Inputs(), heapShare: 1 / 8 });
    const { editor } = expanded;
    // A traversal that is under way would search the whole program for each statement that is gone.
    for (const statement of statements) {
      const node = statement.node as t.Node;
      if (!editor.current(node).includes(node)) Object.assign(statement, { removed: true, key: null });
    }
    updateScope(path, written, expanded);
    printWarnings(expanded.expansion.warnings.all());
  });
}

/** Babel puts the file name in front of a message by itself. */
export function withBabelMessage({ opts }: BabelFile, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (error instanceof MacroError && error.file === (opts.filename ?? undefined)) {
      error.message = `${error.reason} (${error.line}:${error.column})\n\n${error.frame}`;
    }
    throw error;
  }
}
