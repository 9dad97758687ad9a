// `idents exec COMMAND [ARGS...]`
import { existsSync } from 'node:fs';
import path from 'node:path';
import { Mirror } from '../../project/mirror/index.js';
import { isWatching, runInMirror } from '../../project/mirror/run.js';
import { Slot } from '../../project/mirror/slot.js';
import {
  ModuleWatcher,
  printSyncWarnings,
  projectsOf,
  syncPass,
  type SyncReport,
} from '../../project/modules/index.js';
import { readLoosely } from '../../project/sources.js';
import type { Position } from '../../support/errors.js';
import { COMPONENT, displayPath, isWithin, SCRIPT } from '../../support/files.js';
import type { Limits } from '../../support/options.js';
import { isBuildModule } from '../../support/package.js';
import { correctOutput } from '../../typescript/tsc/outputs.js';
import { EXIT, reportError, UsageError } from '../errors.js';
import { withoutBuildImports } from './build-imports.js';
import { Positions } from './positions.js';
import { StandIns } from './stand-ins.js';

/** TypeScript does not know that a package which package.json does not list is linked into the mirror. */
const UNNAMEABLE_TYPE =
  /cannot be named without a reference to .*node_modules.* A type annotation is necessary\./g;
const HOISTING_ADVICE = '(Under `idents exec`, adding that package to "dependencies" also helps.)';

export async function exec([command, ...args]: string[], limits: Limits): Promise<number> {
  if (command === undefined)
    throw new UsageError('`idents exec` takes a command, as in `idents exec oxlint`.');
  if (command.startsWith('-'))
    throw new UsageError(`There is no option \`${command}\`. Those of a command follow its name.`);

  let hasFailed = false;
  const slot = new Slot('exec');
  const onError = (file: string, error: Error): void => {
    reportError(error);
    // A fault in another package of the workspace need not concern this command.
    if (isWithin(file, slot.cwd)) hasFailed = true;
    else console.error(`idents: The command runs without the expansion of ${displayPath(file)}.`);
  };
  const standIns = new StandIns(limits, slot.folder, onError);
  const outside = args.filter((arg) => arg.startsWith('..')).map((arg) => path.resolve(arg));

  const projects = [
    ...new Set([slot.workspace, ...projectsOf([slot.cwd, ...outside.filter((each) => existsSync(each))])]),
  ];
  const onPass = (report: SyncReport): void => {
    printSyncWarnings(report);
    standIns.templates = new Set([...report.templates.keys()].map((template) => template.path));
  };
  const report = syncPass(projects, limits);
  onPass(report);
  for (const [template, error] of report.failures) onError(template, error);
  if (isWatching(args) && !hasFailed) new ModuleWatcher(projects, limits, { onPass });

  const mirror = new Mirror(slot, standIns, outside);
  mirror.update();
  if (hasFailed) return EXIT.failure;

  const positions = new Positions(standIns.sources, mirror.records);
  const code = await runInMirror(mirror, {
    command,
    args,
    translator() {
      const translate = positions.translator();
      return (text) => translate(text).replace(UNNAMEABLE_TYPE, `$& ${HOISTING_ADVICE}`);
    },
    correct: (file, text) => correctWritten(file, text, standIns, positions),
  });
  if (positions.unmapped.size > 0) {
    const files = [...positions.unmapped].map(displayPath).sort().join(', ');
    console.error(
      `idents: Some positions could not be mapped, and count in the expansion, not in the source: ${files}`,
    );
  }
  return code;
}

/** The source maps of what a tool emits, and the positions in its reports, have to lead to the sources too. */
function correctWritten(
  file: string,
  text: string,
  { sources }: StandIns,
  positions: Positions,
): string | undefined {
  if (SCRIPT.test(file) || COMPONENT.test(file) || file.endsWith('.map')) {
    if (!existsSync(file) && isBuildModule(text))
      console.error(
        `idents: ${displayPath(file)} is a build module, which is not to be shipped. \`idents tsc\` emits none.`,
      );
    const locate = (name: string, position: Position): Position | undefined =>
      sources.get(name)?.locate(position);
    return correctOutput(file, file.endsWith('.map') ? text : withoutBuildImports(text), { sources, locate });
  }
  // A formatter leaves the positions in a file as the user wrote them.
  const positionsIn = (each: string): string => String(each.match(/\w\.\w+[:(#]L?\d+/g));
  const before = positionsIn(readLoosely(file));
  return before !== 'null' && before === positionsIn(text) ? text : positions.translator()(text);
}
