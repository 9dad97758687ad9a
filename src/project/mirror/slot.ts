// Where a mirror is kept between runs. Runs at the same time each get a folder of their own, so none has to wait.
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { digestOf } from '../../inputs/snapshot.js';
import { readBytes, UserError } from '../../support/files.js';
import { VERSION } from '../../support/version.js';
import { workspaceOf } from './roots.js';

export class Slot {
  /** As the disk spells it, which on Windows and macOS may differ from what the user typed. */
  readonly cwd = realpathSync.native('.');
  readonly workspace = workspaceOf(this.cwd);
  readonly folder: string;
  private readonly marks: string[] = [];

  /** `purpose` tells apart the mirrors of one workspace that differ in their files. */
  constructor(purpose: string) {
    const { workspace } = this;
    const home = path.join(homeOfMirrors(), digestOf([workspace, purpose, VERSION]).slice(0, 12));
    if (!existsSync(home)) {
      clearOrphans(path.dirname(home));
      mkdirSync(home, { recursive: true });
      writeFileSync(path.join(home, 'workspace'), workspace);
    }
    // A run leaves its mark before it looks for others, so of two that come together at most one stays.
    for (let number = 0; ; number++) {
      this.folder = path.join(home, String(number));
      this.share(process.pid);
      if (!this.hasOtherUsers()) return;
      this.release();
    }
  }

  /** Keeps other runs out for as long as this process lives, even if ours is killed. */
  share(pid: number): void {
    const mark = path.join(this.folder, 'users', String(pid));
    mkdirSync(path.dirname(mark), { recursive: true });
    writeFileSync(mark, '');
    this.marks.push(mark);
  }

  release(): void {
    for (const mark of this.marks.splice(0)) rmSync(mark, { force: true });
  }

  private hasOtherUsers(): boolean {
    const users = path.join(this.folder, 'users');
    const others = readdirSync(users).filter((pid) => Number(pid) !== process.pid);
    if (others.some((pid) => isAlive(Number(pid)))) return true;
    for (const pid of others) rmSync(path.join(users, pid), { force: true });
    return false;
  }
}

/** Not below `node_modules` or a hidden folder, whose files many tools pass over. */
export function homeOfMirrors(): string {
  const user = process.getuid?.();
  const home = path.join(realpathSync.native(os.tmpdir()), `idents.macro-${user ?? 'mirrors'}`);
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const stats = lstatSync(home);
  if (stats.isDirectory() && (user === undefined || stats.uid === user)) return home;
  throw new UserError(`${home}: This is not a folder of yours. Remove it, or set TMPDIR to another place.`);
}

/** Removes the mirrors of workspaces that are gone. */
function clearOrphans(home: string): void {
  for (const name of readdirSync(home)) {
    const workspace = readBytes(path.join(home, name, 'workspace'))?.toString();
    if (!workspace || existsSync(workspace)) continue;
    try {
      rmSync(path.join(home, name), { recursive: true, force: true });
    } catch {
      // Another run is at it too.
    }
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
