import { each } from 'idents.macro';
const squareName = (index) => 'ABCDEFGH'[index % 8] + (Math.floor(index / 8) + 1);

each.export([0, 63], (index) => {
  const name = squareName(index);
  const $name$ = index;
});
