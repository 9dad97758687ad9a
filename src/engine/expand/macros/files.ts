import path from 'node:path';
import { faultOfGlob, matchFiles } from '../../../inputs/glob.js';
import type { HelperMacro, MacroContext } from '../macro.js';
import { callerOf, textOf } from './read.js';

export const files: HelperMacro = {
  kind: 'helper',
  usage: "files('./icons/*.svg')` or `files(['./icons/*.svg', '!./icons/old-*'])",
  arguments: [1, 1],
  evaluate([pattern], context) {
    const paths = findPaths(checkGlobs(pattern, context), context);
    return context.array(
      paths.map((file) =>
        context.record(
          { name: path.posix.parse(file).name.normalize(), path: file },
          { text: () => textOf(file, context) },
        ),
      ),
    );
  },
};

function checkGlobs(pattern: unknown, context: MacroContext): string[] {
  const at = context.node(0);
  const globs: unknown[] = Array.isArray(pattern) ? [...pattern] : [pattern];
  return globs.map((glob) => {
    if (typeof glob !== 'string') throw context.mismatch(at, glob, 'a glob, or a list of globs');
    const fault = faultOfGlob(glob);
    if (fault) throw context.error(at, `The glob '${glob}' ${fault}`);
    return glob;
  });
}

function findPaths(globs: readonly string[], context: MacroContext): string[] {
  const { maxExpansions } = context.limits;
  const caller = callerOf(context);
  const own = `./${path.basename(caller)}`;
  const written = globs.map((glob) => `'${glob}'`).join(', ') || 'an empty list';
  const paths: string[] = [];
  for (const file of matchFiles(globs, path.dirname(caller), context.inputs)) {
    if (file === own || paths.push(file) <= maxExpansions) continue;
    throw context.error(
      context.node(0),
      `More files than \`maxExpansions\` (${maxExpansions}) match ${written}. Narrow the glob, or raise that option.`,
    );
  }
  if (paths.length === 0) {
    context.warn(context.node(0), `No file matches ${written}. Write the glob from the folder of this file.`);
  }
  // Composed forms are compared first, so that the order is the same however a file system spells `é`.
  return paths.sort((a, b) => compare(a.normalize(), b.normalize()) || compare(a, b));
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
