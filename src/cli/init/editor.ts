// Editors load our plugin for TypeScript 5.9 and 6 from tsconfig.json. VS Code has the extension, for any version.
import path from 'node:path';
import type * as t from '@babel/types';
import { type Config, configIn, withReferences } from '../../project/config.js';
import { readLoosely } from '../../project/sources.js';
import { MANIFEST } from '../../plugins/shared/own-files.js';
import { displayPath } from '../../support/files.js';
import { PACKAGE } from '../../support/package.js';
import type { ProjectPackage } from './packages.js';
import type { Need } from './plan.js';

const PLUGIN = `${PACKAGE}/typescript`;

export function editorNeeds(project: ProjectPackage): Need[] {
  const nearest = configIn(project.folder);
  if (!nearest || hasNativeTypeScript(project)) return [];
  return withReferences([nearest])
    .filter((config) => path.dirname(config.path) === project.folder && hasSources(config))
    .filter(({ options }) => !options.plugins?.some(({ name }) => name === PLUGIN))
    .map(({ path: file, options }) => ({
      file,
      what: `Add ${PLUGIN}`,
      lines: [`"compilerOptions": { "plugins": [{ "name": "${PLUGIN}" }] }`],
      edit(config, splicer) {
        const root = config.root as t.ObjectExpression;
        // A list of its own would hide the plugins that the file inherits.
        const inherited = config.strings(['plugins']).length > 0 ? [] : (options.plugins ?? []);
        const items = [...inherited.map((each) => JSON.stringify(each)), `{ "name": "${PLUGIN}" }`];
        return splicer.addToList([root], ['compilerOptions', 'plugins'], items.join(', '));
      },
    }));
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
function hasSources({ files, roots }: Config): boolean {
  return [...files, ...roots].some((each) => !/\.config\.[^/\\]*$/.test(each));
}

export function extensionPath(projects: readonly ProjectPackage[]): string {
  const folder =
    projects.map((project) => project.installed(PACKAGE)).find(Boolean) ?? path.dirname(MANIFEST);
  const file = displayPath(path.join(folder, 'dist/idents.vsix'));
  return /^[\w@./:-]+$/.test(file) ? file : `"${file}"`;
}
