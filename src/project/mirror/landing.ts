// Brings what a tool has written in the mirror to the project. It deletes nothing, and never replaces a file that has
// macros or that has changed since the tool started.
import fs, { type Stats } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { isUtf8 } from 'node:buffer';
import { digestOf } from '../../inputs/snapshot.js';
import { displayPath, readBytes, UserError } from '../../support/files.js';
import { entriesOf } from '../folders.js';
import { writeFile } from '../writer.js';
import { type Mirror, stampFrom } from './index.js';

/** Gives the text that a file is to have in the project, or nothing if it is not to land. */
export type Correction = (file: string, text: string) => string | undefined;

/** How far the tool is: a running one may be in the middle of a file, and so may one that a signal ended. */
export type Progress = 'running' | 'interrupted' | 'done';

/** A running tool is taken to be done with a file after this long. */
const SETTLE_MS = 100;

export class Landing {
  /** Whether a file could not be written. */
  hasFailed = false;
  private readonly startedAt = Date.now();
  private readonly told = new Set<string>();
  private readonly landed = new Set<string>();
  private found = new Set<string>();

  constructor(
    private readonly mirror: Mirror,
    private readonly correct: Correction,
  ) {}

  land(progress: Progress): void {
    const { records, top } = this.mirror;
    this.found = new Set();
    this.landFolder(top, progress);
    if (progress === 'running') return;
    const gone = [...records].filter(
      ([file, { copy }]) => copy && !this.found.has(file) && fs.existsSync(file),
    );
    const names = gone.slice(0, 3).map(([file]) => displayPath(file));
    const more = gone.length > 3 ? ` and ${gone.length - 3} more` : '';
    if (gone.length > 0) this.tell(`Kept what the command deleted: ${names.join(', ')}${more}.`);
    this.mirror.save();
  }

  private landFolder(folder: string, progress: Progress): void {
    const entries = entriesOf(this.mirror.pathOf(folder)) ?? [];
    if (entries.length === 0 && progress === 'done')
      this.attempt(() => fs.mkdirSync(folder, { recursive: true }));
    for (const entry of entries) {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) this.landFolder(file, progress);
      else if (entry.isFile()) this.attempt(() => this.landFile(file, progress));
      else if (entry.isSymbolicLink() && !this.mirror.links.has(file))
        this.attempt(() => this.landLink(file));
    }
  }

  private landFile(file: string, progress: Progress): void {
    const { mirror } = this;
    const stats = fs.lstatSync(mirror.pathOf(file), { throwIfNoEntry: false });
    const record = mirror.records.get(file);
    this.found.add(file);
    if (!stats || stampFrom(stats) === record?.copy) return;
    if (progress === 'running' && Date.now() - stats.ctimeMs < SETTLE_MS) return;
    const present = fs.statSync(file, { throwIfNoEntry: false });
    // A hard link, which stands for a symbolic one on Windows.
    if (mirror.links.has(file) && stats.mtimeMs < this.startedAt) return;

    const written = fs.readFileSync(mirror.pathOf(file));
    if (record?.substitute !== undefined) {
      if (digestOf(written) !== record.substitute)
        this.tell(
          `${displayPath(file)}: This file ${record.hasMacros ? 'has macros' : 'is generated'}, so the command's change to it is dropped.`,
        );
      return;
    }
    const before = present && readBytes(file);
    // A file that was only touched must not be corrected a second time.
    const content = before?.equals(written) ? written : this.contentFor(file, written);
    if (!content) return;
    if (!before?.equals(content)) {
      const obstacle = this.obstacleTo(file, present, progress);
      if (obstacle)
        return this.tell(`${displayPath(file)}: ${obstacle}, so the command's change to it is dropped.`);
      writeFile(file, content);
    } else if (this.obstacleTo(file, present, progress)) return;
    // Build tools go by the times of their outputs.
    fs.utimesSync(file, stats.atimeMs / 1000, stats.mtimeMs / 1000);
    if (!present || (present.mode ^ stats.mode) & 0o111) fs.chmodSync(file, stats.mode);
    this.landed.add(file);
    mirror.noteLanded(file, content, stats);
  }

  private obstacleTo(file: string, present: Stats | undefined, progress: Progress): string | undefined {
    const record = this.mirror.records.get(file);
    const isEdited = record
      ? record.original !== (present && stampFrom(present))
      : (present?.ctimeMs ?? 0) > this.startedAt;
    if (isEdited || this.mirror.edited.has(file)) return 'This file changed while the command ran';
    if (progress === 'interrupted' && present && !this.landed.has(file)) return 'A signal ended the command';
    return undefined;
  }

  private contentFor(file: string, written: Buffer): Buffer | undefined {
    if (written.includes(0) || !isUtf8(written)) return written;
    const text = this.correct(file, withProjectPaths(written.toString(), path.dirname(file), this.mirror));
    return text === undefined ? undefined : Buffer.from(text);
  }

  private landLink(file: string): void {
    if (fs.lstatSync(file, { throwIfNoEntry: false })) return;
    const target = withProjectPaths(
      fs.readlinkSync(this.mirror.pathOf(file)),
      path.dirname(file),
      this.mirror,
    );
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.symlinkSync(target, file);
  }

  /** One file that cannot be written does not keep the others back. */
  private attempt(write: () => unknown): void {
    try {
      write();
    } catch (error) {
      if (!(error instanceof UserError || (error as NodeJS.ErrnoException).code)) throw error;
      this.hasFailed = true;
      this.tell((error as Error).message);
    }
  }

  private tell(message: string): void {
    if (!this.told.has(message)) console.error(`idents: ${message}`);
    this.told.add(message);
  }
}

/**
 * Turns the paths of the mirror in a text into those of the project. A relative path starts from `folder`, and
 * differs only if it leaves the mirror, as that to an installed package does.
 */
export function withProjectPaths(text: string, folder: string, mirror: Mirror): string {
  const slashed = (file: string): string => file.replaceAll(path.sep, '/');
  const spellings = [
    (file: string) => pathToFileURL(file).href,
    slashed,
    String,
    (file: string) => JSON.stringify(file).slice(1, -1),
  ];
  let result = text;
  if (text.includes('../../')) {
    const [outOfMirror, inProject] = [mirror.pathOf(folder), folder].map((from) =>
      slashed(path.relative(from, mirror.slot.workspace)),
    );
    result = text.replaceAll(`${outOfMirror}/`, () => (inProject ? `${inProject}/` : ''));
  }
  for (const spell of spellings) result = result.replaceAll(spell(mirror.base), () => spell(mirror.top));
  return result;
}
