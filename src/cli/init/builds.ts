// The entry that each build tool gets.
import path from 'node:path';
import type * as t from '@babel/types';
import { specifiersIn } from '../../inputs/specifiers.js';
import { readLoosely } from '../../project/sources.js';
import { PACKAGE } from '../../support/package.js';
import { staticKey, walk } from '../../syntax/tree.js';
import { calleeOf, type ConfigFile, NotUnderstood } from './config-file.js';
import { entryNeed, type EntryUse } from './entries.js';
import type { ProjectPackage } from './packages.js';
import type { Need } from './plan.js';
import { endOf, insertion, startOf } from './splices.js';

interface BuildEntry extends EntryUse {
  /** A configuration with nothing else in it. */
  readonly alone: string;
}

interface BuildTool {
  /** Each has a `PROGRAM.config.js`. */
  readonly programs: readonly [string, ...string[]];
  entryOf(project: ProjectPackage): BuildEntry;
  /** Whether it also runs with no configuration file, so that we have to make one. */
  readonly needsNoConfig?: boolean;
}

const BUILD_TOOLS: readonly BuildTool[] = [
  { programs: ['vite', 'vitest'], entryOf: () => plugin('vite', 'plugins'), needsNoConfig: true },
  { programs: ['astro'], entryOf: () => plugin('vite', 'vite', 'plugins'), needsNoConfig: true },
  {
    programs: ['next'],
    entryOf: ({ names }) => wrapper('next', names.includes('tsconfig.json') ? ', { typeCheck: true }' : ''),
    needsNoConfig: true,
  },
  { programs: ['metro'], entryOf: () => wrapper('metro', '') },
  { programs: ['rollup'], entryOf: () => plugin('rollup', 'plugins') },
  { programs: ['rolldown'], entryOf: () => plugin('rolldown', 'plugins') },
  { programs: ['tsdown'], entryOf: () => plugin('rolldown', 'plugins'), needsNoConfig: true },
  { programs: ['tsup'], entryOf: () => plugin('esbuild', 'esbuildPlugins'), needsNoConfig: true },
  { programs: ['webpack'], entryOf: () => plugin('webpack', 'plugins'), needsNoConfig: true },
  { programs: ['rspack'], entryOf: () => plugin('rspack', 'plugins'), needsNoConfig: true },
];

export function buildNeeds(project: ProjectPackage): Need[] {
  return [
    ...BUILD_TOOLS.flatMap((tool) => entryNeeds(project, tool)),
    ...esbuildNeeds(project),
    ...babelNeeds(project),
    ...jestNeeds(project),
  ];
}

export function configsOfTool(project: ProjectPackage, program: string): string[] {
  // Also `vite.lib.config.ts`, `rollup.config.dev.js` and `webpack.common.js`, but not `vite.config.d.ts`.
  const stem = String.raw`((\.[\w-]+)?\.config(\.(?!d\.)[\w-]+)?|\.(base|common|dev|prod))`;
  return project.configs(new RegExp(String.raw`^${program}${stem}\.([cm]?[jt]s|json)$`), program);
}

function entryNeeds(project: ProjectPackage, { programs, entryOf, needsNoConfig }: BuildTool): Need[] {
  const entry = entryOf(project);
  const files = programs.flatMap((program) => configsOfTool(project, program));
  const needs = files.map((file) => entryNeed(file, entry, files));
  const [main] = programs;
  // Vitest falls back on the configuration of Vite, but not the other way round.
  const hasNone = (program: string): boolean =>
    [main, program].every((each) => configsOfTool(project, each).length === 0);
  if (!needsNoConfig || !programs.some((program) => project.runs(program) && hasNone(program))) return needs;
  const need = entryNeed(path.join(project.rootsOf(main).at(-1) as string, `${main}.config.mjs`), entry);
  // A new file would hide the settings that package.json has.
  const fresh = project.manifest[main] ? undefined : `${need.lines[0]}\n\nexport default ${entry.alone};\n`;
  return [{ ...need, fresh }, ...needs];
}

function plugin(entry: string, key: string, inner?: string): BuildEntry {
  const line = inner ? `${key}: { ${inner}: [idents()] }` : `${key}: [idents()]`;
  const keys = inner ? [key, inner] : [key];
  return {
    entry,
    name: 'idents',
    line,
    alone: `{ ${line} }`,
    use: (name, file, splicer) => splicer.addToList(file.objectsOf(file.exported()), keys, `${name}()`),
  };
}

/** esbuild has no configuration file. A script calls it, with the settings. */
function esbuildNeeds(project: ProjectPackage): Need[] {
  const entry: EntryUse = {
    ...plugin('esbuild', 'plugins'),
    use(name, file, splicer) {
      const settings: t.Node[] = [];
      walk(file.root, (node) => {
        if (node.type === 'CallExpression' && ['build', 'context'].includes(calleeOf(node)))
          settings.push(...node.arguments);
      });
      if (settings.length === 0) throw new NotUnderstood();
      return splicer.addToList(
        [...new Set(settings.flatMap((each) => file.objectsOf(each)))],
        ['plugins'],
        `${name}()`,
      );
    },
  };
  const files = project.scriptFiles().filter((file) => specifiersIn(readLoosely(file)).includes('esbuild'));
  return files.map((file) => entryNeed(file, entry));
}

