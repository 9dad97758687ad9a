// The packages that `idents init` sets up: the nearest one, and at the root of a workspace, its members too.
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { defaultLoaders } from 'cosmiconfig';
import { matchFiles } from '../../inputs/glob.js';
import { Inputs } from '../../inputs/inputs.js';
import { parseJson } from '../../inputs/json.js';
import { readLoosely } from '../../project/sources.js';
import { messageOf } from '../../support/errors.js';
import { displayPath, findUp, SCRIPT, UserError } from '../../support/files.js';
import { PACKAGE } from '../../support/package.js';
import { type Command, commandsOf } from './commands.js';

type Table = Readonly<Record<string, string>>;

interface PackageJson {
  readonly scripts?: Table;
  readonly dependencies?: Table;
  readonly devDependencies?: Table;
  readonly peerDependencies?: Table;
  readonly workspaces?: readonly string[] | { readonly packages?: readonly string[] };
  readonly [key: string]: unknown;
}

/** The command that installs a package for development, by the lockfile that shows its package manager. */
const INSTALLERS = {
  'pnpm-lock.yaml': 'pnpm add --save-dev',
  'yarn.lock': 'yarn add --dev',
  'bun.lock': 'bun add --dev',
  'package-lock.json': 'npm install --save-dev',
};

export class ProjectPackage {
  readonly manifestPath: string;
  readonly manifest: PackageJson;
  /** The names of the files in its folder. */
  readonly names: readonly string[];
  /** All that its scripts start. */
  readonly commands: readonly Command[];

  constructor(readonly folder: string) {
    this.manifestPath = path.join(folder, 'package.json');
    this.manifest = Object(
      parseJson({ path: this.manifestPath, text: readLoosely(this.manifestPath) }, JSON),
    );
    this.names = readdirSync(folder).sort();
    this.commands = Object.values(this.manifest.scripts ?? {}).flatMap((script) => this.commandsOf(script));
  }

  commandsOf(script: unknown): Command[] {
    return typeof script === 'string' ? commandsOf(script, Object.keys(this.manifest.scripts ?? {})) : [];
  }

  /** The version range with which it depends on a package. */
  rangeOf(name: string): string | undefined {
    const { dependencies, devDependencies, peerDependencies } = this.manifest;
    return devDependencies?.[name] ?? dependencies?.[name] ?? peerDependencies?.[name];
  }

  runs(program: string): boolean {
    return this.commands.some((command) => command.program === program);
  }

  /** The files in its folder whose names match, and those that its scripts give to `program` as `--config`. */
  configs(name: RegExp, program?: string): string[] {
    const given = this.commands
      .filter((command) => command.program === program)
      .flatMap(({ args }) => /(?:^| )(?:-c|--config)[ =]([^\s-]\S*)/.exec(args.join(' '))?.[1] ?? []);
    const found = this.rootsOf(program).flatMap((folder) =>
      readdirSync(folder).flatMap((each) => (name.test(each) ? path.join(folder, each) : [])),
    );
    return [...new Set([...found, ...given.map((each) => path.resolve(this.folder, each))])]
      .filter(existsSync)
      .sort();
  }

  /** Where a program looks for its configuration: here, or in a folder that a script names, as in `vite build site`. */
  rootsOf(program?: string): string[] {
    const named = this.commands
      .filter((command) => command.program === program && ['vite', 'next'].includes(program))
      .flatMap(
        ({ args }) =>
          /^(?:(?:dev|serve|build|preview|start)(?: |$))?([^\s-]\S*)?/.exec(args.join(' '))?.[1] ?? [],
      );
    return [this.folder, ...named.map((each) => path.resolve(this.folder, each)).filter(isFolder)];
  }

  /** The files that its scripts name, such as the `build.mjs` of `node build.mjs`. */
  scriptFiles(): string[] {
    const names = this.commands.flatMap(({ args }) => args.filter((arg) => SCRIPT.test(arg)));
    return [...new Set(names.map((name) => path.resolve(this.folder, name)))].filter(existsSync);
  }

  /** Where it has a package from, by the path that a user would see. */
  installed(name: string): string | undefined {
    return findUp(this.folder, (folder) => [path.join(folder, 'node_modules', name)].find(existsSync));
  }

  installer(): string {
    const found = (folder: string): string | undefined =>
      Object.entries(INSTALLERS).find(([lockfile]) => existsSync(path.join(folder, lockfile)))?.[1];
    return findUp(this.folder, found) ?? INSTALLERS['package-lock.json'];
  }

  members(): ProjectPackage[] {
    const globs = this.workspaceGlobs().map((glob) =>
      glob.replace(/^(!?)(?:\.\/)?(.*?)\/?$/, '$1./$2/package.json'),
    );
    const folders = [...matchFiles(globs, this.manifestPath, new Inputs())].map(({ file }) =>
      path.dirname(file),
    );
    return folders
      .filter((folder) => folder !== this.folder)
      .sort()
      .map((folder) => new ProjectPackage(folder));
  }

  private workspaceGlobs(): readonly string[] {
    const { workspaces = [] } = this.manifest;
    const file = path.join(this.folder, 'pnpm-workspace.yaml');
    if (!existsSync(file)) return 'length' in workspaces ? workspaces : (workspaces.packages ?? []);
    try {
      return defaultLoaders['.yaml'](file, readLoosely(file))?.packages ?? [];
    } catch (error) {
      throw new UserError(`${displayPath(file)}: ${messageOf(error)}`);
    }
  }
}

export interface Packages {
  readonly nearest: ProjectPackage;
  /** The root of its workspace, or else the same. */
  readonly root: ProjectPackage;
  readonly chosen: readonly ProjectPackage[];
}

/** Where only some members of a workspace depend on this package, the others could not import it, and are left. */
export function packagesAt(start: string): Packages {
  const folder = findUp(start, manifestFolder);
  if (!folder) throw new UserError('There is no package.json here or above. Run `npm init` first.');
  const nearest = new ProjectPackage(folder);
  const members = nearest.members();
  const users = members.filter((member) => member.rangeOf(PACKAGE));
  const chosen = nearest.rangeOf(PACKAGE) || users.length === 0 ? [nearest, ...members] : users;
  const hasAsMember = (above: string): string | undefined =>
    manifestFolder(above) && new ProjectPackage(above).members().some((member) => member.folder === folder)
      ? above
      : undefined;
  const root = findUp(path.dirname(folder), hasAsMember);
  return { nearest, root: root ? new ProjectPackage(root) : nearest, chosen };
}

function isFolder(file: string): boolean {
  return statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

function manifestFolder(folder: string): string | undefined {
  return existsSync(path.join(folder, 'package.json')) ? folder : undefined;
}
