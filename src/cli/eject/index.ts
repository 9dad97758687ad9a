// `idents eject [--dry-run] [--force] [PATH...]`
import { chmodSync, statSync } from 'node:fs';
import path from 'node:path';
import { filesAt } from '../../project/folders.js';
import { realPathOf, workspaceOf } from '../../project/mirror/roots.js';
import { encodeLike } from '../../project/sources.js';
import { removeFile, writeFile } from '../../project/writer.js';
import { displayPath, readBytes, UserError } from '../../support/files.js';
import type { Limits } from '../../support/options.js';
import { parseArguments } from '../arguments.js';
import { EXIT, reportError } from '../errors.js';
import { unsavedFiles } from './git.js';
import { describeLeftovers } from './leftovers.js';
import { Plan, type Rewrite } from './plan.js';
import { formatted } from './prettier.js';

export async function eject(args: string[], limits: Limits): Promise<number> {
  const { values, positionals } = parseArguments(args, {
    'dry-run': { type: 'boolean' },
    force: { type: 'boolean' },
  });
  const paths = (positionals.length > 0 ? positionals : ['.']).map((name) => realPathOf(path.resolve(name)));
  const all = filesAt(workspaceOf(realPathOf('.')), false);
  const chosen = new Set(paths.flatMap((each) => filesAt(each, false)));
  const others = all.filter((file) => !chosen.has(file));
  const plan = new Plan(chosen, others, limits);
  plan.errors.forEach(reportError);
  if (plan.errors.length > 0) return EXIT.failure;

  const rewrites = [...plan.rewrites.values()].sort((a, b) => (a.file < b.file ? -1 : 1));
  for (const rewrite of rewrites) rewrite.text &&= await formatted(rewrite.file, rewrite.text);
  const unsaved = unsavedFiles(
    values.force ? [] : rewrites.filter(({ isOurs }) => !isOurs).map(({ file }) => file),
  );
  const objections = [...unsaved].map(([file, reason]) => `${displayPath(file)} ${reason}.`).join('\n');
  if (objections && !values['dry-run'])
    throw new UserError(
      `${objections}\nNothing is changed, as git could not bring these back. Commit them, or pass --force.`,
    );

  const leftovers = describeLeftovers(plan, [...chosen, ...others]);
  if (!values['dry-run']) carryOut(rewrites);
  const [replace, remove] = values['dry-run'] ? ['Would replace', 'Would remove'] : ['Replaced', 'Removed'];
  const done = rewrites.map(
    ({ file, text }) => `${text === undefined ? remove : replace} ${displayPath(file)}`,
  );
  console.log([...(done.length > 0 ? done : ['No file here uses the macros.']), ...leftovers].join('\n'));
  if (objections) console.error(`\n${objections}\nCommit these first, or pass --force.`);
  return EXIT.success;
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
