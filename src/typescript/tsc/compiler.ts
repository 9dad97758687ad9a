import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Inputs } from '../../inputs/inputs.js';
import { resolveModule } from '../../inputs/resolve.js';
import { readBytes, UserError } from '../files.js';

/** An installed `typescript` package. */
export interface Compiler {
  readonly folder: string;
  readonly version: string;
  /** The `node_modules` of the project that has it. */
  readonly packages: string;
}

/** The one that `npx tsc` would run, or else that of a project that the arguments name. */
export function findCompiler(args: readonly string[]): Compiler {
  for (const start of ['.', ...args.filter((arg) => existsSync(arg))]) {
    const importer = path.resolve(start, 'package.json');
    const manifest = resolveModule('typescript/package.json', importer, 'require', new Inputs())?.path;
    if (!manifest) continue;
    const { version } = JSON.parse(String(readBytes(manifest))) as { version: string };
    const searched = createRequire(importer).resolve.paths('typescript');
    const packages = searched?.find((each) => existsSync(each)) ?? path.resolve(start, 'node_modules');
    return { folder: path.dirname(manifest), version, packages };
  }
  throw new UserError(
    "`idents tsc` runs the project's own TypeScript, and found none. Run `npm install --save-dev typescript`.",
  );
}
