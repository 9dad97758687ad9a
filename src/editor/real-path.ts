import { realpathSync } from 'node:fs';
import path from 'node:path';

/** A link may be led elsewhere, but this is asked at each key, for each open file. */
const KEPT_MS = 2000;

const known = new Map<string, string>();

/** The one name of a file, however it is reached. That of a missing file is made from its folder's. */
export function realPathOf(file: string): string {
  if (known.size === 0) setTimeout(() => known.clear(), KEPT_MS).unref();
  let real = known.get(file);
  if (real !== undefined) return real;
  try {
    // Only the native one also mends the case of the letters, on Windows and macOS.
    real = realpathSync.native(file);
  } catch {
    const folder = path.dirname(file);
    real = folder === file ? file : path.join(realPathOf(folder), path.basename(file));
  }
  known.set(file, real);
  return real;
}
