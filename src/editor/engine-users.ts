// The files that use the engine, as one bundle.
export { isForHygiene, placeholderOffers } from './completion.js';
export { expand } from './expansion.js';
export { Outline } from './outline.js';
export { reuse } from './reuse.js';
export { renameMentions } from './spellings.js';
