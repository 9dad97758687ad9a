// The files that use the engine. `engine.ts` loads them on demand.
export { isModuleTemplate } from '../text/index.js';
export { outputOf } from './build-output.js';
export { isForHygiene, placeholderOffers } from './completion.js';
export { expand } from './expansion.js';
export { firstCopyAround, firstCopyOfCall } from './first-copy.js';
export { Outline } from './outline.js';
export { reuse } from './reuse.js';
export { renameMentions } from './spellings.js';
