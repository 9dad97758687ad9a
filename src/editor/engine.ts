// Loads the engine on demand, so that a project with no macros never pays for it.
import type * as Users from './engine-users.js';

// eslint-disable-next-line @typescript-eslint/no-require-imports
const users = (): typeof Users => require('./engine-users.js');

export const expand: typeof Users.expand = (...args) => users().expand(...args);

export const outlineOf: typeof Users.Outline.of = (file) => users().Outline.of(file);

export const reuse: typeof Users.reuse = (...args) => users().reuse(...args);
