// The entry that babel-plugin-macros loads. The named exports are what users see.
import { createMacro } from 'babel-plugin-macros';
import type { Babel } from '../src/plugins/babel/expand.js';
import { expandAsMacro } from '../src/plugins/babel/macro.js';

export * from './signatures.js';

// The engine finds the calls by itself: babel-plugin-macros loses references where a name is imported
// twice. So the first import expands the whole file, and removes the others.
const macro: unknown = createMacro(({ babel, state, source }) => {
  expandAsMacro(babel as unknown as Babel, state.file, (state.opts as { idents?: object }).idents, source);
  return { keepImports: true };
});

export default macro;
