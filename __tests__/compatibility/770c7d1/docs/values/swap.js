import { defineMacro } from 'idents.macro';
const swap = defineMacro((a, b) => {
  const tmp = a;
  a = b;
  b = tmp;
});
swap(pair.tmp, pair.other);
