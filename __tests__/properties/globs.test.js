// Our globs against those of the package `glob`, on generated trees and patterns.
const fc = require('fast-check');
const { globSync } = require('glob');
const { expand } = require('../support/engine');
const { createProject } = require('../support/project');
const { check } = require('../support/properties');

const FOLDERS = ['a', 'b', 'ab', '.a', '__tests__', 'a.js'];
const FILES = ['a.ts', 'b.js', 'ab.js', 'B.js', 'a.test.js', 'b.spec.js', '.b.js', '.env', 'c', 'a b.ts'];
const ANY_NAME = [
  '*',
  '**',
  '?',
  '??',
  'a*',
  '*b*',
  '.*',
  '.?',
  '[ab]',
  '[!a]*',
  '[a-c]*',
  '{a,b}',
  '{a,.a}',
];
const FOLDER_PARTS = [...FOLDERS, ...ANY_NAME, '**', '*', '@(a|ab)', '+(a|b)', '{a/b,ab}', '{,a/}b', '__*__'];
const FILE_PARTS = [
  ...[...FILES, ...ANY_NAME, '*', '*.js', '*.*', '*.{js,ts}', '?.[jt]s', '*.*.js', '{a,b}*.{j,t}s', '.*.js'],
  ...['*.@(test|spec).js', '+(a|b).js', 'a?(b).*', '*(a|b).js', '@(a*|c)', '{a..c}', '[[:upper:]].js'],
];

const pathOf = (folders, last, maxLength) =>
  fc
    .tuple(fc.array(fc.constantFrom(...folders), { maxLength }), fc.constantFrom(...last))
    .map((parts) => parts.flat().join('/'));
const globs = pathOf(FOLDER_PARTS, FILE_PARTS, 2);
const exclusions = pathOf(FOLDER_PARTS, [...FILE_PARTS, ...FOLDER_PARTS], 1);

test.each([1, 2, 3])('globs and exclusions match what `glob` does, on tree %d', (tree) => {
  const seed = tree + 3 * Number(process.env.SEED ?? 0);
  const files = fc.sample(pathOf(FOLDERS, FILES, 3), { seed, numRuns: 120 });
  const project = createProject(Object.fromEntries(files.map((file) => [`src/${file}`, ''])));
  const lists = [fc.array(globs, { minLength: 1, maxLength: 2 }), fc.array(exclusions, { maxLength: 2 })];
  let matched = 0;
  check(
    fc.property(...lists, (included, excluded) => {
      const patterns = [...included.map((glob) => `./${glob}`), ...excluded.map((glob) => `!./${glob}`)];
      const source = `each(files(${JSON.stringify(patterns)}), ({ path }) => path)`;
      const ours = eval(expand(`const paths = ${source}; paths`, { filename: project.path('src/main.js') }));
      // To us, an exclusion that matches a folder takes all that is in it.
      const ignore = excluded.map((glob) => (glob.endsWith('**') ? `${glob}/*` : `${glob}{,/**}`));
      const theirs = globSync(included, { cwd: project.path('src'), ignore, nodir: true, posix: true });
      expect(ours).toEqual(theirs.map((file) => `./${file}`).sort());
      if (ours.length > 0) matched++;
    }),
    80,
  );
  expect(matched).toBeGreaterThan(20);
});
