import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Limits } from '../../support/options.js';
import { selectionOf } from '../../project/discover.js';
import { TypesSync } from '../../typescript/sync.js';

/** Does what `idents types` does, in a project that has TypeScript. */
export function writeTypes(folder: string, tsconfig: string | undefined, limits: Limits): void {
  const config = path.resolve(folder, tsconfig ?? 'tsconfig.json');
  if (!existsSync(config)) return;
  const [error] = new TypesSync(limits).write(selectionOf(folder, config)).errors;
  if (error) throw error;
}
