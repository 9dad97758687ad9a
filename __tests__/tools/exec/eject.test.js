const fs = require('node:fs');
const path = require('node:path');
const { constants, idents } = require('../../cli/support');
const { createProject, ROOT } = require('../../support/project');
const { CLEAN, filesOf, stockTsc } = require('../typescript/support');
const { contentsOf, run, trackedProject } = require('./support');

test('every example, once ejected, builds with stock tools and does the same', () => {
  const files = {
    ...filesOf('examples', /^(?!icons)/),
    'package.json': '{}',
    '.prettierrc': '{ "singleQuote": true }',
  };
  const links = {
    typescript: 'typescript7',
    prettier: 'prettier',
    yaml: 'yaml',
    vite: 'vite',
  };
  const project = trackedProject(files, links);
  expect(idents(project, ['types'])).toMatchObject({ status: 0 });
  const { status, stdout, stderr } = idents(project, ['eject']);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/Left to remove:[^]*vite-board\/vite\.config\.js:1: import idents/);
  project.remove('node_modules/idents.macro');

  const sources = Object.entries(contentsOf(project)).filter(([name]) => /\.ts(\.map)?$/.test(name));
  const code = (text) => text.replace(/^\s*\/\/.*/gm, '');
  expect(sources.filter(([name, text]) => /idents|\$\w+\$/.test(name + code(text)))).toEqual([]);
  for (const [name, text] of sources) {
    const [opening] = /^(\/\/.*\n)*/.exec(String(files[name] ?? ''));
    expect(text.slice(0, opening.length)).toBe(opening);
  }
  const replaced = stdout.match(/(?<=^Replaced ).*/gm);
  expect(project.node(['node_modules/prettier/bin/prettier.cjs', '-l', ...replaced])).toMatchObject(CLEAN);

  const examples = Object.keys(files).filter((name) => /^[\w-]+\.ts$/.test(name));
  const script = examples.map((name) => `console.log('\\n# ${name}'); require('./${name}');`).join('\n');
  expect(run(project, script)).toBe(
    fs.readFileSync(path.join(ROOT, '__tests__/support/examples-output.txt'), 'utf8'),
  );
  expect(stockTsc(project)).toMatchObject(CLEAN);

  expect(stockTsc(project, ['-p', 'typed-library/library'])).toMatchObject(CLEAN);
  fs.symlinkSync(project.path('typed-library/library'), project.path('node_modules/units'), 'junction');
  expect(stockTsc(project, ['-p', 'typed-library/app'])).toMatchObject(CLEAN);
  expect(project.node(['typed-library/app/dist/main.js']).stdout).toBe('A quarter of a mile is 440 yards\n');

  expect(stockTsc(project, ['-p', 'vite-board'])).toMatchObject(CLEAN);
  project.remove('vite-board/vite.config.js');
  expect(
    project.node(['node_modules/vite/bin/vite.js', 'build', 'vite-board', '--logLevel', 'warn']),
  ).toMatchObject(CLEAN);
});

const SHARED = {
  'macros/getter.ts': `// The licence.

import { defineMacro } from 'idents.macro';

export const count = { reads: 0 };

/** Declares a getter. */
const getter = defineMacro((name: string) => {
  const get$Name$ = () => [name, ++count.reads];
});

export { getter, count as tally };
`,
  'macros/constant.ts': `import { defineMacro } from 'idents.macro';
export const constant = defineMacro((name: string) => { const $NAME$ = name; });
`,
  'macros/index.ts': "export * from './constant';\nexport { getter, tally } from './getter';\n",
  'fixture.ts': 'export { not parsed',
  'main.ts': `import 'idents.macro';
import { constant, getter } from './macros';

getter.export('size');
constant.export('up');
console.log(getSize(), UP);
`,
};

test('shared macros go, with their re-exports and the files that held nothing else', () => {
  const project = trackedProject(SHARED);
  expect(idents(project, ['eject'])).toMatchObject({ status: 0, stderr: '' });
  expect(contentsOf(project, 'macros')).toEqual({
    'macros/getter.ts':
      '// The licence.\n\nexport const count = { reads: 0 };\n\nexport { count as tally };\n',
    'macros/index.ts': "export { tally } from './getter';\n",
  });
  expect(run(project, "import './main'")).toBe("[ 'size', 1 ] up\n");
});

test('a part can leave, unless the rest needs its macros', () => {
  const project = trackedProject(SHARED);
  const before = contentsOf(project);
  expect(idents(project, ['eject', 'macros'])).toMatchObject({
    status: 1,
    stderr: 'main.ts: It needs a macro of macros/getter.ts. Eject the two together.\n',
  });
  expect(idents(project, ['eject', 'main.ts']).stdout).toMatch(
    /^Replaced main\.ts\n\nThese files still use the macros/,
  );
  expect(contentsOf(project)).toEqual({ ...before, 'main.ts': expect.not.stringContaining('idents') });
});

