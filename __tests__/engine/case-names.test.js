const { toCase } = require('idents.macro/case');
const { caseNames } = require('../../dist/src/case/names');
const { expand, run } = require('../support/engine');

test.each(caseNames)('%s works wherever a case can stand', (name) => {
  // One word, so that even the cases that join with a space give an identifier.
  const code = expand(`
    export const pasted = Object.keys({ $x_${name}$: each(['firstName'], (x) => 1) });
    export const helper = toCase('firstName', '${name}');
    rename({ name: 'word', case: '${name}', prefix: '_' });
    export const old = 1;
    export const reference = renamed({ name: 'word', case: '${name}', prefix: '_' });
    makeStructAndGetters('Box', ['size'], { case: '${name}' });
    export const getter = Object.getOwnPropertyNames(Box.prototype)[1];
  `);
  expect(run(code)).toEqual({
    pasted: [toCase('firstName', name)],
    helper: toCase('firstName', name),
    [`_${toCase('word', name)}`]: 1,
    reference: 1,
    getter: toCase('get_size', name),
  });
});
