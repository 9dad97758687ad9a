// The files that use the engine, as one bundle.
export { expand } from './expansion.js';
export { Outline } from './outline.js';
export { reuse } from './reuse.js';
