import type { BabelFile, PluginObj } from '@babel/core';
import type * as t from '@babel/types';
import { MacroError } from '../../support/errors.js';
import { type Options, resolveLimits } from '../../support/options.js';
import { mayImportMacros, PACKAGE } from '../../support/package.js';
import { analyzeScopes } from '../../syntax/analysis.js';
import { refuseBuildModule } from '../shared/never-shipped.js';
import { type Babel, expandBabelFile, withBabelMessage } from './expand.js';

/** The callers of Babel that bundle. Metro is missing because Jest's presets for React Native give its name too. */
const BUNDLER = /babel-loader|turbo-loader|rollup|rolldown/;

/** The macros as a plain Babel plugin. */
function idents(api: unknown, options?: Options): object {
  const limits = resolveLimits(options);
  return {
    name: PACKAGE,
    // `export { A1 }` may name something that is yet to be generated.
    manipulateOptions(
      _: unknown,
      parserOptions: { allowUndeclaredExports?: boolean; identsChecksExports?: boolean },
    ) {
      parserOptions.identsChecksExports = !parserOptions.allowUndeclaredExports;
      parserOptions.allowUndeclaredExports = true;
    },
    // This runs before the visitors of all plugins, so each of them sees the expanded code.
    pre(file) {
      if (BUNDLER.test(file.opts.caller?.name ?? '') && !process.env.VITEST)
        withBabelMessage(file, () =>
          refuseBuildModule({ path: file.opts.filename ?? undefined, text: file.code ?? '' }),
        );
      if (mentionsPackage(file)) expandBabelFile(api as Babel, file, limits);
      else if ((file.opts.parserOpts as { identsChecksExports?: boolean }).identsChecksExports)
        withBabelMessage(file, () => checkExports(file));
    },
    visitor: {},
  } satisfies PluginObj;
}

function mentionsPackage({ code, path }: BabelFile): boolean {
  if (code) return mayImportMacros(code);
  return path.node.body.some((node) => node.type === 'ImportDeclaration' && node.source.value === PACKAGE);
}

/** The check that the parser was told to leave out, for the files that generate nothing. */
function checkExports({ path, code, opts }: BabelFile): void {
  const program = path.node as t.Program;
  const locals = program.body.flatMap((node) =>
    node.type === 'ExportNamedDeclaration' && !node.source ? node.specifiers : [],
  );
  const doubtful = (locals as t.ExportSpecifier[]).filter(
    ({ local }) => !path.scope.hasOwnBinding(local.name),
  );
  // Babel's scope leaves out types.
  const analysis = doubtful.length > 0 ? analyzeScopes(program) : undefined;
  const missing = doubtful.find(({ local }) => !analysis?.binding(local));
  if (missing) {
    const reason = `\`${missing.local.name}\` is exported, but not declared. Check its spelling.`;
    throw new MacroError(reason, { path: opts.filename ?? undefined, text: code }, missing.local);
  }
}

idents.default = idents;
export = idents;
