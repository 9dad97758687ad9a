// Every kind of input against every adapter that tracks inputs.
const fs = require('node:fs');
const { ROOT, createProject } = require('../../support/project');
const { withImport } = require('../../support/source');
const { BUNDLERS, build, eventually, run, serve, start, watch } = require('../builds/support');

const write = (files) => (project) => project.write(files);
const json = JSON.stringify;
const aliasTo = (folder) => json({ compilerOptions: { paths: { '@/*': [`./${folder}/*`] } } });

/** Replaces a link, as pnpm does. */
const link = (from, to) => (project) => {
  fs.rmSync(project.path(from), { force: true });
  fs.symlinkSync(project.path(to), project.path(from));
};

/** The files of one version of a package whose main file is `main`. */
const release = (folder, name, version, main, text) => ({
  [`${folder}/${name}/package.json`]: json({ name, version, main }),
  [`${folder}/${name}/${main}`]: text,
});

const macroOf = (body) =>
  `import { defineMacro } from 'idents.macro';\nexport const wordOf = defineMacro(() => ${body});`;

/** A module that has to run to give its word. */
const computing = (word) => `exports.word = ${json([...word])}.join('');`;

/** A row whose word comes from a build module. */
const built = (name, code, files, change) => ({
  imports: `import { word } from '../build/${name}.js';`,
  files: { [`build/${name}.js`]: `import { dependsOn } from 'idents.macro/build';\n${code}`, ...files },
  change: write(change),
});

/**
 * Each row has a source of its own, so that one build can tell all rows apart. In it, `word` is 'old', until
 * `change` makes it 'new'. `imports` come before it, and `files` and `setUp` prepare the project.
 */
