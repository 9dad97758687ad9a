#!/usr/bin/env node
// The `idents` command. Each subcommand loads only what it needs.
import module from 'node:module';
import { nearest } from '../case/nearest.js';
import type { Limits } from '../support/options.js';
import { VERSION } from '../support/version.js';
import { EXIT, reportError, UsageError } from './errors.js';
import { HELP } from './help.js';
import { takeLimits } from './limits.js';

/** Gives the exit code, or nothing if it goes on watching. */
type Subcommand = (args: string[], limits: Limits) => number | undefined | Promise<number | undefined>;

/* eslint-disable @typescript-eslint/no-require-imports -- `import()` would first scan each file for its exports */
const SUBCOMMANDS = new Map<string, () => Subcommand>([
  ['init', () => require('./init/index.js').init],
  ['expand', () => require('./expand.js').expand],
  ['exec', () => require('./exec/index.js').exec],
  ['eject', () => require('./eject/index.js').eject],
  ['sync', () => require('./sync.js').sync],
  ['types', () => require('./types.js').types],
  ['lsp', () => require('./lsp.js').lsp],
  ['tsc', () => require('../typescript/tsc/index.js').runTsc],
]);
/* eslint-enable */

async function main([name, ...args]: string[]): Promise<number | undefined> {
  if (name === undefined) {
    process.stderr.write(HELP.idents);
    return EXIT.usage;
  }
  if (['--help', '-h', 'help'].includes(name)) {
    process.stdout.write(SUBCOMMANDS.has(args[0] ?? '') ? HELP[args[0] as keyof typeof HELP] : HELP.idents);
    return EXIT.success;
  }
  if (['--version', '-v'].includes(name)) {
    console.log(VERSION);
    return EXIT.success;
  }
  const load = SUBCOMMANDS.get(name);
  if (!load) {
    const suggestion = nearest(name, [...SUBCOMMANDS.keys(), '--help', '--version']);
    throw new UsageError(`There is no command \`${name}\`. Did you mean \`${suggestion}\`?`);
  }
  // All that follows the name of a tool is for that tool.
  const { limits, rest } = takeLimits(args, { stopsAtWord: name === 'exec' });
  // Beside other arguments, the `--help` of `idents tsc` is meant for tsc itself.
  const asksForHelp = (name === 'exec' ? rest.slice(0, 1) : args).some(
    (arg) => arg === '--help' || arg === '-h',
  );
  if (asksForHelp && (name !== 'tsc' || args.length === 1)) return main(['help', name]);
  return load()(rest, limits);
}

// From Node 22 on, this spares compiling the engine at each start.
(module as { enableCompileCache?(): void }).enableCompileCache?.();

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

main(process.argv.slice(2)).then(
  (code) => (process.exitCode = code),
  (error: Error) => (process.exitCode = reportError(error)),
);
