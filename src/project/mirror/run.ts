// Runs a command in a mirror as if it ran in the project: with our input, colours and signals, and our exit code.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { isInstalled } from '../../inputs/resolve.js';
import { realPathOf, UserError } from '../../support/files.js';
import type { Mirror } from './index.js';
import { type Correction, Landing, withProjectPaths } from './landing.js';
import { relay } from './relay.js';

export interface Tool {
  readonly command: string;
  readonly args: readonly string[];
  /** Is called for each of stdout and stderr, and gives what rewrites the pieces printed there. */
  translator(): (text: string) => string;
  /** How much of what was printed can be translated without what may follow. By default, the whole lines. */
  readonly wholeLength?: (printed: Buffer) => number;
  readonly correct: Correction;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

const POLL_MS = 200;

export const isWatching = (args: readonly string[]): boolean =>
  args.some((arg) => /^(-w|--?watch(All)?(=true)?)$/i.test(arg));

/** The mirror has to be current. Gives the exit code. */
export async function runInMirror(mirror: Mirror, tool: Tool): Promise<number> {
  const landing = new Landing(mirror, tool.correct);
  const child = start(mirror, tool);
  const forward = (signal: NodeJS.Signals): unknown => child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  // Our reader has left, as `head` does.
  if (process.platform !== 'win32') process.stdout.once('error', () => forward('SIGPIPE'));
  const translator =
    (translate = tool.translator()) =>
    (text: string) =>
      translate(withProjectPaths(text, mirror.slot.cwd, mirror));
  const relays = [
    relay(child.stdout as Readable, process.stdout, translator(), tool.wholeLength),
    relay(child.stderr as Readable, process.stderr, translator(), tool.wholeLength),
  ];
  const stopFollowing = isWatching(tool.args) ? follow(mirror, landing) : undefined;
  if (child.pid) mirror.slot.share(child.pid);

  const exit = once(child, 'exit').catch((error: NodeJS.ErrnoException) => {
    const remedy = error.code === 'ENOENT' ? 'Install it, or check its name.' : 'Check that it is a program.';
    throw new UserError(`idents: Cannot run \`${tool.command}\` (${error.code}). ${remedy}`);
  });
  const [code, signal] = (await exit.finally(stopFollowing)) as [number, NodeJS.Signals | null];
  await Promise.all(relays.map((finish) => finish()));
  landing.land(signal ? 'interrupted' : 'done');
  mirror.slot.release();
  for (const each of SIGNALS) process.off(each, forward);
  if (!signal) return code || Number(landing.hasFailed);
  // A shell stops its loop only if the command died of the signal.
  if (SIGNALS.some((each) => each === signal)) process.once('exit', () => process.kill(process.pid, signal));
  return 128 + os.constants.signals[signal];
}

function start(mirror: Mirror, { command, args }: Tool): ChildProcess {
  const inMirror = (word: string): string => {
    const [flag = ''] = /^-[\w-]+=/.exec(word) ?? [];
    const file = word.slice(flag.length);
    const real = path.isAbsolute(file) && !isInstalled(file) ? realPathOf(path.resolve(file)) : undefined;
    return real && mirror.roots.holds(real) ? flag + mirror.pathOf(real) : word;
  };
  const cwd = mirror.pathOf(mirror.slot.cwd);
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const colours = process.stdout.isTTY && !process.env.NO_COLOR && { FORCE_COLOR: '1', CLICOLOR_FORCE: '1' };
  const env = {
    ...colours,
    ...process.env,
    PWD: cwd,
    [pathName]: [...binFoldersFrom(process.cwd()), process.env[pathName]].join(path.delimiter),
  };
  const words = [command, ...args].map(inMirror);
  // On Windows, the command of a package is a batch file, which only a shell can start.
  const shell = process.platform === 'win32' && !/\.exe$/i.test(command);
  const [first = '', ...rest] = shell ? [words.map(quoteForCmd).join(' ')] : words;
  return spawn(first, rest, { cwd, env, shell, stdio: ['inherit', 'pipe', 'pipe'] });
}

function quoteForCmd(word: string): string {
  return /^[\w./\\:=@-]+$/.test(word) ? word : `"${word.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
}

/** Where `npx` would look. */
function binFoldersFrom(folder: string): string[] {
  const above = path.dirname(folder) === folder ? [] : binFoldersFrom(path.dirname(folder));
  return [path.join(folder, 'node_modules/.bin'), ...above].filter((each) => existsSync(each));
}

/** Carries changes both ways while a tool watches, in at most a tenth of the time. Gives what stops that. */
function follow(mirror: Mirror, landing: Landing): () => void {
  let timer = setTimeout(poll, POLL_MS);
  function poll(): void {
    const started = Date.now();
    landing.land('running');
    mirror.update();
    timer = setTimeout(poll, Math.min(2000, Math.max(POLL_MS, 9 * (Date.now() - started))));
  }
  return () => clearTimeout(timer);
}
