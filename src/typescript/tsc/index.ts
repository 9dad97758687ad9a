// Runs the project's own TypeScript on the expanded sources.
import path from 'node:path';
import { UserError } from '../../support/files.js';
import type { Limits } from '../../support/options.js';
import { findCompiler, isAtLeast, isTested, runStock } from './compiler.js';
import { syncModules } from './modules.js';
import { Overlay } from './overlay.js';

/** Gives the exit code, or nothing if the compiler goes on watching. */
export async function runTsc(args: string[], limits: Limits): Promise<number | undefined> {
  const compiler = findCompiler(args);
  if (!isAtLeast(compiler, 4, 9)) {
    throw new UserError(
      `\`idents tsc\` needs TypeScript 4.9 or later, and the project has ${compiler.version}. Upgrade it, or run \`idents exec tsc\`.`,
    );
  }
  if (!isTested(compiler)) (await import('./self-test.js')).selfTest(compiler);
  const overlay = new Overlay(limits, path.join(compiler.packages, '.cache/idents.macro'));
  if (readsNoSource(args)) return runStock(compiler, args);
  syncModules(args, limits, overlay);
  if (!isAtLeast(compiler, 7)) return (await import('./classic.js')).runClassic(compiler, args, overlay);
  if (!isAtLeast(compiler, 7, 1)) return (await import('./mirrored.js')).runMirrored(compiler, args, overlay);
  return (await import('./native.js')).runNative(compiler, args, overlay);
}

function readsNoSource(args: readonly string[]): boolean {
  // In build mode, `-v` is `--verbose`.
  const isBuild = /^--?b(uild)?$/i.test(args[0] ?? '');
  return args.some(
    (arg) => /^--?(clean|init|help|h|all|version|showConfig)$/i.test(arg) || (arg === '-v' && !isBuild),
  );
}
