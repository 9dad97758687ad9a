// The files of this package, wherever it is installed.
import path from 'node:path';
import { SCRIPT } from '../../support/files.js';
import { PACKAGE } from '../../support/package.js';
import { DECLARATIONS } from './expand-module.js';

export const MANIFEST = require.resolve(`${PACKAGE}/package.json`);

const OWN_CODE = path.join(path.dirname(MANIFEST), 'dist', path.sep);

/** The folder in which an import of the macros ends. */
export const OWN_MACROS = path.join(OWN_CODE, 'macros');

/**
 * For the hooks of a runtime, through which the engine itself is loaded. Its messages quote an import of this
 * package, so its files would be handed to an engine that is not there yet.
 */
export function isUsersScript(file: string): boolean {
  return SCRIPT.test(file) && !DECLARATIONS.test(file) && !file.startsWith(OWN_CODE);
}
