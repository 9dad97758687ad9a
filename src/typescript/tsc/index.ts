// Runs the project's own TypeScript on the expanded sources.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Limits } from '../../options.js';
import { InputError, readBytes } from '../files.js';
import { Overlay } from './overlay.js';

/** An installed `typescript` package. */
export interface Compiler {
  readonly folder: string;
  readonly version: string;
}

/** Gives the exit code, or nothing if the compiler goes on watching. */
export async function runTsc(args: string[], limits: Limits): Promise<number | undefined> {
  const compiler = findCompiler(args);
  const overlay = new Overlay(limits);
  if (parseInt(compiler.version) < 7)
    return (await import('./classic.js')).runClassic(compiler, args, overlay);
  return (await import('./native.js')).runNative(compiler, args, overlay);
}

/** The one that `npx tsc` would run, or else that of a project that the arguments name. */
function findCompiler(args: readonly string[]): Compiler {
  for (const start of ['.', ...args.filter((arg) => existsSync(arg))]) {
    const manifest = resolveFrom(start, 'typescript/package.json');
    if (!manifest) continue;
    const { version } = JSON.parse(String(readBytes(manifest))) as { version: string };
    return { folder: path.dirname(manifest), version };
  }
  throw new InputError(
    "`idents tsc` runs the project's own TypeScript, and found none. Run `npm install --save-dev typescript`.",
  );
}

function resolveFrom(folder: string, specifier: string): string | undefined {
  try {
    return createRequire(path.resolve(folder, 'package.json')).resolve(specifier);
  } catch {
    return undefined;
  }
}
