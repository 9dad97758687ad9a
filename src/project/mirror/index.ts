// A copy of a project in which some files have other contents, for tools that read only the disk.
//
// The copy of /home/me/app is at BASE/home/me/app. Whatever else the folders above it hold is there as a link, so
// each relative path leads where it does in the project, and a path is turned back by dropping BASE. Installed
// packages are links too. All other files are real copies: nothing that a tool does to one reaches the project
// until landing.ts has looked at it.
import fs, { type Dirent, type Stats } from 'node:fs';
import path from 'node:path';
import { TICK_MS, unlessFailing } from '../../inputs/kinds.js';
import { replaceFile, TEMPORARY } from '../../inputs/replace-file.js';
import { isInstalled } from '../../inputs/resolve.js';
import { digestOf } from '../../inputs/snapshot.js';
import { UserError } from '../../support/files.js';
import { PACKAGE } from '../../support/package.js';
import { entriesOf, isStore } from '../folders.js';
import { hasMacros } from '../sources.js';
import { Roots } from './roots.js';
import { homeOfMirrors, type Slot } from './slot.js';

/** Says which files a tool is to see otherwise than they are, and how. Paths are those of the project. */
export interface Substitution {
  /** Whether `contentOf` is to be asked. The answer is kept for as long as the file is the same. */
  concerns(file: string, bytes: Buffer): boolean;
  /** Gives `null` to leave the file out, and nothing to leave it as it is. */
  contentOf(file: string): string | Buffer | null | undefined;
}

/** What is known of one file of the project. */
export interface CopyRecord {
  /** The stamp of the file when it was read. */
  readonly original: string;
  /** The stamp of its copy, unless it is left out. */
  readonly copy?: string;
  readonly isConcerned?: boolean;
  readonly hasMacros?: boolean;
  /** A digest of what stands for the file, if that is not its own content. */
  readonly substitute?: string;
}

/** What a folder is: on the way down to a root, part of one, or a `node_modules` or a scope in that. */
type Zone = 'above' | 'project' | 'packages';

const MAX_COPIED_BYTES = 2 ** 25;

