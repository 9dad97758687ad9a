// Tools that take no plugin read the templates as they are written. The scripts of package.json run those
// on the expansion: tsc as `idents tsc`, and any other by `idents exec`.
import { Inputs } from '../../inputs/inputs.js';
import { specifiersIn } from '../../inputs/specifiers.js';
import { readConfig } from '../../inputs/tsconfig.js';
import { configIn } from '../../project/config.js';
import { readLoosely } from '../../project/sources.js';
import { PACKAGE } from '../../support/package.js';
import { configsOfTool, hasJestWithoutBabel } from './builds.js';
import type { Command } from './commands.js';
import { needsExpansionForEslint } from './eslint.js';
import type { ProjectPackage } from './packages.js';
import type { Need } from './plan.js';
import { insertion, type Splice, spliced } from './splices.js';

const KEEPS_OLD_OUTPUT = '`idents exec` deletes nothing, so empty the output folder before a release.';

const REGISTER = `${PACKAGE}/register`;
const NO_LINTER = '--linter-enabled=false';

const always = (): boolean => true;

/** For each program, whether it has to run on the expansion. */
const READERS = new Map<string, (command: Command, project: ProjectPackage) => boolean>([
  ['vue-tsc', always],
  ['svelte-check', always],
  ['svelte-package', always],
  ['tsgo', always],
  ['oxlint', always],
  ['typedoc', always],
  ['knip', always],
  ['astro', ({ args }) => args[0] === 'check'],
  ['biome', ({ args }) => args[0] === 'lint'],
  ['eslint', (_command, project) => needsExpansionForEslint(project)],
  ['jest', (_command, project) => hasJestWithoutBabel(project)],
  ['esbuild', ({ args }) => !args.some((arg) => arg.startsWith('--serve'))],
  ['bun', ({ args }) => args[0] === 'build'],
  ['rollup', hasTypeScriptPlugin],
  ['vite', (command, project) => command.args[0] === 'build' && hasTypeScriptPlugin(command, project)],
  ['tsdown', writesDeclarations],
  ['tsup', writesDeclarations],
]);

export function scriptNeeds(project: ProjectPackage): Need[] {
  return Object.entries(project.manifest.scripts ?? {}).flatMap(([name, script]): Need[] => {
    const splices = project
      .commandsOf(script)
      .flatMap((command) => [
        ...readerSplices(command, project),
        ...(/^(dev|test)\b/.test(name) ? loaderSplices(command, script) : []),
      ]);
    if (splices.length === 0) return [];
    const wanted = JSON.stringify(spliced(script, splices));
    const need: Need = {
      file: project.manifestPath,
      what: `Run the script "${name}" on the expansion`,
      lines: [`"${name}": ${wanted}`],
      note: /idents exec (tsdown|tsup|svelte-package|vite)\b/.test(wanted) ? KEEPS_OLD_OUTPUT : undefined,
      edit(file, splicer) {
        const tables = file.objectsOf(file.root).flatMap((root) => file.valueAt(root, 'scripts') ?? []);
        const values = tables
          .flatMap((table) => file.objectsOf(table))
          .flatMap((table) => file.valueAt(table, name) ?? []);
        return values.map((value) => splicer.replace(value, wanted));
      },
    };
    return [need];
  });
}

function readerSplices(command: Command, project: ProjectPackage): Splice[] {
  const { program, args, start, end } = command;
  if (program === 'tsc') return [insertion(start, 'idents ')];
  if (READERS.get(program)?.(command, project)) return [insertion(start, 'idents exec ')];
  const [verb = '', ...rest] = args;
  if (program !== 'biome' || !['check', 'ci'].includes(verb) || rest.includes(NO_LINTER)) return [];
  // These also judge the layout, which has to be that of the sources.
  const shared = rest.filter((arg) => !/^--(format|assist|enforce-assist)/.test(arg));
  return [
    insertion(start, `idents exec biome ${['lint', ...shared].join(' ')} && `),
    insertion(end, ` ${NO_LINTER}`),
  ];
}

/** Node runs the sources with no build. A script such as `start` is left, as production may not have this package. */
function loaderSplices({ program, args, start }: Command, script: string): Splice[] {
  if (script.includes(REGISTER) || args.some((arg) => arg.includes('node_modules'))) return [];
  const end = start + program.length;
  if (program === 'node') return [insertion(end, ` --import ${REGISTER}`)];
  if (program === 'mocha') return [insertion(end, ` --node-option require=${REGISTER}`)];
  // The command of tsx would load its hooks before ours. Node takes the same arguments, but for tsx's own flags.
  const [command, watch] = /^tsx( watch)?(?= (--test\b|[^-]))(?! watch)/.exec(script.slice(start)) ?? [];
  if (!command) return [];
  return [
    {
      start,
      end: start + command.length,
      text: `node --import ${REGISTER} --import tsx${watch ? ' --watch' : ''}`,
    },
  ];
}

/** These plugins give TypeScript the files on disk. */
function hasTypeScriptPlugin({ program }: Command, project: ProjectPackage): boolean {
  const imported = configsOfTool(project, program).flatMap((file) => specifiersIn(readLoosely(file)));
  return imported.some((name) => /plugin-(dts|typescript2?)(\/|$)/.test(name));
}

/** These make declarations from the files on disk, but for tsdown with `isolatedDeclarations`. */
function writesDeclarations({ program, args }: Command, project: ProjectPackage): boolean {
  const tsconfig = configIn(project.folder);
  const config = tsconfig && readConfig(tsconfig, new Inputs());
  if (!config) return false;
  const own = JSON.stringify(project.manifest[program] ?? '');
  const settings = [...configsOfTool(project, program).map(readLoosely), own, ...args].join(' ');
  const hasThemFromTsc = project.commands.some((command) => command.args.includes('--emitDeclarationOnly'));
  if (hasThemFromTsc || /dts"?: *false|--no-dts/.test(settings)) return false;
  if (program === 'tsup') return /dts\b/i.test(settings);
  return typeof config === 'string' || !config.options.isolatedDeclarations;
}
