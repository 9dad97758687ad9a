module.exports = [
  [
    'aliases, and several statements',
    `
    import { each as forEach, each } from 'idents.macro';
    import { range as upTo } from "idents.macro";
    export const result = [forEach(upTo(1, 2), (n) => n), each(['a'], (x) => x), ((each) => each(1))(String)];
    `,
    { result: [[1, 2], ['a'], '1'] },
  ],
  [
    'a default import',
    `import m from 'idents.macro';\nm.each.export(m.range(1, 1), (n) => { const a$n$ = n; });`,
    { a1: 1 },
  ],
  [
    'require',
    `
    const { each, board: grid, makeStructAndGetters } = require('idents.macro');
    each.export(['a', 'delete', 'exports'], (x) => { const $x$ = x, hidden = 0; });
    grid.export(['A'], [1]);
    makeStructAndGetters.export('Point', []);
    `,
    { a: 'a', delete: 'delete', exports: 'exports', A1: [0, 0], Point: expect.any(Function) },
  ],
  [
    'require of the whole, beside another',
    `
    const path = require('node:path'), m = require('idents.macro');
    exports.result = m.each(['a'], (x) => path.posix.join(x, 'b'));
    `,
    { result: ['a/b'] },
  ],
  [
    'an import that only generated code uses',
    `
    import { each, type CaseName } from 'idents.macro';
    import { basename, extname } from 'node:path';
    const CASE: CaseName = 'snake';
    export const result = each(['base', 'ext'], (part) => $part$name('a.b') + CASE);
    `,
    { result: ['a.bsnake', '.bsnake'] },
    { lang: 'ts' },
  ],
];
