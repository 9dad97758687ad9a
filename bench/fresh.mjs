import { execFileSync } from 'node:child_process';

/** Runs one compilation in a fresh process (child.mjs), and returns its `ms` and `peakMb`. */
export function compileFresh(...args) {
  const child = `${import.meta.dirname}/child.mjs`;
  return JSON.parse(
    execFileSync(process.execPath, ['--max-old-space-size=8192', child, ...args.map(String)]),
  );
}
