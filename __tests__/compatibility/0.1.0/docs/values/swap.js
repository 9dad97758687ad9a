import { defineMacro } from 'idents.macro';
const swap = defineMacro((a, b) => {
  const tmp = a;
  a = b;
  b = tmp;
});

let tmp = 1;
let other = 2;
swap(tmp, other);
