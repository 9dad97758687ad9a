const { createProject } = require('../../support/project');
const {
  KEYS_FROM_FOLDER,
  change,
  eventually,
  execute,
  keysFrom,
  start,
  succeed,
} = require('../builds/support');

const BUN = `${__dirname}/node_modules/.bin/bun`;

const SOURCES = {
  'bunfig.toml': 'preload = ["./preload.js"]\ntelemetry = false\n[test]\npreload = ["./preload.js"]',
  'preload.js': `import idents from 'idents.macro/bun';\nBun.plugin(idents());`,
  'build.js': `import idents from 'idents.macro/bun';
    const options = { entrypoints: [process.argv[2]], outdir: 'out', target: 'bun', sourcemap: 'linked', throw: false };
    const { logs } = await Bun.build({ ...options, plugins: [idents({ maxExpansions: 5 })] });
    for (const { level, message } of logs) console.log(level, message);`,
  'list.json': '["up"]',
  'keys.ts': keysFrom('./list.json'),
  'codes.cjs': `const { each } = require('idents.macro');\neach.export(['end'], (name) => { const $name$Code = name.length; });`,
  'plain.cjs': `module.exports = 'plain';`,
  'main.tsx': `// @jsxRuntime classic
    // @jsx h
    import { each } from 'idents.macro';
    import * as keys from './keys';
    import { endCode } from './codes.cjs';
    import plain from './plain.cjs';
    const h = (tag: string) => tag;
    each(['a', 'b'], (x) => {
      /**
       * Fails.
       */
      function $x$() { throw new Error(x); }
    });
    function byHand() { throw new Error(); }
    const lineOf = (fail) => { try { fail(); } catch ({ stack }) { return /main.tsx:(\\d+)/.exec(stack)[1]; } };
    console.log(Object.keys(keys).join(), String(endCode), plain, <i />, lineOf(a), lineOf(b), lineOf(byHand));`,
  'keys.test.ts': `import { test } from 'bun:test';
    import * as keys from './keys';
    test('keys', () => console.log('saw', Object.keys(keys).join()));`,
};

test('runs, tests and bundles, with stack traces that lead to the template', () => {
  const project = createProject(SOURCES);
  for (const name of ['UP', 'DOWN']) {
    project.write({ 'list.json': `["${name}"]` });
    expect(succeed(project, BUN, ['main.tsx'])).toBe(`${name} 3 plain i 12 12 14`);
    expect(succeed(project, BUN, ['test'])).toContain(`saw ${name}`);
    expect(succeed(project, BUN, ['build.js', 'main.tsx'])).toBe('');
    expect(succeed(project, BUN, ['out/main.js'])).toBe(`${name} 3 plain i 12 12 14`);
  }
});

test('reports errors and warnings', () => {
  const project = createProject({
    ...SOURCES,
    'bad.js': `import { range } from 'idents.macro';\nrange(9, 1);`,
    'many.js': `import { each } from 'idents.macro';\neach('abcdef', () => {});`,
    'slip.js': `import { each } from 'idents.macro';\nconsole.log(...each(['a'], (x) => 'x/$x$'));`,
    'barrel.js': `import { each } from 'idents.macro';\nconst x = each(['absent']);\nexport * from './$x$.js';`,
  });
  expect(execute(project, BUN, ['bad.js'])).toEqual({
    status: 1,
    printed: expect.stringContaining('bad.js:2:'),
  });
  expect(succeed(project, BUN, ['slip.js'])).toMatch(/Warning from idents.macro: .*slip\.js:2:/);
  expect(succeed(project, BUN, ['build.js', 'many.js'])).toMatch(
    /^error .*many\.js:2:.*`maxExpansions` \(5\)/,
  );
  expect(succeed(project, BUN, ['build.js', 'slip.js'])).toMatch(/^warn.*slip\.js:2:/);
  const missing = /barrel\.js:3:\d+: This gives the path '\.\/absent\.js', where there is no file/;
  expect(execute(project, BUN, ['barrel.js']).printed).toMatch(missing);
  expect(succeed(project, BUN, ['build.js', 'barrel.js'])).toMatch(missing);
});

test('without the plugin, the error names it', () => {
  const project = createProject({ 'main.js': `import { range } from 'idents.macro';\nrange(1, 2);` });
  expect(execute(project, BUN, ['main.js']).printed).toMatch(/^MacroError: .*'idents\.macro\/bun'/m);
});

test.each(['--watch', '--hot'])('%s follows the files that a macro reads', async (flag) => {
  const project = createProject(SOURCES);
  const printed = start(project, [flag, 'main.tsx'], { TMPDIR: createProject().root }, BUN);
  await eventually(() => expect(printed()).toContain('UP 3'));
  await change(project, { 'list.json': '["down"]' }, () => expect(printed()).toContain('DOWN 3'));
  await change(project, { 'list.json': '["left"]' }, () => expect(printed()).toContain('LEFT 3'));
  await change(project, { 'icons/a.txt': '', 'keys.ts': KEYS_FROM_FOLDER }, () =>
    expect(printed()).toContain('A 3'),
  );
  await change(project, { 'icons/b.txt': '' }, () => expect(printed()).toContain('A,B 3'));
});
