import { defineMacro, each } from 'idents.macro';

export const pick = (row, field) => row[field];

export const getters = defineMacro((fields) => {
  each(fields, (field) => {
    const get$Field$ = (row) => pick(row, field);
  });
});
