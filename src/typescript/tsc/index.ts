// Runs the project's own TypeScript on the expanded sources.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Limits } from '../../options.js';
import { UserError, readBytes } from '../files.js';
import { Overlay } from './overlay.js';

/** An installed `typescript` package. */
export interface Compiler {
  readonly folder: string;
  readonly version: string;
  /** The `node_modules` of the project that has it. */
  readonly packages: string;
}

/** Gives the exit code, or nothing if the compiler goes on watching. */
export async function runTsc(args: string[], limits: Limits): Promise<number | undefined> {
  const compiler = findCompiler(args);
  const overlay = new Overlay(limits, path.join(compiler.packages, '.cache/idents.macro'));
  if (parseInt(compiler.version) < 7)
    return (await import('./classic.js')).runClassic(compiler, args, overlay);
  return (await import('./native.js')).runNative(compiler, args, overlay);
}

/** The one that `npx tsc` would run, or else that of a project that the arguments name. */
function findCompiler(args: readonly string[]): Compiler {
  for (const start of ['.', ...args.filter((arg) => existsSync(arg))]) {
    const require = createRequire(path.resolve(start, 'package.json'));
    const manifest = tryResolve(require, 'typescript/package.json');
    if (!manifest) continue;
    const { version } = JSON.parse(String(readBytes(manifest))) as { version: string };
    const packages = require.resolve.paths('typescript')?.find((each) => existsSync(each));
    return {
      folder: path.dirname(manifest),
      version,
      packages: packages ?? path.resolve(start, 'node_modules'),
    };
  }
  throw new UserError(
    "`idents tsc` runs the project's own TypeScript, and found none. Run `npm install --save-dev typescript`.",
  );
}

function tryResolve({ resolve }: NodeJS.Require, specifier: string): string | undefined {
  try {
    return resolve(specifier);
  } catch {
    return undefined;
  }
}
