// `idents eject [--dry-run] [--force] [PATH...]`
import { chmodSync, statSync } from 'node:fs';
import path from 'node:path';
import { filesAt } from '../../project/folders.js';
import { workspaceOf } from '../../project/mirror/roots.js';
import { encodeLike, isSource } from '../../project/sources.js';
import { removeFile, writeFile } from '../../project/writer.js';
import { describeWarning, displayPath, readBytes, realPathOf, UserError } from '../../support/files.js';
import type { Limits } from '../../support/options.js';
import { parseArguments } from '../arguments.js';
import { chooseFiles } from '../chosen-files.js';
import { EXIT, reportError } from '../errors.js';
import { ignoredFiles, unsavedFiles } from './git.js';
import { describeLeftovers, section } from './leftovers.js';
import { EjectPlan, type Rewrite } from './plan.js';
import { formatted } from './prettier.js';

export async function eject(args: string[], limits: Limits): Promise<number> {
  const { values, positionals } = parseArguments(args, {
    'dry-run': { type: 'boolean' },
    force: { type: 'boolean' },
  });
  const paths = (positionals.length > 0 ? positionals : ['.']).map((name) => realPathOf(path.resolve(name)));
  const isDry = values['dry-run'] ?? false;
  const objectionsTo = ({ rewrites }: EjectPlan): string => {
    const files = [...rewrites.values()].flatMap(({ file, isOurs }) => (isOurs || values.force ? [] : file));
    return [...unsavedFiles(files.sort())]
      .map(([file, reason]) => `${displayPath(file)} ${reason}.\n`)
      .join('');
  };

  // Not even the modules of templates are written before the ejection is sure to go ahead.
  let plan = planFor(paths, limits, true);
  if (plan.lacksModules && !isDry && !objectionsTo(plan)) plan = planFor(paths, limits, false);
  for (const warning of plan.warnings) console.error(describeWarning(warning));
  plan.errors.forEach(reportError);
  if (plan.errors.length > 0) return EXIT.failure;
  const objections = objectionsTo(plan);
  if (objections && !isDry)
    throw new UserError(
      `${objections}Nothing is changed, as git could not bring these back. Commit them, or pass --force.`,
    );

  const rewrites = [...plan.rewrites.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
  for (const rewrite of rewrites) rewrite.text &&= await formatted(rewrite.file, rewrite.text);
  const leftovers = describeLeftovers(plan);
  if (!isDry) carryOut(rewrites);

  const [replace, remove] = isDry ? ['Would replace', 'Would remove'] : ['Replaced', 'Removed'];
  const done = rewrites.map(
    ({ file, text }) => `${text === undefined ? remove : replace} ${displayPath(file)}`,
  );
  const hidden = isDry
    ? []
    : ignoredFiles(rewrites.flatMap(({ file, text }) => (text && isSource(file) ? displayPath(file) : [])));
  const lines = [...leftovers, ...section('These are sources now, but a .gitignore hides them:', hidden)];
  console.log([...(done.length > 0 ? done : ['No file here uses the macros.']), ...lines].join('\n'));
  if (objections) console.error(`\n${objections}Commit these first, or pass --force.`);
  return EXIT.success;
}

function planFor(paths: readonly string[], limits: Limits, isCheck: boolean): EjectPlan {
  const chosen = chooseFiles(paths, limits, { isCheck });
  return new EjectPlan(chosen, filesAt(workspaceOf(realPathOf('.')), false), limits);
}

/** All or nothing: if one file cannot be changed, those before it are put back. */
function carryOut(rewrites: readonly Rewrite[]): void {
  const edited = rewrites.find(({ file, before }) => !readBytes(file)?.equals(before));
  if (edited)
    throw new UserError(
      `${displayPath(edited.file)}: The file has just changed, so nothing is ejected. Try again.`,
    );
  // With a listener, a signal waits for the end of this function.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => {});
  const done = new Map<Rewrite, number>();
  try {
    for (const rewrite of rewrites) {
      const { file, before, text } = rewrite;
      const { mode } = statSync(file);
      if (text === undefined) removeFile(file, process.cwd());
      else writeFile(file, encodeLike(before, text));
      done.set(rewrite, mode);
    }
  } catch (error) {
    for (const [{ file, before }, mode] of done) {
      writeFile(file, before);
      chmodSync(file, mode);
    }
    throw error instanceof UserError ? new UserError(`${error.message}\nNothing is changed.`) : error;
  }
}