const KINDS = {
  text: {
    word: `read('./word.txt')`,
    files: { 'src/word.txt': 'old' },
    change: write({ 'src/word.txt': 'new' }),
  },
  link: {
    word: `read('./link.txt')`,
    files: { 'far/1.txt': 'old', 'far/2.txt': 'new' },
    setUp: link('src/link.txt', 'far/1.txt'),
    change: link('src/link.txt', 'far/2.txt'),
  },
  matchedText: {
    word: `files('./texts/*.txt')[0].text`,
    files: { 'src/texts/a.txt': 'old' },
    change: write({ 'src/texts/a.txt': 'new' }),
  },
  checkedType: {
    imports: `import { word } from './checked.ts';`,
    files: {
      'src/checked.ts': withImport(`export const [word] = membersOf<import('./word').Word>();`),
      'src/word.d.ts': `export type Word = 'old';`,
    },
    change: write({ 'src/word.d.ts': `export type Word = 'new';` }),
  },
  augmentation: {
    imports: `import { word } from './keys.ts';`,
    files: {
      'src/keys.ts': withImport(
        `export interface Keys { old: 1 }\nexport const word = membersOf<keyof Keys>().at(-1);`,
      ),
    },
    change: write({
      'src/more/keys.ts': `export {};\ndeclare module '../keys' { interface Keys { new: 1 } }`,
    }),
  },
  addedFile: {
    word: `files('./added/**/*.svg')[0].name`,
    files: { 'src/added/old.svg': '' },
    change: write({ 'src/added/a/b/new.svg': '' }),
  },
  removedFile: {
    word: `files('./removed/*.svg').at(-1).name`,
    files: { 'src/removed/old.svg': '', 'src/removed/new.svg': '' },
    change: (project) => fs.rmSync(project.path('src/removed/old.svg'), { force: true }),
  },
  addedFolder: {
    word: `files(['./later/*.svg', './z/*.svg'])[0].name`,
    files: { 'src/z/old.svg': '' },
    change: write({ 'src/later/new.svg': '' }),
  },
  paths: {
    imports: `import word from '@/word.json';`,
    files: {
      'tsconfig.json': json({
        extends: './config/paths.json',
        compilerOptions: { allowJs: true },
        include: ['src'],
      }),
      'config/paths.json': aliasTo('1'),
      'config/1/word.json': '"old"',
      'config/2/word.json': '"new"',
    },
    change: write({ 'config/paths.json': aliasTo('2') }),
  },
  subpathImports: {
    imports: `import word from '#word';`,
    files: {
      'package.json': json({ imports: { '#word': './1.json' } }),
      '1.json': '"old"',
      '2.json': '"new"',
    },
    change: write({ 'package.json': json({ imports: { '#word': './2.json' } }) }),
  },
  workspace: {
    imports: `import word from 'linked';`,
    files: release('packages', 'linked', '1.0.0', 'word.js', `export default 'old';`),
    setUp: link('node_modules/linked', 'packages/linked'),
    change: write({ 'packages/linked/word.js': `export default 'new';` }),
  },
  npmUpgrade: {
    imports: `import word from 'flat';`,
    files: release('node_modules', 'flat', '1.0.0', 'word.json', '"old"'),
    change: write(release('node_modules', 'flat', '2.0.0', 'word.json', '"new"')),
  },
  pnpmUpgrade: {
    imports: `import word from 'stored';`,
    files: {
      ...release('node_modules/.pnpm/stored@1/node_modules', 'stored', '1.0.0', 'word.json', '"old"'),
      ...release('node_modules/.pnpm/stored@2/node_modules', 'stored', '2.0.0', 'word.json', '"new"'),
    },
    setUp: link('node_modules/stored', 'node_modules/.pnpm/stored@1/node_modules/stored'),
    change: link('node_modules/stored', 'node_modules/.pnpm/stored@2/node_modules/stored'),
  },
  sharedMacro: {
    imports: `import { wordOf } from './macros.js';`,
    word: 'wordOf()',
    files: { 'src/macros.js': macroOf(`'old'`) },
    change: write({ 'src/macros.js': macroOf(`'new'`) }),
  },
  npmUpgradeOfCode: {
    imports: `import { word } from 'flat-code';`,
    files: release('node_modules', 'flat-code', '1.0.0', 'index.js', computing('old')),
    change: write(release('node_modules', 'flat-code', '2.0.0', 'index.js', computing('new'))),
  },
  pnpmUpgradeOfCode: {
    imports: `import { word } from 'code';`,
    files: {
      ...release('node_modules/.pnpm/code@1/node_modules', 'code', '1.0.0', 'index.js', computing('old')),
      ...release('node_modules/.pnpm/code@2/node_modules', 'code', '2.0.0', 'index.js', computing('new')),
    },
    setUp: link('node_modules/code', 'node_modules/.pnpm/code@1/node_modules/code'),
    change: link('node_modules/code', 'node_modules/.pnpm/code@2/node_modules/code'),
  },
  buildImport: built(
    'import',
    `export { word } from './word.ts';`,
    { 'build/word.ts': `export const word = 'old';` },
    { 'build/word.ts': `export const word = 'new';` },
  ),
  buildPackage: built(
    'package',
    `export { word } from 'nested';`,
    {
      ...release('node_modules', 'nested', '1.0.0', 'index.js', `module.exports = require('inner');`),
      ...release('node_modules', 'inner', '1.0.0', 'index.js', computing('old')),
    },
    release('node_modules', 'inner', '2.0.0', 'index.js', computing('new')),
  ),
  buildRead: built(
    'read',
    `import { readFile } from 'node:fs/promises';\nexport const word = await readFile('read/word.txt', 'utf8');`,
    { 'read/word.txt': 'old' },
    { 'read/word.txt': 'new' },
  ),
  buildListing: built(
    'listing',
    `import { readdirSync } from 'node:fs';\nexport const word = readdirSync('listed').sort()[0].slice(0, 3);`,
    { 'listed/old.svg': '' },
    { 'listed/new.svg': '' },
  ),
  buildDependsOn: built(
    'subprocess',
    `import { execSync } from 'node:child_process';
    dependsOn('../piped/*.txt');
    export const word = String(execSync('cat piped/word.txt'));`,
    { 'piped/word.txt': 'old' },
    { 'piped/word.txt': 'new' },
  ),
};

const NAMES = Object.keys(KINDS);

/** src/all.js exports `textOld`, `linkOld` and so on, and main.js prints those names. */
function projectOfKinds(more = {}, links = {}) {
  const project = createProject(
    {
      'src/all.js': NAMES.map((name) => `export * from './${name}.js';\n`).join(''),
      'main.js': `import * as all from './src/all.js';\nconsole.log(Object.keys(all).join());`,
      ...more,
    },
    { typescript: 'typescript7', ...links },
  );
  for (const [name, { imports = '', word = 'word', files, setUp }] of Object.entries(KINDS)) {
    const source = `${imports}\nexport const ${name}$Age$ = each([${word}], (age) => 0);`;
    project.write({ ...files, [`src/${name}.js`]: withImport(source) });
    setUp?.(project);
  }
  return project;
}

const namesIn = (text) => [...new Set(text.match(/\b\w+(Old|New)\b/g))].sort();
const namesAfter = (changes) => NAMES.map((name, index) => name + (index < changes ? 'New' : 'Old')).sort();

