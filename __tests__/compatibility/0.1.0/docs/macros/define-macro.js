import { defineMacro } from 'idents.macro';
const declare = defineMacro((first, ...rest) => {
  const $FIRST$ = rest.length;
  if (rest.length > 0) declare(...rest);
});
declare.export('two', 'one', 'zero');
