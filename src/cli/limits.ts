// The engine's limits: from flags, or else from where babel-plugin-macros would take them.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../errors.js';
import { type Limits, type Options, resolveLimits } from '../options.js';
import { findUp, UserError, readBytes, displayPath } from '../typescript/files.js';
import { UsageError } from './errors.js';

/** A flag may be spelled like the option, which is how an error names it, or with hyphens. */
const OPTIONS = new Map<string, keyof Options>([
  ['--max-expansions', 'maxExpansions'],
  ['--maxExpansions', 'maxExpansions'],
  ['--max-depth', 'maxDepth'],
  ['--maxDepth', 'maxDepth'],
  ['--timeout-ms', 'timeoutMs'],
  ['--timeoutMs', 'timeoutMs'],
]);

export const LIMIT_FLAGS = [...OPTIONS.keys()];

const CONFIG_FILES = [
  'package.json',
  ...['', '.json', '.yaml', '.yml', '.js'].map((extension) => `.babel-plugin-macrosrc${extension}`),
  'babel-plugin-macros.config.js',
];

/** Takes the flags of the limits out of a command line. */
export async function takeLimits(args: readonly string[]): Promise<{ limits: Limits; rest: string[] }> {
  const given: Options = {};
  const rest: string[] = [];
  const pending = [...args];
  for (let arg = pending.shift(); arg !== undefined; arg = pending.shift()) {
    const [flag = '', attached] = arg.split(/=(.*)/);
    const option = OPTIONS.get(flag);
    if (option) given[option] = numberOf(flag, attached ?? pending.shift());
    else rest.push(arg);
  }
  return { limits: { ...(await configuredLimits()), ...given }, rest };
}

function numberOf(flag: string, text: string | undefined): number {
  const value = Number(text?.replaceAll('_', ''));
  if (value >= 1) return value;
  throw new UsageError(
    `\`${flag}\` takes a number from 1 up${text === undefined ? '' : `, not \`${text}\``}.`,
  );
}

async function configuredLimits(): Promise<Limits> {
  const file = findUp(process.cwd(), (folder) =>
    CONFIG_FILES.map((name) => path.join(folder, name)).find(configuresMacros),
  );
  if (!file) return resolveLimits({});
  // Loading this takes as long as a small expansion, so it waits until there is something to read.
  const { cosmiconfigSync } = await import('cosmiconfig');
  try {
    const found = cosmiconfigSync('babel-plugin-macros', { packageProp: 'babelMacros' }).load(file);
    return resolveLimits((found?.config as { idents?: object } | undefined)?.idents);
  } catch (error) {
    throw new UserError(`${displayPath(file)}: ${messageOf(error)}`);
  }
}

function configuresMacros(file: string): boolean {
  return file.endsWith('package.json')
    ? Boolean(readBytes(file)?.includes('"babelMacros"'))
    : existsSync(file);
}
