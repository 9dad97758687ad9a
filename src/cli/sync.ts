// `idents sync [--watch] [--check] [FOLDER...]`
import { realpathSync, statSync } from 'node:fs';
import { displayPath, UserError } from '../support/files.js';
import type { Limits } from '../support/options.js';
import {
  ModuleWatcher,
  printSyncWarnings,
  rootsOf,
  syncPass,
  type SyncReport,
} from '../project/modules/index.js';
import { parseArguments } from './arguments.js';
import { EXIT, reportError, UsageError } from './errors.js';

/** `--check` names this many files, and counts the rest. */
const MAX_NAMED = 20;
const REDRAW_MS = 80;

export function sync(args: string[], limits: Limits): number | undefined {
  const { values, positionals } = parseArguments(args, {
    watch: { type: 'boolean', short: 'w' },
    check: { type: 'boolean' },
  });
  if (values.watch && values.check) throw new UsageError('`--watch` and `--check` cannot be combined.');
  const roots = positionals.length > 0 ? positionals.map(folderOf) : rootsOf(process.cwd());
  if (values.watch) return watch(roots, limits);

  const progress = new ProgressLine();
  const report = syncPass(roots, limits, { isCheck: values.check, onProgress: progress.show });
  progress.clear();
  printSyncWarnings(report);
  report.errors.forEach(reportError);
  const isStale = values.check && printStale(report);
  if (!isStale) console.log(summaryOf(report));
  return isStale || report.errors.length > 0 ? EXIT.failure : EXIT.success;
}

function folderOf(name: string): string {
  if (statSync(name, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(name);
  throw new UserError(
    `${name}: There is no such folder. \`idents sync\` takes the folders that hold the templates.`,
  );
}

function watch(roots: readonly string[], limits: Limits): undefined {
  const progress = new ProgressLine();
  let isFirst = true;
  let hadErrors = false;
  new ModuleWatcher(roots, limits, {
    isPersistent: true,
    onProgress: progress.show,
    onError(error) {
      progress.clear();
      reportError(error);
    },
    onPass(report) {
      progress.clear();
      printSyncWarnings(report);
      if (hadErrors && report.errors.length === 0) console.log('No errors are left.');
      if (isFirst || report.written.size + report.removed.size > 0) console.log(summaryOf(report));
      hadErrors = report.errors.length > 0;
      isFirst = false;
    },
  });
  console.log('Watching for changes.');
}

function summaryOf({ templates, written, removed, errors }: SyncReport): string {
  const total = [...templates.values()].reduce((sum, names) => sum + names.length, 0);
  const failed =
    errors.length > 0 ? `, ${errors.length} ${errors.length > 1 ? 'templates' : 'template'} failed` : '';
  return `${written.size} written, ${Math.max(0, total - written.size)} unchanged, ${removed.size} removed${failed}`;
}

/** Gives whether anything is stale. */
function printStale({ written, removed, ignoreFiles }: SyncReport): boolean {
  const lines = [
    ...[...written, ...ignoreFiles].map((file) => `${displayPath(file)} is missing or out of date.`),
    ...[...removed].map((file) => `${displayPath(file)} is left over.`),
  ];
  if (lines.length === 0) return false;
  const more = lines.length > MAX_NAMED ? [`So are ${lines.length - MAX_NAMED} more.`] : [];
  console.error([...lines.slice(0, MAX_NAMED), ...more, 'Run `idents sync` to put that right.'].join('\n'));
  return true;
}

/** One line on a terminal, which is drawn over and in the end wiped. A log gets none. */
class ProgressLine {
  private drawnAt: number | undefined;

  readonly show = (template: string, written?: number, total?: number): void => {
    const isTooSoon = written && written > 1 && Date.now() - (this.drawnAt ?? 0) < REDRAW_MS;
    if (isTooSoon || !process.stderr.isTTY) return;
    const line = `${written ? `Writing ${written} of ${total} modules of` : 'Expanding'} ${displayPath(template)}`;
    // A line that wraps could not be drawn over.
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
    this.drawnAt = Date.now();
  };

  clear(): void {
    if (this.drawnAt !== undefined) process.stderr.write('\r\x1b[K');
    this.drawnAt = undefined;
  }
}
