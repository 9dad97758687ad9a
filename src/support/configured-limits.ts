// The engine's limits, from where babel-plugin-macros would take them.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type * as Cosmiconfig from 'cosmiconfig';
import { messageOf } from './errors.js';
import { displayPath, findUp, readBytes, UserError } from './files.js';
import { type Limits, type Options, resolveLimits } from './options.js';

const CONFIG_FILES = [
  'package.json',
  ...['', '.json', '.yaml', '.yml', '.js'].map((extension) => `.babel-plugin-macrosrc${extension}`),
  'babel-plugin-macros.config.js',
];

export function configuredLimits(start: string): Limits {
  return resolveLimits(configuredOptions(start));
}

/** Only those that the nearest configuration sets. */
export function configuredOptions(start: string): Options {
  const file = findUp(start, configFileIn);
  if (!file) return {};
  // Loading this takes as long as a small expansion, so it waits until there is something to read.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { cosmiconfigSync } = require('cosmiconfig') as typeof Cosmiconfig;
  try {
    const found = cosmiconfigSync('babel-plugin-macros', { packageProp: 'babelMacros' }).load(file);
    const options = (found?.config as { idents?: Options } | undefined)?.idents ?? {};
    resolveLimits(options); // A fault is reported with the file's name.
    return options;
  } catch (error) {
    throw new UserError(`${displayPath(file)}: ${messageOf(error)}`);
  }
}

function configFileIn(folder: string): string | undefined {
  return CONFIG_FILES.map((name) => path.join(folder, name)).find(configuresMacros);
}

function configuresMacros(file: string): boolean {
  return file.endsWith('package.json')
    ? Boolean(readBytes(file)?.includes('"babelMacros"'))
    : existsSync(file);
}
