import { realPathOf } from '../support/files.js';
import { getOrCreate } from '../support/maps.js';

/** A link may be led elsewhere, but this is asked at each key, for each open file. */
const KEPT_MS = 2000;

const known = new Map<string, string>();

/** The one name of a file, however it is reached, and in whatever case on Windows and macOS. */
export function recentRealPathOf(file: string): string {
  if (known.size === 0) setTimeout(() => known.clear(), KEPT_MS).unref();
  return getOrCreate(known, file, () => realPathOf(file));
}
