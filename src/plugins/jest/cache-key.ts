// Jest asks for a file's key before it transforms the file, and only an expansion can tell what the file reads.
// So the readings are kept beside Jest's cache, and a warm run checks them without expanding anything.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Limits } from '../../options.js';
import { expandModule, MENTION, type ModuleFile, NAME } from '../shared/expand-module.js';
import { digestOf, type Reading, Recording, stillHold } from '../recording.js';

/** Its version changes with the engine. */
const MANIFEST = readFileSync(require.resolve('../../../../package.json'), 'utf8');

/** `base` is the key of babel-jest, which covers the file's own text and the options. */
export function cacheKey(base: string, file: ModuleFile, limits: Limits, cacheDirectory: string): string {
  if (!MENTION.test(file.text)) return base;
  const key = digestOf(MANIFEST + file.path + base);
  const store = join(cacheDirectory, NAME, `${key}.json`);
  let readings = load(store);
  if (!readings || !stillHold(readings)) {
    readings = record(file, limits);
    if (readings) save(store, readings);
  }
  // Where the inputs are unknown, no earlier result may be used.
  return digestOf(key + (readings ? JSON.stringify(readings) : randomUUID()));
}

function record(file: ModuleFile, limits: Limits): Reading[] | undefined {
  const inputs = new Recording();
  try {
    expandModule(file, { limits, inputs });
    return inputs.readings;
  } catch {
    // Babel is about to report the error. Or it knows more syntax than we do, such as Flow.
    return undefined;
  }
}

function load(store: string): Reading[] | undefined {
  try {
    return JSON.parse(readFileSync(store, 'utf8')) as Reading[];
  } catch {
    // There is none yet, or another worker is writing it.
    return undefined;
  }
}

function save(store: string, readings: Reading[]): void {
  try {
    mkdirSync(dirname(store), { recursive: true });
    writeFileSync(store, JSON.stringify(readings));
  } catch {
    // The key is right without it, and Jest itself reports a cache that it cannot write.
  }
}