/** It changes with any change of a file. */
export const stampFrom = ({ ino, size, mtimeMs, ctimeMs }: Stats): string =>
  `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

export class Mirror {
  readonly roots: Roots;
  /** By the path in the project. */
  readonly records = new Map<string, CopyRecord>();
  /** The links that were made, by the path in the project. */
  readonly links = new Set<string>();
  /** The files that have changed in the project since the tool started. */
  readonly edited = new Set<string>();
  /** The top of the workspace's drive, and what stands for it. Both end in a separator. */
  readonly top: string;
  readonly base: string;
  private readonly home = homeOfMirrors();
  private readonly manifest: string;
  private isRunning = false;
  private seen = new Set<string>();

  /** `reached` has more files and folders to copy, if they are outside the workspace. */
  constructor(
    readonly slot: Slot,
    private readonly substitution: Substitution,
    reached: readonly string[],
  ) {
    this.roots = new Roots([slot.workspace, slot.cwd]);
    this.top = path.parse(slot.workspace).root;
    this.base = path.join(slot.folder, 'disk', path.sep);
    this.manifest = path.join(slot.folder, 'files.json');
    for (const each of [...this.load(), ...reached]) this.roots.add(each);
  }

  /** Where a path of the project is in the mirror. One on another drive is not there. */
  pathOf(file: string): string {
    return file.startsWith(this.top) ? this.base + file.slice(this.top.length) : file;
  }

  /** The first call also undoes what earlier tools have left. A later one keeps what the running tool has done. */
  update(): void {
    try {
      this.updateAll();
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (!syscall) throw error;
      // A file went while it was being copied. The next update sees that.
      if (this.isRunning) return;
      throw new UserError(
        `${this.base}: Cannot copy the project here (${code}). Make room, or set TMPDIR to another place.`,
        { cause: error },
      );
    }
  }

  private updateAll(): void {
    fs.mkdirSync(this.base, { recursive: true });
    // Copying a file may show that it reaches a further root.
    for (let count = 0; count < this.roots.paths.size;) {
      count = this.roots.paths.size;
      this.seen = new Set();
      this.updateFolder(this.top, 'above');
    }
    for (const file of this.records.keys()) {
      if (this.seen.has(file)) continue;
      this.records.delete(file);
      if (this.isRunning) this.edited.add(file);
    }
    if (!this.isRunning) this.save();
    this.isRunning = true;
  }

  /** The copy stays as the tool wrote it, and need not be made again. */
  noteLanded(file: string, content: Buffer, copy: Stats): void {
    this.roots.addReachedBy(file, content);
    this.records.set(file, {
      original: stampFrom(fs.statSync(file)),
      copy: stampFrom(copy),
      ...this.kindOf(file, content),
    });
  }

  save(): void {
    replaceFile(this.manifest, JSON.stringify({ roots: [...this.roots.paths], records: [...this.records] }));
  }

  private kindOf(file: string, bytes: Buffer): Pick<CopyRecord, 'isConcerned' | 'hasMacros'> {
    return this.substitution.concerns(file, bytes)
      ? { isConcerned: true, hasMacros: hasMacros(file, bytes) }
      : {};
  }

  /** Gives the roots of the last run. A record that is out of date does no harm, since its stamps do not match. */
  private load(): string[] {
    try {
      const saved = JSON.parse(fs.readFileSync(this.manifest, 'utf8')) as {
        roots: string[];
        records: [string, CopyRecord][];
      };
      for (const [file, record] of saved.records) this.records.set(file, record);
      return saved.roots.filter((root) => fs.existsSync(root));
    } catch {
      return [];
    }
  }

  /** Goes from the top down, and replaces a link before it enters a folder, so it never writes through one. */
  private updateFolder(folder: string, zone: Zone, entries = entriesOf(folder) ?? []): void {
    const present = new Map(entriesOf(this.pathOf(folder))?.map((entry) => [entry.name, entry]));
    for (const entry of entries) {
      const file = path.join(folder, entry.name);
      // The project is itself in a mirror if a script that `idents exec` runs uses the command again.
      if ((file === this.home && !this.roots.areBelow(file)) || TEMPORARY.test(entry.name)) continue;
      this.updateEntry(file, entry, zone, present.get(entry.name));
      present.delete(entry.name);
    }
    for (const name of present.keys()) {
      const file = path.join(folder, name);
      if (!this.isRunning || this.records.has(file) || this.links.has(file)) remove(this.pathOf(file));
    }
    // One may be entered without the right to list it.
    if (zone !== 'above' || entries.length > 0) return;
    for (const root of this.roots.paths) {
      if (!root.startsWith(folder + path.sep)) continue;
      const next = path.join(folder, path.relative(folder, root).split(path.sep)[0] as string);
      fs.mkdirSync(this.pathOf(next), { recursive: true });
      this.updateFolder(next, this.roots.holds(next) ? 'project' : 'above');
    }
  }

  private updateEntry(file: string, entry: Dirent, outer: Zone, present: Dirent | undefined): void {
    const zone = this.zoneOf(file, entry, outer);
    if (zone === 'project' && entry.isFile() && this.updateFile(file)) return;
    const entries = zone && entry.isDirectory() ? entriesOf(file) : undefined;
    const isLinked = isStore('', entries) && !this.roots.areBelow(file);
    if (!zone || !entry.isDirectory() || isLinked || (!entries && zone !== 'above'))
      return this.updateLink(file, entry, outer, present);
    if (!present?.isDirectory()) {
      if (present) remove(this.pathOf(file));
      fs.mkdirSync(this.pathOf(file), { recursive: true });
    }
    this.updateFolder(file, zone, entries);
  }

  /** Gives nothing for what is to be linked. */
  private zoneOf(file: string, { name }: Dirent, outer: Zone): Zone | undefined {
    if (this.roots.paths.has(file)) return 'project';
    if (outer === 'packages' ? name.startsWith('@') : name === 'node_modules') return 'packages';
    if (outer === 'project' && !isStore(name)) return 'project';
    return this.roots.areBelow(file) ? 'above' : undefined;
  }

  /** A link of the project leads to the mirror of its target. That is how a linked package is seen expanded. */
  private updateLink(file: string, entry: Dirent, zone: Zone, present: Dirent | undefined): void {
    const real =
      entry.isSymbolicLink() && zone !== 'above'
        ? unlessFailing(() => fs.realpathSync.native(file))
        : undefined;
    const isFollowed = real !== undefined && !isInstalled(real) && entry.name !== PACKAGE;
    if (isFollowed) this.roots.addLinked(real);
    const target = isFollowed && this.roots.holds(real) ? this.pathOf(real) : file;
    const link = this.pathOf(file);
    this.links.add(file);
    if (present?.isSymbolicLink() && path.resolve(fs.readlinkSync(link)) === target) return;
    if (present && this.isRunning) return;
    if (present) remove(link);
    // Windows lets anyone make a junction to a folder or a hard link to a file, and few a symbolic link.
    const isHard = process.platform === 'win32' && !unlessFailing(() => fs.statSync(file).isDirectory());
    const make = (): void => (isHard ? fs.linkSync(file, link) : fs.symlinkSync(target, link, 'junction'));
    // The folders above a project hold much that is not ours to link, and little that a tool needs.
    if (zone === 'above' || isHard) unlessFailing(make);
    else make();
  }

  /** Whether it could be copied. */
  private updateFile(file: string): boolean {
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    if (!stats) return true;
    if (stats.size > MAX_COPIED_BYTES) return false;
    const original = stampFrom(stats);
    const known = this.records.get(file);
    const isSame = known?.original === original;
    let bytes: Buffer | undefined;
    if (!isSame) {
      waitForNextTick(stats);
      bytes = unlessFailing(() => fs.readFileSync(file));
      if (!bytes) return false;
      this.roots.addReachedBy(file, bytes);
      if (this.isRunning) this.edited.add(file);
    }
    this.seen.add(file);
    const kind = bytes
      ? this.kindOf(file, bytes)
      : { isConcerned: known?.isConcerned, hasMacros: known?.hasMacros };
    const content = kind.isConcerned ? this.substitution.contentOf(file) : undefined;
    const substitute = content === undefined ? undefined : digestOf(content ?? undefined);
    const copy = this.pathOf(file);
    if (isSame && known.substitute === substitute) {
      if (this.isRunning) return true;
      const present = fs.lstatSync(copy, { throwIfNoEntry: false });
      // An expansion is written anew, or a build tool could go by its time and keep what it made of another.
      if ((present && stampFrom(present)) === known.copy && !known.hasMacros) return true;
    }

    const record = { original, ...kind, substitute };
    if (content === null) {
      remove(copy);
      this.records.set(file, record);
      return true;
    }
    const data = content ?? bytes ?? unlessFailing(() => fs.readFileSync(file));
    if (data === undefined) return false;
    // A running tool must never find the file missing or half-written.
    if (this.isRunning && fs.lstatSync(copy, { throwIfNoEntry: false })?.isFile())
      replaceFile(copy, data, stats.mode);
    else {
      remove(copy);
      fs.writeFileSync(copy, data, { flag: 'wx', mode: stats.mode });
    }
    if (content === undefined) fs.utimesSync(copy, stats.atimeMs / 1000, stats.mtimeMs / 1000);
    this.records.set(file, { ...record, copy: stampFrom(fs.lstatSync(copy)) });
    return true;
  }
}

/** A second write within one tick of the clock would keep the stamp, so the file is read only after that tick. */
function waitForNextTick({ ctimeMs }: Stats): void {
  const left = Math.min(TICK_MS, ctimeMs + TICK_MS - Date.now());
  if (left > 0 && ctimeMs < Date.now() + TICK_MS)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, left);
}

/** Removes a link, and never what it leads to. */
function remove(file: string): void {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (stats?.isDirectory()) fs.rmSync(file, { recursive: true, force: true });
  else if (stats) fs.unlinkSync(file);
}
