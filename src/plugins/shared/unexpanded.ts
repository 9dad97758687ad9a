// A module that we could not expand, such as an MDX page, still imports the macros when a bundler resolves its
// imports. The build would pass, and the program would fail when it runs.
import { existsSync } from 'node:fs';
import { COMPONENT, SCRIPT } from '../../support/files.js';
import { PACKAGE } from '../../support/package.js';

/** Like `SCRIPT`, this has to do without lookarounds. */
export const OWN_NAME = /^idents\.macro$/;

export const EXPANDED_FILES = [SCRIPT, COMPONENT];

export function unexpandedReason(importer: string): string {
  return (
    `${importer} imports '${PACKAGE}', but this build expands macros only in files of JavaScript and TypeScript. ` +
    'Move the macros to such a file, and import what it generates.'
  );
}

/** For esbuild and Bun, where one plugin loads a file, and no other sees it. `loaded` are the files that came to ours. */
export function refuseUnloaded(importer: string, loaded: ReadonlySet<string>): undefined {
  if (!importer || loaded.has(importer)) return undefined;
  if (!SCRIPT.test(importer) || !existsSync(importer)) throw new Error(unexpandedReason(importer));
  throw new Error(`Another plugin has loaded ${importer}, so its macros are not expanded. List ours first.`);
}