function wrapper(entry: string, options: string): BuildEntry {
  return {
    entry,
    name: 'withIdents',
    line: `withIdents(config${options})`,
    alone: `withIdents({}${options})`,
    use(name, file) {
      const node = file.exported();
      // The name in `export default function config() {}` or `export { config as default }` cannot be wrapped.
      const { type } = file.analysis.parent(node) as t.Node;
      if (type === 'FunctionDeclaration' || type === 'ExportSpecifier') throw new NotUnderstood();
      return [insertion(startOf(node), `${name}(`), insertion(endOf(node), `${options})`)];
    },
  };
}

/** The settings in a file of a tool's own, or under the tool's key in package.json. */
function settingsOf(file: ConfigFile, key: string): t.ObjectExpression[] {
  const objects = file.objectsOf(file.exported());
  if (path.basename(file.path) !== 'package.json') return objects;
  return objects
    .flatMap((object) => file.valueAt(object, key) ?? [])
    .flatMap((value) => file.objectsOf(value));
}

function babelConfigs(project: ProjectPackage): string[] {
  const files = project.configs(/^(babel\.config|\.babelrc)(\.([cm]?[jt]s|json))?$/);
  return project.manifest.babel ? [...files, project.manifestPath] : files;
}

function babelNeeds(project: ProjectPackage): Need[] {
  const entry = `${PACKAGE}/babel`;
  return babelConfigs(project).map((file) => ({
    file,
    what: `Add ${entry}`,
    lines: [`"plugins": ["${entry}"]`],
    edit(config, splicer) {
      // package.json also names babel-plugin-macros as a dependency.
      const scopes = file === project.manifestPath ? settingsOf(config, 'babel') : [config.root];
      if (scopes.some((each) => config.strings([entry, 'macros', 'babel-plugin-macros'], each).length > 0))
        return [];
      return splicer.addToList(settingsOf(config, 'babel'), ['plugins'], splicer.string(entry));
    },
  }));
}

/** Whether Jest has a compiler other than Babel, which our transformer would take the place of. */
export function hasJestWithoutBabel(project: ProjectPackage): boolean {
  const texts = [
    ...configsOfTool(project, 'jest').map(readLoosely),
    JSON.stringify(project.manifest.jest ?? ''),
  ];
  return texts.some((text) =>
    /^(?!\s*\/\/).*['"](ts-jest|@swc\/jest|next\/jest|jest-preset-angular)\b/m.test(text),
  );
}

function jestNeeds(project: ProjectPackage): Need[] {
  if (hasJestWithoutBabel(project)) return [];
  const files = configsOfTool(project, 'jest');
  if (files.length === 0 && project.runs('jest')) files.push(project.manifestPath);
  const entry = `${PACKAGE}/jest`;
  const pattern = String.raw`\.[cm]?[jt]sx?$`;
  return files.map((file) => ({
    file,
    what: `Add ${entry}`,
    lines: [`"transform": { ${JSON.stringify(pattern)}: "${entry}" }`],
    edit(config, splicer) {
      if (config.strings([entry]).length > 0) return [];
      const ours = splicer.string(entry);
      const transform = { [pattern]: ours };
      const objects = settingsOf(config, 'jest');
      if (objects.length === 0) return splicer.set(config.root as t.ObjectExpression, 'jest', { transform });
      const stock = objects.flatMap((object) => config.strings(['babel-jest'], object));
      if (stock.length > 0) return stock.map((node) => splicer.replace(node, ours));
      return objects.flatMap((object) => {
        // A preset, such as React Native's, gives babel-jest options of its own. Our Babel plugin serves it.
        if (config.valueAt(object, 'preset') && babelConfigs(project).length > 0) return [];
        if (config.valueAt(object, 'projects')) throw new NotUnderstood();
        const present = config.valueAt(object, 'transform');
        if (!present) return splicer.set(object, 'transform', transform);
        const tables = config.objectsOf(present);
        if (tables.some(mayTransformScripts)) throw new NotUnderstood();
        return tables.flatMap((table) => splicer.set(table, pattern, ours));
      });
    },
  }));
}

function mayTransformScripts({ properties }: t.ObjectExpression): boolean {
  return properties.some((member) => {
    const key = member.type === 'SpreadElement' ? undefined : staticKey(member.key, member.computed);
    return (
      key === undefined || ['/a.js', '/a.ts', '/a.jsx', '/a.tsx'].some((name) => new RegExp(key).test(name))
    );
  });
}
