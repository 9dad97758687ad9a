// Watches folders and not files: a folder outlives a file that an editor replaces, and shows one that appears.
// An event only says when to look. `isCurrent` decides whether anything changed, which is why this needs
// none of the event clean-up that a watching library offers.
import { existsSync, type FSWatcher, watch } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../support/errors.js';
import { getOrCreate } from '../support/maps.js';
import { Inputs } from './inputs.js';
import { dependenciesOf, type InputSnapshot, isCurrent } from './snapshot.js';

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MS = 50;

interface WatcherOptions {
  /** Is told which owner has a changed input. That owner is no longer watched, until it is added again. */
  onStale(owner: string): void;
  /** Is told of a folder that cannot be watched. By default, that is printed. */
  onError?(message: string): void;
  /** Whether watching keeps Node running. A plugin leaves that to its host. */
  readonly isPersistent?: boolean;
}

/** Watches the inputs of any number of owners. An owner is a name for a piece of work, such as a source's path. */
export class InputWatcher {
  private readonly inputs = new Map<string, Inputs>();
  private readonly unchecked = new Set<string>();
  private ownersByFolder = new Map<string, Set<string>>();
  private files = new Set<string>();
  private handles: (FSWatcher | undefined)[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly options: WatcherOptions) {}

  /** Earlier snapshots of the owner stay, since their results may still be in use. */
  add(owner: string, snapshot: InputSnapshot): void {
    if (snapshot.length === 0) return;
    getOrCreate(this.inputs, owner, () => new Inputs()).include(snapshot);
    // An input may have changed between being read and being watched.
    this.schedule([owner]);
  }

  /** Checks without delay, for a host that has seen a file change by its own means. */
  notify(file: string): void {
    for (const owner of this.ownersByFolder.get(path.dirname(file)) ?? []) this.unchecked.add(owner);
    this.check();
  }

  notifySoon(file: string): void {
    const owners = this.ownersByFolder.get(path.dirname(file));
    if (owners) this.schedule(owners);
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.inputs.clear();
    this.reopen();
  }

  private schedule(owners: Iterable<string>): void {
    for (const owner of owners) this.unchecked.add(owner);
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.reopen();
      this.check();
    }, SETTLE_MS);
    if (!this.options.isPersistent) this.timer.unref();
  }

  private check(): void {
    const stale = [...this.unchecked].filter((owner) => !isCurrent(this.inputs.get(owner)?.snapshot() ?? []));
    this.unchecked.clear();
    for (const owner of stale) this.inputs.delete(owner);
    for (const owner of stale) this.options.onStale(owner);
  }

  /** Opens every folder anew, because the handle of one that was removed and made again is dead. */
  private reopen(): void {
    const { ownersByFolder: before, handles } = this;
    this.ownersByFolder = new Map();
    this.files = new Set();
    const nearest = new Map<string, string>();
    for (const [owner, inputs] of this.inputs) {
      const { files, missing, folders } = dependenciesOf(inputs.snapshot());
      for (const file of files) this.files.add(file);
      for (const folder of [...folders, ...[...files, ...missing].map(path.dirname)]) {
        const existing = getOrCreate(nearest, folder, () => nearestExisting(folder));
        getOrCreate(this.ownersByFolder, existing, () => new Set()).add(owner);
      }
    }
    this.handles = [...this.ownersByFolder].map(([folder, owners]) =>
      this.open(folder, owners, !before.has(folder)),
    );
    for (const handle of handles) handle?.close();
  }

  private open(folder: string, owners: Set<string>, isNew: boolean): FSWatcher | undefined {
    const { isPersistent = false, onError = console.error } = this.options;
    // `mkdir -p` may have made a subfolder just before this handle opens, so look once more.
    if (isNew) this.schedule(owners);
    try {
      return watch(folder, { persistent: isPersistent }, (event, name) => {
        // A write to a file that nobody read, such as a log, needs no check.
        if (event === 'rename' || !name || this.files.has(path.join(folder, name))) this.schedule(owners);
      }).on('error', () => this.schedule(owners));
    } catch (error) {
      if (!existsSync(folder)) this.schedule(owners);
      else if (isNew) onError(`${folder}: Cannot watch: ${messageOf(error)}`);
      return undefined;
    }
  }
}

function nearestExisting(folder: string): string {
  const parent = path.dirname(folder);
  return existsSync(folder) || parent === folder ? folder : nearestExisting(parent);
}
