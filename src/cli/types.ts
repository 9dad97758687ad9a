// `idents types [--watch] [--check] [PATH...]`
import { statSync } from 'node:fs';
import path from 'node:path';
import { describeWarning, displayPath, findUp, UserError } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { configIn, configOf } from '../project/config.js';
import { type Selection, selectionOf } from '../project/discover.js';
import { ModuleWatcher, rootsOf, syncModules } from '../project/modules/index.js';
import { EXTENSIONS } from '../project/sources.js';
import { type TypesReport, TypesSync } from '../typescript/sync.js';
import { watchTypes } from '../typescript/watch.js';
import { parseArguments } from './arguments.js';
import { EXIT, reportError, UsageError } from './errors.js';

export function types(args: string[], limits: Limits): number | undefined {
  const { values, positionals } = parseArguments(args, {
    project: { type: 'string', short: 'p', multiple: true },
    watch: { type: 'boolean', short: 'w' },
    check: { type: 'boolean' },
  });
  if (values.watch && values.check) throw new UsageError('`--watch` and `--check` cannot be combined.');
  const given = givenSelection(values.project ?? [], positionals);
  const selection = (): Selection => given ?? selectionOf(process.cwd(), findUp(process.cwd(), configIn));
  // TypeScript needs the modules of templates too, and a source may take its list from them.
  if (values.watch) new ModuleWatcher(rootsOf('.'), limits, { onError: reportError });
  else if (!values.check) syncModules('.', limits);
  if (values.watch) return watch(selection, limits);

  const sync = new TypesSync(limits);
  const report = values.check ? sync.check(selection()) : sync.write(selection());
  if (values.check) printStale(report);
  else printChanges(report);
  for (const warning of warningsOf(report)) console.error(warning);
  report.errors.forEach(reportError);
  const isStale = values.check && report.changes.length > 0;
  return isStale || report.errors.length > 0 ? EXIT.failure : EXIT.success;
}

function givenSelection(projects: readonly string[], names: readonly string[]): Selection | undefined {
  if (projects.length + names.length === 0) return undefined;
  const selection = { projects: projects.map((name) => configOf(path.resolve(name))), paths: [] as string[] };
  for (const name of names) {
    const stats = statSync(name, { throwIfNoEntry: false });
    const extension = path.extname(name);
    if (!stats) throw new UserError(`${name}: There is no such file or folder.`);
    if (stats.isDirectory() || EXTENSIONS.includes(extension)) selection.paths.push(path.resolve(name));
    else if (extension === '.json') selection.projects.push(path.resolve(name));
    else throw new UserError(`${name}: This is no source, folder or configuration file.`);
  }
  return selection;
}

function watch(selection: () => Selection, limits: Limits): undefined {
  const warned = new Set<string>();
  let hadErrors = false;
  const onPass = (report: TypesReport): void => {
    printChanges(report);
    for (const warning of warningsOf(report)) {
      if (!warned.has(warning)) console.error(warning);
      warned.add(warning);
    }
    if (hadErrors && report.errors.length === 0) console.log('No errors are left.');
    hadErrors = report.errors.length > 0;
  };
  watchTypes(selection, { limits, onError: reportError, onPass });
  console.log('Watching for changes.');
}

function printChanges({ changes }: TypesReport): void {
  for (const { file, text } of changes) {
    if (!file.endsWith('.map'))
      console.log(`${text === undefined ? 'Removed' : 'Wrote'} ${displayPath(file)}`);
  }
}

function printStale({ changes }: TypesReport): void {
  for (const { file, text } of changes) {
    console.error(`${displayPath(file)} is ${text === undefined ? 'left over' : 'missing or out of date'}.`);
  }
  if (changes.length > 0) console.error('Run `idents types` to put that right.');
}

function warningsOf({ warnings, notIncluded }: TypesReport): string[] {
  const ofProjects = notIncluded.map(
    ({ file, config }) =>
      `Warning: ${displayPath(config)} does not include ${displayPath(file)}, so TypeScript will not see it. ` +
      `Add "${patternFor(file, config)}" to its "include".`,
  );
  return [...warnings.map(describeWarning), ...ofProjects];
}

/** A wildcard reaches neither what is hidden nor what is outside the project's folder. */
function patternFor(file: string, config: string): string {
  const relative = path.relative(path.dirname(config), file).replaceAll(path.sep, '/');
  return /(^|\/)\./.test(relative) ? relative : '**/*.idents.d.ts';
}
