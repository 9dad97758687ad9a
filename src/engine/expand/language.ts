import type { Language } from '../analyze/facts.js';
import type { Macro } from './macro.js';
import { MACROS } from './macros/index.js';
import { REPEAT_POSITIONS } from './positions/index.js';

/** The macros and the positions, as the analysis takes them. */
export const LANGUAGE: Language<Macro> = { macros: MACROS, repeatables: REPEAT_POSITIONS };
