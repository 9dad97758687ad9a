// A whole process that loads Babel and expands the chess board.
import { compileFresh } from './fresh.mjs';
import { printHeader, printRow, race, ratio } from './measure.mjs';

const [codegen, macro] = race(
  ['codegen', 'macro'].map((side) => () => compileFresh(side, 'chess')),
  41,
);

printHeader('A cold process', 'Work', 'codegen.macro', 'Our macro');
printRow('The chess board', `${codegen.toFixed(0)} ms`, `${macro.toFixed(0)} ms (${ratio(macro, codegen)})`);
