// Tools that take no plugin read the templates as they are written. The scripts of package.json run those
// on the expansion: tsc as `idents tsc`, and any other by `idents exec`.
import type * as t from '@babel/types';
import { Inputs } from '../../inputs/inputs.js';
import { readConfig } from '../../inputs/tsconfig.js';
import { configIn } from '../../project/config.js';
import { readLoosely } from '../../project/sources.js';
import { configsOfTool, hasJestWithoutBabel } from './builds.js';
import type { Command } from './commands.js';
import { NotUnderstood } from './config-file.js';
import { needsExpansionForEslint } from './eslint.js';
import type { ProjectPackage } from './packages.js';
import type { Need } from './plan.js';
import { insertion, spliced } from './splices.js';

const always = (): boolean => true;

/** For each program, whether it has to run on the expansion. */
const READERS = new Map<string, (command: Command, project: ProjectPackage) => boolean>([
  ['vue-tsc', always],
  ['svelte-check', always],
  ['tsgo', always],
  ['oxlint', always],
  ['typedoc', always],
  ['knip', always],
  ['astro', ({ args }) => args[0] === 'check'],
  ['biome', ({ args }) => args[0] === 'lint'],
  ['eslint', (_command, project) => needsExpansionForEslint(project)],
  ['jest', (_command, project) => hasJestWithoutBabel(project)],
  ['tsdown', writesDeclarations],
  ['tsup', writesDeclarations],
]);

export function scriptNeeds(project: ProjectPackage): Need[] {
  return Object.entries(project.manifest.scripts ?? {}).flatMap(([name, script]): Need[] => {
    const commands = project.commandsOf(script);
    const splices = commands.flatMap((command) => {
      if (command.program === 'tsc') return [insertion(command.offset, 'idents ')];
      return READERS.get(command.program)?.(command, project)
        ? [insertion(command.offset, 'idents exec ')]
        : [];
    });
    const needs = commands.filter(lintsAndFormats).map((command) => biomeNeed(project, name, command));
    if (splices.length === 0) return needs;
    const wanted = JSON.stringify(spliced(script, splices));
    const need: Need = {
      file: project.manifestPath,
      what: `Run the script "${name}" on the expansion`,
      lines: [`"${name}": ${wanted}`],
      edit(file, splicer) {
        const scripts = file.valueAt(file.root as t.ObjectExpression, 'scripts');
        const value = scripts?.type === 'ObjectExpression' && file.valueAt(scripts, name);
        if (!value) throw new NotUnderstood();
        return [splicer.replace(value, wanted)];
      },
    };
    return [need, ...needs];
  });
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

function lintsAndFormats({ program, args }: Command): boolean {
  return (
    program === 'biome' && ['check', 'ci'].includes(args[0] ?? '') && !args.includes('--linter-enabled=false')
  );
}

/** The format has to be checked on the sources, and the rules on the expansion. */
function biomeNeed(project: ProjectPackage, name: string, { args }: Command): Need {
  return {
    file: project.manifestPath,
    what: `In the script "${name}", lint the expansion, and check the rest on the sources`,
    lines: [`idents exec biome lint && biome ${args.join(' ')} --linter-enabled=false`],
  };
}
