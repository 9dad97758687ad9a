import type { DefinitionMacro } from '../macro.js';
import { paste } from './paste.js';

export const defineMacro: DefinitionMacro = {
  kind: 'definition',
  usage: 'const name = defineMacro((value) => { … })',
  arguments: [0, 0],
  // A call of the defined macro is a `paste` whose template is written elsewhere.
  defines: { ...paste, usage: 'name(value)' },
};