test('components, encodings, scripts that were modules, and our comments', () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const project = trackedProject({
    'App.vue': `<script>\n${constants("['up']")}</script>\n\n<template>{{ UP }}</template>\n`,
    'wide.ts': utf16(`// é\n${constants("['up']")}`),
    'bare.ts': "import { range } from 'idents.macro';\n\n// idents-ignore\nconsole.log(range(1, 2));\n",
  });
  expect(idents(project, ['eject']).status).toBe(0);
  expect(project.read('App.vue')).toBe(
    "<script>\nexport const UP = 'up';\n</script>\n\n<template>{{ UP }}</template>\n",
  );
  expect(fs.readFileSync(project.path('wide.ts'))).toEqual(utf16("// é\nexport const UP = 'up';\n"));
  expect(project.read('bare.ts')).toBe('console.log([1, 2]);\n\nexport {};\n');
});

test('it names the variables whose values are now in the code', () => {
  const project = trackedProject({
    'a.ts': "import { env } from 'idents.macro';\nexport const key = env('KEY');",
  });
  expect(idents(project, ['eject'], { KEY: 'secret' }).stdout).toMatch(/no secret of theirs:\n {2}KEY\n$/);
});

test('it is all or nothing, and git has to be able to bring each file back', () => {
  const project = trackedProject({ 'a.ts': constants("['a']"), 'b.ts': constants("['b']") });
  project.write({ 'b.ts': constants("['edited']"), 'c.ts': constants("['c', 'c']") });
  const leaves = (args, outcome) => {
    const before = contentsOf(project);
    expect(idents(project, ['eject', ...args])).toMatchObject(outcome);
    expect(contentsOf(project)).toEqual(before);
  };
  leaves(['--force'], { status: 1, stderr: expect.stringMatching(/^c\.ts:2:/) });
  project.write({ 'c.ts': constants("['c']") });
  const stderr = expect.stringContaining('b.ts has changes that git lacks.\nc.ts is not tracked by git.\n');
  leaves([], { status: 1, stderr });
  leaves(['--dry-run'], {
    status: 0,
    stderr,
    stdout: 'Would replace a.ts\nWould replace b.ts\nWould replace c.ts\n',
  });
  leaves(['gone'], { status: 1, stderr: 'gone: There is no such file or folder.\n' });
  expect(idents(project, ['eject', '--force']).status).toBe(0);
  expect(idents(project, ['eject']).stdout).toBe('No file here uses the macros.\n');
});

describe('idents expand --out-dir', () => {
  const FILES = {
    'src/a.ts': constants("['up']"),
    'src/deep/.data': 'as it is',
    'test/b.ts': constants("['b']"),
  };

  test('writes the files of a folder, and keeps several apart', () => {
    const project = createProject(FILES);
    idents(project, ['types']);
    expect(idents(project, ['expand', 'src', '--out-dir', 'one'])).toMatchObject(CLEAN);
    expect(contentsOf(project, 'one')).toEqual({
      'one/a.ts': "export const UP = 'up';\n",
      'one/deep/.data': 'as it is',
    });
    for (let round = 0; round < 2; round++)
      idents(project, ['expand', 'src', 'test', '--out-dir', 'src/two', '--source-map']);
    expect(Object.keys(contentsOf(project, 'src/two'))).toEqual([
      'src/two/src/a.ts',
      'src/two/src/deep/.data',
      'src/two/test/b.ts',
    ]);
    expect(JSON.parse(atob(project.read('src/two/test/b.ts').split('base64,')[1])).sources).toEqual([
      '../../../test/b.ts',
    ]);
  });

  test.each([
    [['src', '--out-dir', 'src'], {}, /^src\/a\.ts: This source would be overwritten/],
    [
      ['src', '--out-dir', 'test'],
      { 'test/a.ts': constants("['own']") },
      /^test\/a\.ts: This source would be overwritten/,
    ],
    [['src', '--out-dir', 'out'], { 'src/z.ts': constants("['z', 'z']") }, /^src\/z\.ts:2:/],
    [['src'], {}, /A folder needs `--out-dir`/],
  ])('%j writes nothing', (args, more, message) => {
    const project = createProject({ ...FILES, ...more });
    expect(idents(project, ['expand', ...args]).stderr).toMatch(message);
    expect(contentsOf(project)).toEqual({ ...FILES, ...more });
  });
});
