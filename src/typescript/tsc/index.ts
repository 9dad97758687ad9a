// Runs the project's own TypeScript on the expanded sources.
import path from 'node:path';
import type { Limits } from '../../support/options.js';
import { findCompiler, isTested } from './compiler.js';
import { Overlay } from './overlay.js';

/** Gives the exit code, or nothing if the compiler goes on watching. */
export async function runTsc(args: string[], limits: Limits): Promise<number | undefined> {
  const compiler = findCompiler(args);
  if (!isTested(compiler)) (await import('./self-test.js')).selfTest(compiler);
  const overlay = new Overlay(limits, path.join(compiler.packages, '.cache/idents.macro'));
  if (parseInt(compiler.version) < 7)
    return (await import('./classic.js')).runClassic(compiler, args, overlay);
  return (await import('./native.js')).runNative(compiler, args, overlay);
}
