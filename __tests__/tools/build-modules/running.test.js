// What a build module may use, what crosses, what is tracked, and how often it runs.
const { idents } = require('../../cli/support');
const { ROOT, createProject } = require('../../support/project');
const { run, succeed } = require('../builds/support');
const { BUN, RUNTIMES, buildModule, expandAll, userOf, valueOf } = require('./support');

const json = JSON.stringify;

const LANGUAGE = {
  'package.json': '{}',
  'tsconfig.json': json({ compilerOptions: { paths: { '@/*': ['./lib/*'] } } }),
  'lib/tones.ts': `export enum Tone { Calm, Loud }\nexport interface Unused {}`,
  'lib/tones.js': `throw new Error('from TypeScript, the source comes first');`,
  'lib/old.cjs': `exports.size = require('./size.json');`,
  'lib/size.json': '3',
  'node_modules/modern/package.json': json({ type: 'module', exports: './index.js' }),
  'node_modules/modern/index.js': `export { default } from './inner.js';`,
  'node_modules/modern/inner.js': `import { readFileSync } from 'node:fs';
    export default await Promise.resolve(readFileSync(new URL('./word.txt', import.meta.url), 'utf8'));`,
  'node_modules/modern/word.txt': 'modern',
  'node_modules/compiled/index.js': `module.exports = require('./inner.js');`,
  'node_modules/compiled/inner.js': `exports.__esModule = true; exports.word = 'compiled';`,
  'notes/a.txt': 'first',
  'far/b.proto': '',
  'model.ts': `import { dependsOn } from 'idents.macro/build';
    import { each } from 'idents.macro';
    import { readdir, readFile } from 'node:fs/promises';
    import compiled, { word } from 'compiled';
    import modern from 'modern';
    import { Tone, Unused } from '@/tones.js';
    import { size } from './lib/old.cjs';
    dependsOn('./far/*.proto');
    const $name$Size = each(['big'], (name) => name.length);
    const notes = await Promise.all((await readdir('notes')).map((name) => readFile('notes/' + name, 'utf8')));
    export const value: Unused = [Tone[1], size, modern, word, compiled.word, bigSize, notes, process.env.FLAVOUR];
    export const KINDS = [new Date(0), /a/g, new Map([[1, new Set([2n])]]), undefined, NaN];
    export const double = async (sizes: { of: number }[]) => sizes.map(({ of }) => of * 2);`,
  'use.js': userOf('./model.ts'),
  'kinds.js': userOf('./model.ts', 'model.KINDS'),
  'call.js': userOf('./model.ts', 'await model.double([{ of: 2 }])'),
};

test.each(RUNTIMES)('on %s it has the whole language, and its inputs are known', (_title, runtime) => {
  const project = createProject(LANGUAGE);
  const settings = { runtime: runtime(), env: { FLAVOUR: 'mint' } };
  const { results, stderr } = expandAll(project, ['use.js', 'kinds.js', 'call.js'], settings);
  expect(stderr).toBe('');
  expect(Object.values(results).map(valueOf)).toEqual([
    ['Loud', 3, 'modern', 'compiled', 'compiled', 3, ['first'], 'mint'],
    [new Date(0), /a/g, new Map([[1, new Set([2n])]]), undefined, NaN],
    [4],
  ]);
  const unread = ['lib/tones.js', 'package.json', 'use.js', 'kinds.js', 'call.js'];
  const read = Object.keys(LANGUAGE).filter((file) => !unread.includes(file));
  expect(results['use.js'].dependencies).toEqual(expect.arrayContaining(read.map(project.path)));
  expect(results['use.js'].dependencies.filter((file) => file.startsWith(`${ROOT}/node_modules`))).toEqual(
    [],
  );
});

test('it runs once for all files, and again only when an input has changed', () => {
  const project = createProject({
    'word.txt': 'a',
    'folder/one': '',
    'called.txt': 'b',
    'model.js': buildModule(`import fs from 'node:fs';
      fs.appendFileSync('runs', '.');
      const flags = Object.keys(process.env).filter((name) => name.startsWith('FLAG_'));
      export const value = [fs.readFileSync('word.txt'), fs.readdirSync('folder'), fs.existsSync('later'), process.env.TONE, flags].join();
      export const textOf = (file) => fs.readFileSync(file, 'utf8');`),
    'host.js': `const fs = require('node:fs');
      const { expand } = require('idents.macro/api');
      const source = ${json(userOf('./model.js', `model.value + model.textOf('called.txt')`))};
      const changes = [
        () => {},
        () => fs.writeFileSync('other.txt', ''),
        () => fs.writeFileSync('word.txt', 'c'),
        () => fs.writeFileSync('folder/two', ''),
        () => fs.mkdirSync('later'),
        () => (process.env.TONE = 'calm'),
        () => (process.env.FLAG_X = ''),
        () => fs.writeFileSync('called.txt', 'd'),
      ];
      for (const change of changes) {
        change();
        const values = ['a.js', 'b.js', 'c.js'].map((filename) => expand(source, { filename }).code.match(/= .(.*).;/)[1]);
        console.log(fs.readFileSync('runs').length, ...new Set(values));
      }`,
  });
  expect(run(project, ['host.js']).split('\n')).toEqual([
    '1 a,one,false,,b',
    '1 a,one,false,,b',
    '2 c,one,false,,b',
    '3 c,one,two,false,,b',
    '4 c,one,two,true,,b',
    '5 c,one,two,true,calm,b',
    '6 c,one,two,true,calm,FLAG_Xb',
    '7 c,one,two,true,calm,FLAG_Xd',
  ]);
});

