import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Limits } from '../../support/options.js';
import { selectionOf } from '../../project/discover.js';
import { TypesSync } from '../../typescript/sync.js';
import { MANIFEST } from '../shared/own-files.js';

/** Does what `idents types` does, in a project that has TypeScript. */
export function writeTypes(folder: string, tsconfig: string | undefined, limits: Limits): void {
  const config = path.resolve(folder, tsconfig ?? 'tsconfig.json');
  if (!existsSync(config)) return;
  const [error] = new TypesSync(limits).write(selectionOf(folder, config)).errors;
  if (error) throw error;
}

/** Checks the expansion with `idents tsc`, in a project that has TypeScript. */
export function checkTypes(folder: string, tsconfig: string | undefined, limits: Limits): void {
  const config = path.resolve(folder, tsconfig ?? 'tsconfig.json');
  if (!existsSync(config)) return;
  const succeeds = (...args: string[]): boolean =>
    spawnSync(process.execPath, args, { cwd: folder, stdio: 'inherit' }).status === 0;
  console.log('Checking the types with `idents tsc`, in the place of Next.js.');
  // In a fresh clone, Next has yet to write next-env.d.ts.
  const next = require.resolve('next/dist/bin/next', { paths: [folder] });
  const idents = path.join(path.dirname(MANIFEST), 'dist/src/cli/index.js');
  const flags = Object.entries(limits).flatMap(([name, value]) =>
    String(value) ? `--${name}=${value}` : [],
  );
  if (!succeeds(next, 'typegen') || !succeeds(idents, 'tsc', '--noEmit', '--project', config, ...flags))
    throw Object.assign(new Error('The type check failed.'), { stack: '' });
}
