// Loads the engine on demand, so that a project with no macros never pays for it.
import type * as Users from './engine-users.js';

// eslint-disable-next-line @typescript-eslint/no-require-imports
export const engine = (): typeof Users => require('./engine-users.js');
