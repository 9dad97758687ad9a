// The engine's limits, from where babel-plugin-macros would take them.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type * as Cosmiconfig from 'cosmiconfig';
import { messageOf } from '../errors.js';
import { type Limits, resolveLimits } from '../options.js';
import { displayPath, findUp, readBytes, UserError } from './files.js';

const CONFIG_FILES = [
  'package.json',
  ...['', '.json', '.yaml', '.yml', '.js'].map((extension) => `.babel-plugin-macrosrc${extension}`),
  'babel-plugin-macros.config.js',
];

export function configuredLimits(start: string): Limits {
  const file = findUp(start, (folder) =>
    CONFIG_FILES.map((name) => path.join(folder, name)).find(configuresMacros),
  );
  if (!file) return resolveLimits({});
  // Loading this takes as long as a small expansion, so it waits until there is something to read.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { cosmiconfigSync } = require('cosmiconfig') as typeof Cosmiconfig;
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
