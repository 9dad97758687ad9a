// Finds the files that the server must not read from the disk: sources with macros, and the files of
// `idents types`. A project is searched when the editor first opens one of its files. After that, a change
// costs only a look at its folder.
import path from 'node:path';
import { messageOf } from '../../support/errors.js';
import { findUp, SCRIPT } from '../../support/files.js';
import { Inputs } from '../../inputs/inputs.js';
import { isInstalled, resolveModule } from '../../inputs/resolve.js';
import { specifiersIn } from '../../inputs/specifiers.js';
import { InputWatcher } from '../../inputs/watcher.js';
import { getOrCreate } from '../../support/maps.js';
import { type Tsconfig, configIn, withReferences } from '../../project/config.js';
import { SUFFIX } from '../../typescript/sidecar.js';
import { isSource, readLoosely, withoutExtension } from '../../project/sources.js';
import { mayHaveMacros, viewOfSidecar } from '../file-kinds.js';

const RELEVANT = String.raw`(/|\.([cm]?[jt]s|[jt]sx)|[jt]sconfig.*\.json)$`;

interface Folder {
  /** Of each file, a text that changes when it does. */
  readonly stamps: ReadonlyMap<string, string | undefined>;
  readonly subfolders: readonly string[];
}

export class Projects {
  /** The saved text of each file that was found. */
  readonly found = new Map<string, string>();
  private readonly projects = new Map<string, readonly Tsconfig[]>();
  private readonly folders = new Map<string, Folder>();
  /** The stamp that each source had when it was read. */
  private readonly visited = new Map<string, string | undefined>();
  /** The paths of the sources without their extensions. A relative import of one needs no resolving. */
  private readonly stems = new Set<string>();
  private readonly watcher: InputWatcher;

  constructor(
    onChange: () => void,
    private readonly log: (message: string) => void,
  ) {
    const onStale = (folder: string): void => {
      const before = new Map(this.found);
      this.refresh(folder);
      if (
        before.size !== this.found.size ||
        [...before].some(([file, text]) => this.found.get(file) !== text)
      )
        onChange();
    };
    this.watcher = new InputWatcher({ onStale, onError: log });
  }

  /** Searches the project of a file, and all that the text imports. */
  add(file: string, text: string): void {
    if (isInstalled(file)) return;
    const pending = new Set([file]);
    for (let folder = path.dirname(file), project; (project = findUp(folder, configIn));) {
      const configs = this.projects.get(project) ?? this.addProject(project, pending);
      // TypeScript too looks further up for a file that the nearest project leaves out.
      folder = path.dirname(path.dirname(project));
      if (configs.some((each) => each.includes(file)) || folder === path.dirname(project)) break;
    }
    this.visit(pending);
    this.visit(new Set(this.importsOf(file, text, new Set())));
  }

  /** For a change that the editor reports before our own watcher sees it. */
  notify(file: string): void {
    this.watcher.notify(file);
  }

  private addProject(project: string, pending: Set<string>): readonly Tsconfig[] {
    this.enter(path.dirname(project));
    let configs = this.projects.get(project) ?? [];
    try {
      configs = withReferences([project]);
    } catch (error) {
      this.log(messageOf(error));
    }
    this.projects.set(project, configs);
    for (const config of configs) {
      this.enter(path.dirname(config.path));
      for (const file of config.files) pending.add(file);
      for (const root of config.roots) this.collect(root, [config], pending);
    }
    return configs;
  }

  private collect(root: string, configs: readonly Tsconfig[], pending: Set<string>, depth = 0): void {
    // A link may lead back to a folder above it.
    if (isSource(root) || depth > 32) return void pending.add(root);
    const { stamps, subfolders } = this.enter(root);
    for (const file of stamps.keys()) if (configs.some((each) => each.includes(file))) pending.add(file);
    for (const folder of subfolders) this.collect(folder, configs, pending, depth + 1);
  }

  private refresh(folder: string): void {
    const before = this.folders.get(folder) as Folder;
    this.folders.delete(folder);
    const { stamps, subfolders } = this.enter(folder);
    const changed = [...before.stamps.keys(), ...stamps.keys()].filter(
      (file) => before.stamps.get(file) !== stamps.get(file),
    );
    const configs = [...this.projects.values()].flat();
    const pending = new Set(
      changed.filter(
        (file) =>
          this.visited.has(file) || file.endsWith(SUFFIX) || configs.some((each) => each.includes(file)),
      ),
    );
    for (const each of subfolders.filter((each) => !before.subfolders.includes(each))) {
      const covering = configs.filter(({ roots }) =>
        roots.some((root) => (each + path.sep).startsWith(root + path.sep)),
      );
      if (covering.length > 0) this.collect(each, covering, pending);
    }
    if (changed.some((file) => file.endsWith('.json'))) {
      const own = configIn(folder);
      for (const project of new Set([...this.projects.keys(), ...(own ? [own] : [])]))
        this.addProject(project, pending);
    }
    this.visit(pending);
  }

  private enter(folder: string): Folder {
    return getOrCreate(this.folders, folder, () => {
      const inputs = new Inputs();
      const names = inputs
        .observe('listing', folder, RELEVANT)
        .filter((name) => !/^(\.|node_modules\/)/.test(name));
      const paths = (areFolders: boolean): string[] =>
        names.filter((name) => name.endsWith('/') === areFolders).map((name) => path.resolve(folder, name));
      const stamps = new Map(paths(false).map((file) => [file, inputs.observe('stamp', file)]));
      this.watcher.add(folder, inputs.snapshot());
      return { stamps, subfolders: paths(true) };
    });
  }

  /** Reads the files that are new or changed, and then those that they import, which it adds to the set. */
  private visit(pending: Set<string>): void {
    const resolved = new Set<string>();
    for (const file of pending) this.stems.add(withoutExtension(file));
    for (const file of pending) {
      if (!isSource(file) && !file.endsWith(SUFFIX)) continue;
      const stamp = this.enter(path.dirname(file)).stamps.get(file);
      if (this.visited.has(file) && this.visited.get(file) === stamp) continue;
      this.visited.set(file, stamp);
      const text = readLoosely(file);
      if (mayHaveMacros(file, text) || viewOfSidecar(file, text)) this.found.set(file, text);
      else this.found.delete(file);
      for (const each of this.importsOf(file, text, resolved)) pending.add(each);
    }
  }

  /** The files that a text imports, but for those that are known already. `resolved` spares following a specifier twice from one folder. */
  private importsOf(file: string, text: string, resolved: Set<string>): string[] {
    const folder = path.dirname(file);
    return specifiersIn(text).flatMap((specifier) => {
      const key = `${folder} ${specifier}`;
      if (resolved.has(key)) return [];
      resolved.add(key);
      if (specifier.startsWith('.') && this.stems.has(path.resolve(folder, specifier.replace(SCRIPT, ''))))
        return [];
      const target = resolveModule(specifier, file, 'import', new Inputs());
      return target?.kind === 'project' && !isInstalled(target.path) ? target.path : [];
    });
  }
}
