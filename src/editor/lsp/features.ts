// What the proxy does in the place of the server. It is loaded only once there is a file with macros.
import { diagnosticHandlers } from './diagnostics.js';
import { editHandlers } from './edits.js';
import { expansionHandlers } from './expansion.js';
import { navigationHandlers } from './navigation.js';
import { readingHandlers } from './reading.js';
import { renameHandlers } from './rename.js';
import type { Handlers } from './request.js';
import { typingHandlers } from './typing.js';

export { diagnosticsOf } from './diagnostics.js';
export { refreshExpansions } from './expansion.js';

export const HANDLERS: Handlers = {
  ...diagnosticHandlers,
  ...readingHandlers,
  ...navigationHandlers,
  ...renameHandlers,
  ...typingHandlers,
  ...editHandlers,
  ...expansionHandlers,
};
