// tsup makes declarations on another thread, which gets no plugins. They can be checked only when all is done.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { PluginBuild } from 'esbuild';
import { PACKAGE } from '../../support/package.js';
import { DECLARATIONS } from '../shared/expand-module.js';
import { type PublishedFile, PublishedTypes } from '../shared/published-types.js';

/** One check for each folder, however many formats and rebuilds there are. */
const checks = new Map<string, { types: PublishedTypes; exported: Set<string> }>();

/** Gives nothing unless tsup is what runs this build. */
export function checkTypesOfTsup(build: PluginBuild): PublishedTypes | undefined {
  const { define, outdir } = build.initialOptions;
  if (!define?.TSUP_FORMAT || !outdir) return undefined;
  const folder = path.resolve(outdir);
  const check = checks.get(folder) ?? { types: new PublishedTypes(), exported: new Set<string>() };
  if (checks.size === 0) process.once('beforeExit', report);
  checks.set(folder, check);
  build.onEnd(({ metafile }) => {
    for (const name of Object.values(metafile?.outputs ?? {}).flatMap(({ exports }) => exports))
      check.exported.add(name);
  });
  return check.types;
}

function report(): void {
  for (const [folder, { types, exported }] of checks) {
    const fault = types.fault(newDeclarationsIn(folder), exported);
    if (fault) console.error(`${fault.isError ? 'Error' : 'Warning'} from ${PACKAGE}: ${fault.message}`);
    if (fault?.isError) process.exitCode = 1;
  }
}

/** Older ones are not of this build, and a later step may be about to replace them. */
function newDeclarationsIn(folder: string): PublishedFile[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => path.join(folder, name))
    .filter((name) => DECLARATIONS.test(name) && statSync(name).mtimeMs >= performance.timeOrigin)
    .map((name) => ({ name, text: readFileSync(name, 'utf8') }));
}
