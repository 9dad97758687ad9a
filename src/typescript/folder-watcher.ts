import { existsSync, type FSWatcher, watch } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../errors.js';
import { EXTENSIONS, InputError, shown } from './files.js';

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MS = 50;

/** Watches a set of folders that changes as a project does. Folders outlive the files that editors replace. */
export class FolderWatcher {
  private watchers = new Map<string, FSWatcher | undefined>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly onChange: () => void,
    private readonly onError: (error: Error) => void,
  ) {}

  /** Replaces the set. A new folder counts as a change, for it may have had one since it was read. */
  watch(folders: Iterable<string>): void {
    const old = this.watchers;
    // A folder that was removed and made again needs a new watcher, so none is kept.
    const wanted = [...new Set([...folders].map(nearestExisting))];
    this.watchers = new Map(wanted.map((folder) => [folder, this.open(folder, !old.has(folder))]));
    for (const watcher of old.values()) watcher?.close();
    if (wanted.some((folder) => !old.has(folder))) this.schedule();
  }

  close(): void {
    this.watch([]);
    clearTimeout(this.timer);
  }

  private open(folder: string, isNew: boolean): FSWatcher | undefined {
    try {
      const watcher = watch(folder, (_event, name) => {
        if (!name || mayMatter(path.join(folder, name))) this.schedule();
      });
      return watcher.on('error', () => this.schedule());
    } catch (error) {
      if (!existsSync(folder)) this.schedule();
      else if (isNew) this.onError(new InputError(`${shown(folder)}: Cannot watch: ${messageOf(error)}`));
      return undefined;
    }
  }

  private schedule(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.onChange();
    }, SETTLE_MS);
  }
}

function nearestExisting(folder: string): string {
  const parent = path.dirname(folder);
  return existsSync(folder) || parent === folder ? folder : nearestExisting(parent);
}

/** Code, data and folders matter. A log that grows does not. */
function mayMatter(file: string): boolean {
  return ['', '.json', '.map', ...EXTENSIONS].includes(path.extname(file)) || existsSync(file + path.sep);
}
