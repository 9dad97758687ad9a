// From a specifier to a file, as TypeScript and Node do it. No resolver on npm both says which paths it tried
// and knows TypeScript's order, so libraries do the parts: `exports` and `imports`, and tsconfig.json.
import Module, { isBuiltin } from 'node:module';
import path from 'node:path';
import { type PathConditionsMap, resolveExports, resolveImports } from 'resolve-pkg-maps';
import { namesFolder, type Rules, RULES, TYPESCRIPT } from './candidates.js';
import type { Inputs } from './inputs.js';
import { pnpFileOf } from './pnp.js';
import { type Manifest, Probe, Unresolved } from './probe.js';
import { type Tsconfig, Tsconfigs } from './tsconfig.js';

export type ImportKind = 'import' | 'require';

export interface Resolved {
  /**
   * A `project` file is evaluated by need: one that a path or an alias leads to, one of a linked package, and any
   * JSON. A `package` file is the code of an installed package. A `builtin` is one of Node's own modules.
   */
  readonly kind: 'project' | 'package' | 'builtin';
  /** The real path, or for a built-in its name, as in `node:fs`. */
  readonly path: string;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** Takes a real path. That of a linked workspace package leads out of `node_modules`. */
export function isInstalled(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

/** `importer` is an absolute path. Each path that is tried becomes an input. */
export function resolveModule(
  specifier: string,
  importer: string,
  kind: ImportKind,
  inputs: Inputs,
): Resolved | undefined {
  const result = resolveOrExplain(specifier, importer, kind, inputs);
  return typeof result === 'string' ? undefined : result;
}

/** Where there is no file, it gives the reason, which completes "…, but " and ends with the remedy. */
export function resolveOrExplain(
  specifier: string,
  importer: string,
  kind: ImportKind,
  inputs: Inputs,
): Resolved | string {
  try {
    return new Resolution(diskOf(inputs), importer, kind).resolve(specifier);
  } catch (thrown) {
    if (thrown instanceof Unresolved) return thrown.message;
    throw thrown;
  }
}

/** Paths that an alias or a package gives for a specifier. There need be nothing at them. */
export interface Destination {
  readonly paths: readonly string[];
  /** Whether they belong to another package. Where that lies depends on how it was installed. */
  readonly isPackage: boolean;
}

/**
 * Where the path of any file leads if it starts with an alias or a package, best first. A path has no such start if
 * its first name is a folder beside the caller.
 */
export function destinationsOf(specifier: string, caller: string, inputs: Inputs): Destination[] {
  if (isRelative(specifier) || path.isAbsolute(specifier)) return [];
  const disk = diskOf(inputs);
  if (disk.probe.packageFolder(path.resolve(caller, '..', specifier.replace(/\/.*/s, '')))) return [];
  try {
    return new Resolution(disk, caller, 'import').destinations(specifier);
  } catch (thrown) {
    if (thrown instanceof Unresolved) return [];
    throw thrown;
  }
}

interface Disk {
  readonly probe: Probe;
  readonly tsconfigs: Tsconfigs;
}

/** What was seen lasts as long as the inputs that recorded it, which is one expansion. */
const disks = new WeakMap<Inputs, Disk>();

export function diskOf(inputs: Inputs): Disk {
  let disk = disks.get(inputs);
  if (!disk) {
    const probe = new Probe(inputs);
    disks.set(inputs, (disk = { probe, tsconfigs: new Tsconfigs(probe) }));
  }
  return disk;
}

const NODE_CONDITIONS = ['node', 'node-addons', 'module-sync'];
/** A path in the package. `imports` may also name another package. */
const VALID_TARGET = { exports: /^\.\//, imports: /^(?!\w+:|\.\.\/|\/)/ };
const DECLARATION = /\.d\.[cm]?ts$/;

/** One import of one file. */
class Resolution {
  private readonly probe: Probe;
  private readonly folder: string;
  private readonly isTypeScript: boolean;

  constructor(
    private readonly disk: Disk,
    private readonly importer: string,
    private readonly kind: ImportKind,
  ) {
    this.probe = disk.probe;
    this.folder = path.dirname(importer);
    this.isTypeScript = TYPESCRIPT.includes(path.extname(importer));
  }

  resolve(specifier: string): Resolved {
    if (isRelative(specifier) || path.isAbsolute(specifier)) {
      const file = this.atPath(path.resolve(this.folder, specifier), namesFolder(specifier));
      if (!file) throw new Unresolved(`there is no file '${specifier}'. Check the path.`);
      return { kind: 'project', path: file };
    }
    if (specifier.startsWith('node:')) return { kind: 'builtin', path: specifier };
    const aliases = this.settings()?.aliases(specifier) ?? [];
    for (const alias of aliases.filter((each) => !DECLARATION.test(each))) {
      const file = this.atPath(alias, namesFolder(specifier));
      if (file) return classify(file);
    }
    return specifier.startsWith('#') ? this.byImports(specifier) : this.byName(specifier);
  }

  destinations(specifier: string): Destination[] {
    const aliases = this.settings()?.aliases(specifier) ?? [];
    const aliased = { paths: aliases, isPackage: aliases.some(isInstalled) };
    if (!specifier.startsWith('#')) return [aliased, ...this.destinationsByName(specifier)];
    const scope = this.probe.scope(this.folder);
    const target = scope && this.target(scope, 'imports', specifier);
    if (!scope || !target) return [aliased];
    if (!isRelative(target)) return [aliased, ...this.destinationsByName(target)];
    return [aliased, { paths: [path.resolve(scope.folder, target)], isPackage: false }];
  }

  /** Few packages list their data in `exports`, so the folder itself comes second. */
  private destinationsByName(specifier: string): Destination[] {
    const { name, subpath } = splitSpecifier(specifier);
    const scope = this.probe.scope(this.folder);
    const isOwn = scope?.name === name && Boolean(scope.exports);
    const [folder] = isOwn ? [scope.folder] : this.packageFolders(name);
    if (!folder) return [];
    const manifest = this.probe.manifest(folder);
    const target = manifest && this.target(manifest, 'exports', subpath);
    return [...(target ? [target] : []), subpath].map((each) => ({
      paths: [path.resolve(folder, each)],
      isPackage: !isOwn,
    }));
  }

  /** A tsconfig.json that was published with a package says nothing of its compiled files. */
  private settings(): Tsconfig | undefined {
    return isInstalled(this.importer) ? undefined : this.disk.tsconfigs.of(this.importer);
  }

  private rulesFor(file: string): Rules {
    if (isInstalled(file + path.sep) && !(this.isTypeScript && isInstalled(this.importer)))
      return RULES.installed;
    return this.isTypeScript ? RULES.typescript : RULES[this.kind];
  }

  /** The file at a path, with or without its extension, or else the entry of the folder there. */
  private atPath(base: string, isFolder: boolean): string | undefined {
    const { spellings, rounds } = this.rulesFor(base);
    for (const extensions of rounds) {
      const extended = (stem: string): string[] => extensions.map((extension) => stem + extension);
      const asFile = (file: string): string | undefined =>
        this.probe.firstFile([...spellings(file), ...extended(file)]);
      const asIndex = (folder: string): string | undefined =>
        this.probe.firstFile(extended(path.join(folder, 'index')));
      const asMain = (): string | undefined => {
        const main = this.probe.manifest(base)?.main;
        if (!main || typeof main !== 'string') return undefined;
        return asFile(path.resolve(base, main)) ?? asIndex(path.resolve(base, main));
      };
      const file = (isFolder ? undefined : asFile(base)) ?? asMain() ?? asIndex(base);
      if (file) return file;
    }
    return undefined;
  }

  private byImports(specifier: string): Resolved {
    const scope = this.probe.scope(this.folder);
    const target = scope && this.target(scope, 'imports', specifier);
    if (scope && target)
      return isRelative(target) ? this.atTarget(scope, target, specifier) : this.byName(target);
    throw this.unresolved(
      `'${specifier}' is not among the \`imports\` of the nearest package.json. Add it there.`,
    );
  }

  private byName(specifier: string): Resolved {
    if (isBuiltin(specifier)) return { kind: 'builtin', path: specifier.replace(/^(node:)?/, 'node:') };
    const { name, subpath } = splitSpecifier(specifier);
    const scope = this.probe.scope(this.folder);
    if (scope?.name === name && scope.exports) return this.byExports(scope, subpath, specifier);

    let isFound = false;
    for (const folder of this.packageFolders(name)) {
      isFound = true;
      const manifest = this.probe.manifest(folder);
      if (manifest?.exports) return this.byExports(manifest, subpath, specifier);
      const file = this.atPath(path.resolve(folder, subpath), namesFolder(subpath));
      if (file) return classify(file);
    }
    if (isFound)
      throw new Unresolved(`the package '${name}' has no file for '${specifier}'. Check the path.`);
    // Node also takes a lone file for a package.
    const stems = subpath ? [] : this.searchPaths().map((folder) => path.join(folder, name));
    const lone = this.probe.firstFile(stems.flatMap((stem) => [stem, `${stem}.js`, `${stem}.json`]));
    if (lone) return classify(lone);
    throw this.unresolved(
      `'${specifier}' is neither an installed package nor a file that the \`paths\` of a tsconfig.json or ` +
        'jsconfig.json lead to. Install it, or add the alias there.',
    );
  }

  /** The real folders that have the package's name, nearest first. */
  private *packageFolders(name: string): Iterable<string> {
    const pnpFile = pnpFileOf(this.importer);
    if (pnpFile) {
      const folder = this.probe.inputs.observe('pnpFolder', pnpFile, name, this.folder + path.sep);
      if (folder) yield folder;
      return;
    }
    for (const packages of this.searchPaths()) {
      const link = path.join(packages, name);
      const folder = this.probe.packageFolder(link);
      if (!folder) continue;
      // A host that polls files, as esbuild does, sees by this one that the link has moved.
      this.probe.file(path.join(link, 'package.json'));
      yield folder;
    }
  }

  private searchPaths(): string[] {
    const paths: string[] = [];
    for (
      let folder = this.folder, below = '';
      folder !== below;
      below = folder, folder = path.dirname(folder)
    ) {
      if (path.basename(folder) !== 'node_modules') paths.push(path.join(folder, 'node_modules'));
    }
    // Those of NODE_PATH.
    return [...paths, ...((Module as { globalPaths?: string[] }).globalPaths ?? [])];
  }

  private byExports(manifest: Manifest, subpath: string, specifier: string): Resolved {
    const target = this.target(manifest, 'exports', subpath);
    if (target) return this.atTarget(manifest, target, specifier);
    throw new Unresolved(
      `the \`exports\` of its package do not offer '${specifier}' to \`${this.kind}\` in Node. Use an entry that they list.`,
    );
  }

  /** What a map of a package.json gives under the importer's conditions. */
  private target(manifest: Manifest, field: 'exports' | 'imports', key: string): string | undefined {
    const lookUp = field === 'exports' ? resolveExports : resolveImports;
    // Custom conditions lead to sources, which Node could not load from an installed package.
    const isLinked = !isInstalled(manifest.folder + path.sep);
    const custom = (isLinked && this.settings()?.options.customConditions) || [];
    // A bundler may compile the file in place of tsc, and then an `import` stays one.
    for (const kind of this.compilesToRequire() ? ['require', this.kind] : [this.kind]) {
      try {
        const conditions = ['default', kind, ...NODE_CONDITIONS, ...custom];
        const map = underConditions(manifest[field], conditions, VALID_TARGET[field]);
        return lookUp(map as PathConditionsMap, key, [])[0];
      } catch {
        // The map has no valid entry for these conditions.
      }
    }
    return undefined;
  }

  private compilesToRequire(): boolean {
    if (!this.isTypeScript || this.importer.endsWith('.mts')) return false;
    if (this.importer.endsWith('.cts')) return true;
    const format = this.settings()?.options.module?.toLowerCase() ?? '';
    return (
      format === 'commonjs' || (format.startsWith('node') && this.probe.scope(this.folder)?.type !== 'module')
    );
  }

  private atTarget({ folder }: Manifest, target: string, specifier: string): Resolved {
    const exact = path.resolve(folder, target);
    const candidates = [...this.sourceOfOutput(exact), exact].flatMap(this.rulesFor(exact).spellings);
    const file = this.probe.firstFile(candidates);
    if (file) return classify(file);
    throw new Unresolved(
      `its package.json sends '${specifier}' to '${target}', and there is no such file. Build the package, or mend the entry.`,
    );
  }

  /** A project's own package.json names its compiled files. TypeScript goes back to their sources. */
  private sourceOfOutput(file: string): string[] {
    const settings = this.isTypeScript ? this.settings() : undefined;
    if (!settings?.options.outDir) return [];
    const { outDir, rootDir = '.' } = settings.options;
    const folder = path.dirname(settings.path);
    const relative = path.relative(path.resolve(folder, outDir), file);
    const isOutput = !relative.startsWith('..') && !path.isAbsolute(relative);
    return isOutput ? [path.resolve(folder, rootDir, relative)] : [];
  }

  /** A configuration that could not be read may have had the alias. */
  private unresolved(reason: string): Unresolved {
    const { fault } = this.disk.tsconfigs;
    return new Unresolved(fault ? `${reason}\n${fault}` : reason);
  }
}

function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const [, name = '', subpath = ''] = /^((?:@[^/]*\/)?[^/]*)\/?(.*)$/s.exec(specifier) ?? [];
  return { name, subpath };
}

/**
 * A map of a package.json with its conditions decided. resolve-pkg-maps would stop at the first condition that holds.
 * Node goes on if none holds inside it: `{ node: { require: './a.js' }, default: './b.js' }` gives `./b.js` to `import`.
 */
function underConditions(map: unknown, conditions: readonly string[], validTarget: RegExp): unknown {
  if (typeof map !== 'object' || map === null) return map;
  const decide = (inner: unknown): unknown => underConditions(inner, conditions, validTarget);
  if (Array.isArray(map)) {
    // Of a list of fallbacks, Node takes the first that is valid.
    const targets = map.map(decide).filter((target) => target !== undefined);
    const valid = targets.find((target) => typeof target === 'string' && validTarget.test(target));
    return valid ?? (targets.length === 0 && map.length > 0 ? undefined : null);
  }
  const entries = Object.entries(map);
  if (entries.some(([key]) => /^[.#]/.test(key)))
    return Object.fromEntries(entries.map(([key, inner]) => [key, decide(inner)]));
  const holding = entries.filter(([key]) => conditions.includes(key));
  return holding.map(([, inner]) => decide(inner)).find((target) => target !== undefined);
}

function classify(file: string): Resolved {
  return { kind: isInstalled(file) && !file.endsWith('.json') ? 'package' : 'project', path: file };
}
