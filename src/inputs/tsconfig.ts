// Reads tsconfig.json and jsconfig.json without TypeScript, which a JavaScript project may not have.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { messageOf } from '../support/errors.js';
import { findUp } from '../support/files.js';
import { memoize } from '../support/maps.js';
import { MemoryCache } from './cache.js';
import type { Inputs } from './inputs.js';
import { Probe } from './probe.js';

export const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json'];

export interface Tsconfig {
  readonly path: string;
  readonly options: Readonly<GetTsconfig.TsConfigJson.CompilerOptions>;
  /** The entries of `files`. */
  readonly files: readonly string[];
  /** The patterns of `include`, or what stands for them if it is left out. */
  readonly include: readonly string[];
  /** The folders and files that `exclude` names in full. */
  readonly excluded: readonly string[];
  /** The folders and files under which `include` can match. */
  readonly roots: readonly string[];
  /** The configuration files of `references`. */
  readonly references: readonly string[];
  includes(file: string): boolean;
  /** Where `paths` and `baseUrl` send a specifier. */
  aliases(specifier: string): string[];
}

/** One entry for each configuration file, which serves for as long as all that was read for it is the same. */
const configs = new MemoryCache<Tsconfig | string>();

/** A configuration, or why it cannot be read. It and each file behind its `extends` become inputs. */
export function readConfig(file: string, inputs: Inputs): Tsconfig | string {
  const config = configs.get(file, '', (own) => {
    const probe = new Probe(own);
    try {
      return probe.file(file) ? parseConfig(file, probe) : 'There is no such configuration file.';
    } catch (thrown) {
      return messageOf(thrown);
    }
  });
  inputs.include(configs.snapshotOf(file));
  return config;
}

function parseConfig(file: string, probe: Probe): Tsconfig {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs import only by relative paths
  const library = require('get-tsconfig') as typeof GetTsconfig;
  const config = library.parseTsconfig(file, new ProbingCache(probe));
  const allowsJs = path.basename(file) === 'jsconfig.json' || config.compilerOptions?.checkJs;
  const options = { ...(allowsJs && { allowJs: true }), ...config.compilerOptions };
  const project = { path: file, config: { ...config, compilerOptions: options } };
  const aliases = library.createPathsMatcher(project);
  const resolve = (...parts: string[]): string => path.resolve(path.dirname(file), ...parts);
  const patterns = config.include ?? (config.files ? [] : ['.']);
  let matches: GetTsconfig.FileMatcher | undefined;
  return {
    path: file,
    options,
    files: (config.files ?? []).map((each) => resolve(each)),
    include: patterns,
    excluded: (config.exclude ?? []).map((pattern) => resolve(pattern.replace(/\/\*\*(\/\*)?$/, ''))),
    roots: patterns.map((pattern) => resolve(pattern.replace(/[^/]*[*?].*/, ''))),
    references: (config.references ?? []).map((reference) =>
      resolve(reference.path, reference.path.endsWith('.json') ? '' : 'tsconfig.json'),
    ),
    includes: (each) => (matches ??= library.createFilesMatcher(project))(each) !== undefined,
    aliases: (specifier) => aliases?.(specifier).map((target) => path.resolve(target)) ?? [],
  };
}

/**
 * get-tsconfig asks its cache before each call of `fs`, with a key such as `readFileSync:/a/tsconfig.json:utf8`.
 * Answering there makes an input of each file behind `extends`. The keys are not documented, which is why
 * package.json pins its version.
 */
class ProbingCache extends Map<string, string> {
  constructor(private readonly probe: Probe) {
    super();
  }

  override get(key: string): string | undefined {
    const [, read] = /^readFileSync:(.*):utf8$/s.exec(key) ?? [];
    if (read) return this.probe.text(path.resolve(read));
    const [, tried] = /^existsSync:(.*)$/s.exec(key) ?? [];
    if (tried) {
      const file = path.resolve(tried);
      if (existsSync(file) && !this.probe.file(file)) this.probe.packageFolder(file);
      else this.probe.file(file);
    }
    return super.get(key);
  }
}

/** Finds the configuration that governs a source. */
export class Tsconfigs {
  /**
   * Why a configuration could not be read. That is no error by itself: it may extend a file that a framework
   * has yet to generate, and most imports do not need it.
   */
  fault: string | undefined;

  constructor(private readonly probe: Probe) {}

  /** The nearest configuration, or the project among its `references` that has the file. */
  readonly of = memoize((file): Tsconfig | undefined => {
    const found = findUp(path.dirname(file), (folder) =>
      CONFIG_NAMES.map((name) => path.join(folder, name)).find(this.probe.file),
    );
    const nearest = found ? this.read(found) : undefined;
    if (!nearest || nearest.references.length === 0) return nearest;
    const projects = new Set([nearest]);
    for (const project of projects) {
      // A component, or JavaScript without `allowJs`, belongs where TypeScript in its place would.
      if (project.includes(file) || project.includes(`${file}.ts`)) return project;
      for (const other of project.references.map(this.read)) if (other) projects.add(other);
    }
    return nearest;
  });

  private readonly read = memoize((file): Tsconfig | undefined => {
    const config = readConfig(file, this.probe.inputs);
    if (typeof config !== 'string') return config;
    this.fault = `${file} cannot be read: ${config}`;
    return undefined;
  });
}
