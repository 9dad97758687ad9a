// The two files that use the engine. They are loaded on demand, so that a project with no macros never pays for it.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as ExpansionModule from './expansion.js';
import type * as OutlineModule from './outline.js';

export const expand: typeof ExpansionModule.expand = (...args) =>
  (require('./expansion.js') as typeof ExpansionModule).expand(...args);

export const outlineOf: typeof OutlineModule.Outline.of = (file) =>
  (require('./outline.js') as typeof OutlineModule).Outline.of(file);
