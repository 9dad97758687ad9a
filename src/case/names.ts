import { wordCases } from './cases.js';
import { letterCases } from './letters.js';

/** Every built-in case, under each of its names. */
export const namedCases = { ...wordCases, ...letterCases };

/** Every case name and alias. */
export const caseNames: readonly string[] = /* @__PURE__ */ Object.keys(namedCases);
