import { defineMacro, each } from 'idents.macro';

export const flags = defineMacro((...names) => {
  const [bit, name] = each(names.entries());
  const $NAME$ = 1 << bit;
});
