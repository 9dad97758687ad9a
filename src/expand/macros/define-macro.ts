import type { DefinitionMacro, TemplateMacro } from '../macro.js';
import { paste } from './paste.js';

export const defineMacro: DefinitionMacro = {
  kind: 'definition',
  usage: 'const name = defineMacro((value) => { … })',
  arguments: [0, 0],
};

/** A call of a defined macro is a `paste` whose template is written elsewhere. */
export const defined: TemplateMacro = { ...paste, usage: 'name(value)' };
