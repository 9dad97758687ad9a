import {
  closeSync,
  existsSync,
  fchmodSync,
  fstatSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';

/** Windows refuses a rename with one of these while an editor or a virus scanner has either file open. */
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_DELAYS_MS = [10, 20, 50, 100, 200, 500];

/** What a process leaves behind if it is killed in `replaceFile`. Anyone may remove such a file at any time. */
export const TEMPORARY = /^\.idents-[\da-f-]{36}\.tmp$/;

/** Writes a file so that a reader sees the old text or the new, and never a part. */
export function replaceFile(file: string, content: string | Uint8Array, mode?: number): Stats {
  for (;;) {
    // A process id would not be unique: threads share one, and so can two containers on one folder.
    const temporary = path.join(
      path.dirname(file),
      `.idents-${process.getBuiltinModule('node:crypto').randomUUID()}.tmp`,
    );
    const descriptor = openSync(temporary, 'wx');
    try {
      const stats = writeAndClose(descriptor, content, mode);
      renameWithRetries(temporary, file);
      return stats;
    } catch (error) {
      // Another process has taken it for a leftover.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT' && !existsSync(temporary)) continue;
      rmSync(temporary, { force: true });
      throw error;
    }
  }
}

function writeAndClose(descriptor: number, content: string | Uint8Array, mode: number | undefined): Stats {
  try {
    writeFileSync(descriptor, content);
    if (mode !== undefined) fchmodSync(descriptor, mode);
    return fstatSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function renameWithRetries(from: string, to: string): void {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!IN_USE.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      // A synchronous sleep.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  renameSync(from, to);
}
