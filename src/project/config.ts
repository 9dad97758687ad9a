// The projects that a command works on. Here, a configuration that cannot be read is an error.
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { Inputs } from '../inputs/inputs.js';
import { type Tsconfig, CONFIG_NAMES, readConfig } from '../inputs/tsconfig.js';
import { displayPath, findUp, UserError } from '../support/files.js';

export type { Tsconfig };

export function configIn(folder: string): string | undefined {
  return CONFIG_NAMES.map((name) => path.join(folder, name)).find(existsSync);
}

/** A project is named by its configuration file, or by the folder of that. */
export function configOf(project: string): string {
  const isFolder = statSync(project, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? (configIn(project) ?? path.join(project, 'tsconfig.json')) : project;
}

/** The given projects, and all that they refer to. */
export function withReferences(files: readonly string[], inputs = new Inputs()): Tsconfig[] {
  const pending = new Set(files);
  const configs: Tsconfig[] = [];
  for (const file of pending) {
    const config = readConfig(file, inputs);
    if (typeof config === 'string') throw new UserError(`${displayPath(file)}: ${config}`);
    configs.push(config);
    for (const reference of config.references) pending.add(reference);
  }
  return configs;
}

/** The projects that include a file: of the nearest configuration, and of its references. */
export function configsIncluding(file: string, inputs?: Inputs): Tsconfig[] {
  const nearest = findUp(path.dirname(file), configIn);
  return withReferences(nearest ? [nearest] : [], inputs).filter((config) => config.includes(file));
}