/** Some caches distrust a file that was written just before the build, which would hide their faults. */
function backdate(project) {
  const past = new Date(Date.now() - 60_000);
  const visit = (folder) => {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const file = `${folder}/${entry.name}`;
      if (entry.isDirectory()) visit(file);
      fs.lutimesSync(file, past, past);
    }
  };
  visit(project.root);
}

const JEST = `${ROOT}/node_modules/jest/bin/jest.js`;
const JEST_FILES = {
  'jest.config.js': `module.exports = ${json({
    cacheDirectory: '<rootDir>/node_modules/.cache',
    watchman: false,
    moduleFileExtensions: ['js', 'json', 'txt', 'svg'],
    transform: {
      '\\.js$': [
        'idents.macro/jest',
        { presets: [[require.resolve('@babel/preset-env'), { targets: { node: 'current' } }]] },
      ],
    },
  })};`,
  'all.test.js': `test('all', () => void process.stdout.write('saw ' + Object.keys(require('./src/all.js')) + '\\n'));`,
};

describe('a cache between processes follows each kind:', () => {
  const bundled = (tool, cache) => (project) => {
    expect(build(project, tool, { more: { cache } }).errors).toEqual([]);
    return run(project, ['out/main.js']);
  };
  const ROLLUP = `
    import { existsSync, readFileSync, writeFileSync } from 'node:fs';
    import idents from 'idents.macro/rollup';
    import { rollup } from 'rollup';
    const cache = existsSync('cache') && JSON.parse(readFileSync('cache'));
    const bundle = await rollup({ input: 'main.js', cache: cache || true, plugins: [idents()] });
    writeFileSync('cache', JSON.stringify(bundle.cache));
    console.log((await bundle.generate({})).output[0].code);`;

  test.each([
    ['webpack', bundled('webpack', { type: 'filesystem' })],
    ['Rspack', bundled('rspack', { type: 'persistent' })],
    ['Rollup', (project) => run(project, ['build.mjs'])],
    ['Jest', (project) => run(project, [JEST])],
  ])('%s', (_title, next) => {
    const project = projectOfKinds({ ...JEST_FILES, 'build.mjs': ROLLUP }, { rollup: 'rollup' });
    backdate(project);
    expect(namesIn(next(project))).toEqual(namesAfter(0));
    // These two change files that other rows read too, and so would hide a fault of theirs.
    const last = ['paths', 'subpathImports'];
    for (const group of [NAMES.filter((name) => !last.includes(name)), ...last.map((name) => [name])]) {
      for (const name of group) KINDS[name].change(project);
      expect(namesIn(next(project))).toEqual(expect.arrayContaining(group.map((name) => `${name}New`)));
    }
  });
});

describe('a watcher follows each kind:', () => {
  const CLI = `${ROOT}/dist/src/cli/index.js`;

  /** Each starts a watcher, and gives a function that shows its latest result. */
  const WATCHERS = {
    ...Object.fromEntries(BUNDLERS.map((tool) => [tool, (project) => watch(project, tool)])),
    async "Vite's dev server"(project) {
      const { get } = await serve(project);
      return () => get('/ssr/src/all.js');
    },
    'idents types'(project) {
      start(project, [CLI, 'types', '--watch']);
      return () => NAMES.map((name) => project.read(`src/${name}.idents.d.ts`)).join();
    },
    'jest --watchAll --runInBand'(project) {
      const printed = start(project, [JEST, '--watchAll', '--runInBand']);
      let nudged;
      return () => {
        // Jest decides by itself when to run, and ignores links and node_modules. A new file sets it off.
        const runs = printed().match(/Ran all test suites/g)?.length;
        if (runs !== nudged) project.write({ [`nudge${(nudged = runs)}.txt`]: '' });
        return (
          printed()
            .match(/saw .*\n/g)
            ?.at(-1) ?? printed()
        );
      };
    },
  };

  // One change at a time, since the rebuild for one could bring another along.
  test.each(Object.keys(WATCHERS))('%s', async (title) => {
    const project = projectOfKinds({
      ...JEST_FILES,
      'vite.config.mjs': `import idents from 'idents.macro/vite';\nexport default { plugins: [idents()] };`,
    });
    backdate(project);
    const latest = await WATCHERS[title](project);
    const shows = (changes) => async () => expect(namesIn(await latest())).toEqual(namesAfter(changes));
    await eventually(shows(0));
    for (const [index, { change }] of Object.values(KINDS).entries()) {
      change(project);
      // No watcher says when it is ready, so a lost change is made again.
      await eventually(shows(index + 1), () => change(project));
    }
  });
});
