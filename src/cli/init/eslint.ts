// ESLint gets our preset, which also serves the editor.
import { readLoosely } from '../../project/sources.js';
import { unwrap } from '../../syntax/tree.js';
import { calleeOf, NotUnderstood } from './config-file.js';
import { entryNeed, type EntryUse } from './entries.js';
import type { ProjectPackage } from './packages.js';
import type { Need } from './plan.js';

const FLAT_CONFIG = /^eslint\.config\.[cm]?[jt]s$/;

/** The functions that take any number of configurations. */
const HELPERS = ['defineConfig', 'config', 'defineConfigWithVueTs', 'withNuxt'];

const PRESET: EntryUse = {
  entry: 'eslint',
  name: 'idents',
  line: 'export default [/* the others */ idents.configs.recommended];',
  use(name, file, splicer) {
    const preset = `${name}.configs.recommended`;
    return file.valuesOf(file.exported(), []).flatMap((value) => {
      const isHelper = value.type === 'CallExpression' && HELPERS.includes(calleeOf(value));
      if (!isHelper && value.type !== 'ArrayExpression') throw new NotUnderstood();
      const [only, more] = value.type === 'CallExpression' ? value.arguments.map(unwrap) : [];
      return splicer.append(only?.type === 'ArrayExpression' && !more ? only : value, preset);
    });
  },
};

export function eslintNeeds(project: ProjectPackage): Need[] {
  return project.configs(FLAT_CONFIG).map((file) => entryNeed(file, PRESET));
}

/** The preset cannot help the rules that use types, and needs a flat configuration. */
export function needsExpansionForEslint(project: ProjectPackage): boolean {
  const configs = project.configs(FLAT_CONFIG).map(readLoosely);
  if (configs.length === 0) return project.names.some((name) => name.startsWith('.eslintrc'));
  return configs.some((text) => /^(?!\s*\/\/).*(\bprojectService\b|\bproject:|TypeChecked\b)/m.test(text));
}
