// Reads tsconfig.json and jsconfig.json without TypeScript, which a JavaScript project may not have.
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { createFilesMatcher, createPathsMatcher, parseTsconfig, type TsConfigJson } from 'get-tsconfig';
import { messageOf } from '../support/errors.js';
import { displayPath, findUp, UserError } from '../support/files.js';

export interface Config {
  readonly path: string;
  readonly options: TsConfigJson.CompilerOptions;
  /** The entries of `files`. */
  readonly files: readonly string[];
  /** The folders and files under which `include` can match. */
  readonly roots: readonly string[];
  /** The configuration files of `references`. */
  readonly references: readonly string[];
  includes(file: string): boolean;
  /** Where `paths` and `baseUrl` send a specifier. */
  aliases(specifier: string): string[];
}

export function configIn(folder: string): string | undefined {
  return ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name)).find(existsSync);
}

/** A project is named by its configuration file, or by the folder of that. */
export function configOf(project: string): string {
  const isFolder = statSync(project, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? (configIn(project) ?? path.join(project, 'tsconfig.json')) : project;
}

function readConfig(file: string): Config {
  if (!existsSync(file)) throw new UserError(`${displayPath(file)}: There is no such configuration file.`);
  try {
    return parseConfig(file);
  } catch (error) {
    throw new UserError(`${displayPath(file)}: ${messageOf(error)}`);
  }
}

function parseConfig(file: string): Config {
  const config = parseTsconfig(file);
  const defaults = path.basename(file) === 'jsconfig.json' || config.compilerOptions?.checkJs;
  const options = { ...(defaults && { allowJs: true }), ...config.compilerOptions };
  const project = { path: file, config: { ...config, compilerOptions: options } };
  const matches = createFilesMatcher(project);
  const aliases = createPathsMatcher(project);
  const resolve = (entry: string): string => path.resolve(path.dirname(file), entry);
  const patterns = config.include ?? (config.files ? [] : ['.']);
  return {
    path: file,
    options,
    files: (config.files ?? []).map(resolve),
    roots: patterns.map((pattern) => resolve(pattern.replace(/[^/]*[*?].*/, ''))),
    references: (config.references ?? []).map((reference) => configOf(resolve(reference.path))),
    includes: (each) => matches(each) !== undefined,
    aliases: (specifier) => aliases?.(specifier).map((target) => path.resolve(target)) ?? [],
  };
}

/** The given projects, and all that they refer to. */
export function withReferences(files: readonly string[]): Config[] {
  const pending = new Set(files);
  const configs: Config[] = [];
  for (const file of pending) {
    const config = readConfig(file);
    configs.push(config);
    for (const reference of config.references) pending.add(reference);
  }
  return configs;
}

/** The projects that include a file: of the nearest configuration, and of its references. */
export function configsIncluding(file: string): Config[] {
  const nearest = findUp(path.dirname(file), configIn);
  return withReferences(nearest ? [nearest] : []).filter((config) => config.includes(file));
}
