import { randomUUID } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** Windows refuses a rename with one of these while an editor or a virus scanner has either file open. */
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_DELAYS_MS = [10, 20, 50, 100, 200, 500];

/** Writes a file so that a reader sees the old text or the new, and never a part. */
export function replaceFile(file: string, text: string): void {
  // A process id would not be unique: threads share one, and so can two containers on one folder.
  const temporary = path.join(path.dirname(file), `.idents-${randomUUID()}.tmp`);
  try {
    writeFileSync(temporary, text);
    renameWithRetries(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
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
