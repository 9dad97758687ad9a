// What the tsconfig.json or jsconfig.json of a file says about its imports.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { messageOf } from '../support/errors.js';
import { memoize } from '../support/maps.js';
import type { Probe } from './probe.js';

export interface ImportSettings {
  readonly folder: string;
  readonly options: GetTsconfig.TsConfigJson.CompilerOptions;
  /** Where `paths` and `baseUrl` send a specifier. */
  aliases(specifier: string): string[];
}

interface Project extends ImportSettings {
  readonly references: readonly string[];
  includes(file: string): boolean;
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

export class Tsconfigs {
  /**
   * Why a configuration could not be read. That is no error by itself: it may extend a file that a framework
   * has yet to generate, and most imports do not need it.
   */
  fault: string | undefined;

  constructor(private readonly probe: Probe) {}

  /** Those of the nearest configuration, or of the project among its `references` that has the file. */
  readonly settingsOf = memoize((file): ImportSettings | undefined => {
    const nearest = this.nearest(path.dirname(file));
    if (!nearest || nearest.references.length === 0) return nearest;
    const projects = new Set([nearest]);
    for (const project of projects) {
      // A component, or JavaScript without `allowJs`, belongs where TypeScript in its place would.
      if (project.includes(file) || project.includes(`${file}.ts`)) return project;
      for (const other of project.references.map(this.project)) if (other) projects.add(other);
    }
    return nearest;
  });

  private readonly nearest: (folder: string) => Project | undefined = memoize((folder) => {
    const names = ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name));
    const file = names.find(this.probe.file);
    if (file) return this.project(file);
    return path.dirname(folder) === folder ? undefined : this.nearest(path.dirname(folder));
  });

  private readonly project = memoize((file): Project | undefined => {
    try {
      return this.probe.file(file) ? this.read(file) : undefined;
    } catch (thrown) {
      this.fault = `${file} cannot be read: ${messageOf(thrown)}`;
      return undefined;
    }
  });

  private read(file: string): Project {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs import only by relative paths
    const library = require('get-tsconfig') as typeof GetTsconfig;
    const config = library.parseTsconfig(file, new ProbingCache(this.probe));
    const folder = path.dirname(file);
    const aliases = library.createPathsMatcher({ path: file, config });
    let matches: GetTsconfig.FileMatcher | undefined;
    return {
      folder,
      options: config.compilerOptions ?? {},
      aliases: (specifier) => aliases?.(specifier).map((target) => path.resolve(target)) ?? [],
      references: (config.references ?? []).map((reference) =>
        path.resolve(folder, reference.path, reference.path.endsWith('.json') ? '' : 'tsconfig.json'),
      ),
      includes: (each) =>
        (matches ??= library.createFilesMatcher({ path: file, config }))(each) !== undefined,
    };
  }
}
