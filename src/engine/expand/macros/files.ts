import path from 'node:path';
import { importPathOf } from '../../../inputs/candidates.js';
import { doubtOfGlob, faultOfGlob } from '../../../inputs/glob-syntax.js';
import { type FileMatch, matchFiles } from '../../../inputs/glob.js';
import { isForeign } from '../../../support/errors.js';
import { SCRIPT } from '../../../support/files.js';
import { headerPatternOf } from '../../../support/module-header.js';
import { DECLARATIONS_SUFFIX, MACRO_IMPORT, mayBeModuleTemplate } from '../../../support/package.js';
import { unwrap } from '../../../syntax/tree.js';
import { noteListedPath } from '../../template/listed-paths.js';
import type { HelperMacro, MacroContext } from '../macro.js';
import { startOf, textOf } from './read.js';
import { warnIfOutside } from './trust.js';

const WITHOUT_TEXT = ' If you need no text, `map` the list to the other fields.';

export const files: HelperMacro = {
  kind: 'helper',
  usage: "files('./icons/*.svg')` or `files(['./icons/*.svg', '!./icons/old-*'])",
  arguments: [1, 1],
  listsFiles: true,
  evaluate([pattern], context) {
    const globs = checkGlobs(pattern, context);
    const starts = startsOf(globs, context);
    // Where a macro adds globs of its own to those of its caller, the paths are for the caller.
    const own = startOf('', context.node(0), context);
    const caller = starts.find((start) => start !== own) ?? own;
    const items = findMatches(globs, caller, starts, context).map((match) => {
      const fields = {
        name: path.parse(match.file).name.normalize(),
        folder: path.basename(path.dirname(match.file)).normalize(),
        path: match.path,
        importPath: importPathOf(match.path),
      };
      const item = context.record(fields, {
        text: () => textOf(match.path, match.file, context, WITHOUT_TEXT),
      });
      noteListedPath(item as typeof fields, path.dirname(caller), context.inputs);
      return item;
    });
    return context.array(items);
  },
};

/** For each glob, the file from which it starts. */
function startsOf(globs: readonly string[], context: MacroContext): string[] {
  const list = unwrap(context.node(0));
  const isWrittenOut =
    list.type === 'ArrayExpression' && list.elements.every((each) => each?.type !== 'SpreadElement');
  return globs.map((glob, index) => startOf(glob, (isWrittenOut && list.elements[index]) || list, context));
}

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

function findMatches(
  globs: readonly string[],
  caller: string,
  starts: readonly string[],
  context: MacroContext,
): FileMatch[] {
  const { maxExpansions } = context.limits;
  const written = globs.map((glob) => `'${glob}'`).join(', ') || 'an empty list';
  const matches: FileMatch[] = [];
  for (const match of matchFiles(globs, caller, context.inputs, starts)) {
    // Our own declaration files come and go with `idents types`.
    if (match.file === caller || match.file.endsWith(DECLARATIONS_SUFFIX)) continue;
    if (isTemplateOrOwnModule(match.file, caller, context)) continue;
    warnIfOutside(match.start, match.file, context);
    if (matches.push(match) <= maxExpansions) continue;
    throw context.error(
      context.node(0),
      `More files than \`maxExpansions\` (${maxExpansions}) match ${written}. Narrow the glob, or raise that option.`,
    );
  }
  // Composed forms are compared first, so that the order is the same however a file system spells `é`.
  matches.sort((a, b) => compare(a.path.normalize(), b.path.normalize()) || compare(a.path, b.path));
  const remedy = 'Write the glob from the folder of this file, an alias or a package.';
  const doubt = doubtOf(globs, matches) ?? (matches.length === 0 && `No file matches ${written}. ${remedy}`);
  // Only its callers expand a shared macro.
  if (doubt && isForeign(context.call.node)) context.warnUser(doubt);
  else if (doubt) context.warn(context.node(0), doubt);
  return matches;
}

/** A template that listed its own modules would give more of them with each run. */
function isTemplateOrOwnModule(file: string, caller: string, { inputs }: MacroContext): boolean {
  if (!SCRIPT.test(file)) return false;
  const has = (pattern: string): boolean => inputs.observe('match', file, pattern) !== undefined;
  // A placeholder in a folder above both files is a part of where the project is.
  if (mayBeModuleTemplate(path.relative(path.dirname(caller), file))) return has(MACRO_IMPORT.source);
  const header = mayBeModuleTemplate(caller) && headerPatternOf(caller, file);
  return header ? has(header) : false;
}

function doubtOf(globs: readonly string[], matches: readonly FileMatch[]): string | undefined {
  const glob = globs.find(doubtOfGlob);
  if (glob) return `The glob '${glob}' ${doubtOfGlob(glob)}`;
  const spared = matches.find(({ nearExclusion }) => nearExclusion);
  if (!spared?.nearExclusion) return undefined;
  const excluded = spared.nearExclusion.slice(1);
  return (
    `'!${excluded}' starts from the folder of this file, so it leaves '${spared.path}' in. ` +
    `Write '!**/${excluded}' for every folder, or '!./${excluded}' for this one.`
  );
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