test("it serves Node's hooks, Bun's plugin and ESLint, none of which its process inherits", () => {
  const project = createProject({
    'package.json': '{ "type": "module" }',
    'model.ts': buildModule(`export const KEYS: string[] = [await Promise.resolve('up')];`),
    'main.js': `import { each } from 'idents.macro';
      import { KEYS } from './model.ts';
      export const $KEY$ = each(KEYS, (key) => key);
      export const wrong = () => DOWN;
      globalThis.console.log(UP);`,
    'bunfig.toml': 'preload = ["./preload.js"]',
    'preload.js': `import idents from 'idents.macro/bun';\nconsole.error('preloaded');\nBun.plugin(idents());`,
    'eslint.config.js': `import idents from 'idents.macro/eslint';
      export default [idents.configs.recommended, { rules: { 'no-undef': 'error' } }];`,
  });
  expect(run(project, ['main.js'], { NODE_OPTIONS: '--import idents.macro/register' })).toBe('up');
  expect(succeed(project, BUN, ['main.js'])).toBe('up\npreloaded');
  const { stdout } = project.node([`${ROOT}/node_modules/eslint/bin/eslint.js`, '--format=json', 'main.js']);
  expect(JSON.parse(stdout)[0].messages.map(({ message }) => message)).toEqual(["'DOWN' is not defined."]);
});

test('one of a package runs only if it is trusted', () => {
  const project = createProject({
    'node_modules/@kit/model/index.js': buildModule(
      `(await import('node:fs')).writeFileSync('ran', '');\nexport const value = 1;`,
    ),
    'package.json': '{}',
    'use.js': userOf('@kit/model'),
  });
  const refused = idents(project, ['expand', 'use.js', '--trust', 'other']);
  expect(refused.stderr).toMatch(
    /use\.js:3:.*belongs to the package '@kit\/model'.*trust: \['@kit\/model'\]/,
  );
  expect(project.exists('ran')).toBe(false);
  expect(idents(project, ['expand', 'use.js', '--trust', '@kit/model']).stdout).toContain('value = 1;');
  expect(project.exists('ran')).toBe(true);
});

test('its exports keep their meaning in the files that use them', () => {
  const IMPORTS = `import { each, inline } from 'idents.macro';
    import { FIRST, load, nextId, ROWS } from './model.js';\n`;
  const MACROS = `import { all, count } from './macros.js';\n`;
  const VALUES = [
    ['inline(ROWS.includes(FIRST))', true],
    [
      'new Set([nextId(), nextId(), ...inline([0, 0].map(() => nextId())), ...each([0, 0], () => nextId())]).size',
      6,
    ],
    ['new Set([...inline(((next) => [next(), next()])(nextId)), nextId()]).size', 3],
    ['[ROWS.length, (await load(1))[0], count(), inline(all())]', [2, 1, 2, [{ id: 1 }, { id: 2 }]]],
  ];
  const REFUSALS = [
    ['(index) => ROWS[index]', 'inline(ROWS)'],
    ['await load(1)', 'inline(await load(1))'],
    ['all()', 'inline(ROWS)'],
    ['inline(load(1))', 'Write `await` before its call'],
    ['inline(await load(() => 1))', '`arguments[0]` is a function'],
  ];
  const users = [...VALUES, ...REFUSALS].map(([code], index) => [
    `use${index}.js`,
    `${IMPORTS}${code.includes('all()') ? MACROS : ''}export const value = ${code};`,
  ]);
  const project = createProject({
    ...Object.fromEntries(users),
    'model.js': buildModule(`export const ROWS = [{ id: 1 }, { id: 2 }], FIRST = ROWS[0];
      let id = 0;
      export const nextId = () => id++, load = async (key) => [key];`),
    'macros.js': `import { defineMacro } from 'idents.macro';
      import { ROWS } from './model.js';
      export const count = defineMacro(() => ROWS.length), all = defineMacro(() => ROWS);`,
  });
  const files = users.map(([file]) => file);
  const results = Object.values(expandAll(project, files).results);
  expect(results.slice(0, VALUES.length).map(valueOf)).toEqual(VALUES.map(([, value]) => value));
  expect(results.slice(VALUES.length).map(({ reason }) => reason)).toEqual(
    REFUSALS.map(([, advice]) => expect.stringContaining(advice)),
  );
});
