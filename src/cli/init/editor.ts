// Editors load our plugin for TypeScript 5.9 and 6 from tsconfig.json. VS Code has the extension, for any version.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import { Inputs } from '../../inputs/inputs.js';
import { readConfig } from '../../inputs/tsconfig.js';
import { type Tsconfig, configIn } from '../../project/config.js';
import { readLoosely } from '../../project/sources.js';
import { PACKAGE } from '../../support/package.js';
import { NotUnderstood } from './config-file.js';
import type { ProjectPackage } from './packages.js';
import type { Need } from './plan.js';
import type { Splice } from './splices.js';

const PLUGIN = `${PACKAGE}/typescript`;

export function editorNeeds(project: ProjectPackage): Need[] {
  const nearest = configIn(project.folder);
  if (!nearest || hasNativeTypeScript(project)) return [];
  const configs = new Map([[nearest, read(nearest)]]);
  for (const config of configs.values()) {
    for (const file of config?.references ?? [])
      if (path.dirname(file) === project.folder && existsSync(file)) configs.set(file, read(file));
  }
  const files = [...configs.keys()].filter(hasSources);
  return files.map((file) => pluginNeed(file, configs.get(file), files));
}

/** Gives nothing if the file is broken, or extends one that has yet to be installed or generated. */
function read(file: string): Tsconfig | undefined {
  const config = readConfig(file, new Inputs());
  return typeof config === 'string' ? undefined : config;
}

/** `others` are the files that are about to get the plugin. */
function pluginNeed(file: string, config: Tsconfig | undefined, others: readonly string[]): Need {
  const entry = `{ "name": "${PLUGIN}" }`;
  return {
    file,
    what: `Add ${PLUGIN}`,
    lines: [`"compilerOptions": { "plugins": [${entry}] }`],
    edit(json, splicer) {
      if (json.strings([PLUGIN]).length > 0) return [];
      const objects = json.objectsOf(json.root);
      const add = (...items: string[]): Splice[] =>
        splicer.addToList(objects, ['compilerOptions', 'plugins'], items.join(', '));
      if (json.strings(['plugins']).length > 0) return add(entry);
      if (!config) throw new NotUnderstood();
      const inherited = config.options.plugins ?? [];
      const [base] = objects.map((object) => json.valueAt(object, 'extends'));
      const inherits =
        base?.type === 'StringLiteral' && others.includes(path.resolve(file, '..', base.value));
      if (inherits || inherited.some(({ name }) => name === PLUGIN)) return [];
      // A list of its own hides the plugins that the file inherits.
      return add(...inherited.map((each) => JSON.stringify(each)), entry);
    },
  };
}

/** TypeScript 7 loads no plugins. */
export function hasNativeTypeScript(project: ProjectPackage): boolean {
  const manifest = project.installed('typescript/package.json');
  const version = manifest
    ? /"version":\s*"(.*?)"/.exec(readLoosely(manifest))?.[1]
    : project.rangeOf('typescript');
  return Number(/\d+/.exec(version ?? '')?.[0]) >= 7;
}

/** Neither a mere list of other projects, nor the project of the configuration files. */
function hasSources(file: string): boolean {
  const { files, include } = Object(parse(readLoosely(file))) as Record<string, string[] | undefined>;
  return (
    (!files && !include) || [files ?? [], include ?? []].flat().some((each) => !/\.config\.[^/]*$/.test(each))
  );
}
