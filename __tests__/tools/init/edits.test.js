// What `idents init` writes. Each case is a member of one workspace, so that a few runs serve them all.
const { idents } = require('../../cli/support');
const { createProject } = require('../../support/project');

// In a file, «text» is what the command adds, and ‹text› what it removes.
const before = (text) => text.replace(/«[^]*?»|[‹›]/g, '');
const after = (text) => text.replace(/‹[^]*?›|[«»]/g, '');
const mapValues = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));

const VITE = `import idents from 'idents.macro/vite'`;
const PLUGIN = '{ "name": "idents.macro/typescript" }';
const TRANSFORM = String.raw`"\\.[cm]?[jt]sx?$": "idents.macro/jest"`;
const scripts = (...lines) => ({
  'package.json': JSON.stringify({ scripts: { ...lines } }, null, 2),
});

const EDITED = {
  'tabs, double quotes, CRLF and a byte-order mark': {
    'vite.config.ts':
      '\ufeffimport a from "a"; // why«\r\nimport idents from "idents.macro/vite";»\r\nexport default defineConfig({\r\n\tbase: "/"«,» // here«\r\n\tplugins: [idents()]»\r\n});\r\n',
  },
  'a function with branches, and a list that they share': {
    'vite.config.js': `«${VITE}\n\n»const plugins = [«idents(), »a()].filter(Boolean)
export default defineConfig(async ({ mode }) => {
  const other = () => { return 1 }
  if (mode) return { plugins }
  return other() ? { plugins } : {« plugins: [idents()] »}
})`,
  },
  'a name that is taken, and comments at the top': {
    'vite.config.js': `// @ts-check\n«import idents2 from 'idents.macro/vite';\n\n»/** @type {X} */\nexport default { plugins: [«idents2()»], idents };`,
  },
  'an import that is not used, and a mention in a comment': {
    'vite.config.js': `import macros from 'idents.macro/vite'\nexport default { plugins: [«macros()»] }`,
    'rollup.config.js': `«import idents from 'idents.macro/rollup'\n\n»// 'idents.macro/rollup'\nexport default { plugins: [\n«  idents(),\n»  // first\n  a(),\n] }`,
  },
  'a configuration that builds on another': {
    'vite.config.ts': `«${VITE}\n\n»export default {« plugins: [idents()] »} satisfies X`,
    'vitest.config.ts': `import base from './vite.config'\nexport default mergeConfig(base, { test: {} })`,
  },
  'no configuration': {
    ...scripts('vite build site'),
    'site/index.html': '',
    'site/vite.config.mjs': `«${VITE};\n\nexport default { plugins: [idents()] };\n»`,
  },
  'Vite without a configuration, and Vitest with one': {
    ...scripts('vite', 'vitest'),
    'vite.config.mjs': `«${VITE};\n\nexport default { plugins: [idents()] };\n»`,
    'vitest.config.js': `«${VITE}\n\n»export default { test: {}«, plugins: [idents()]» }`,
  },
  'builds that read the sources themselves': {
    ...scripts('vite', '«idents exec »vite build', '«idents exec »esbuild a.js --bundle', 'node build.mjs'),
    'vite.config.js': `import dts from 'vite-plugin-dts'«\n${VITE}»\nexport default { plugins: [«idents(), »dts()] }`,
    'build.mjs': `import esbuild from 'esbuild'«\nimport idents from 'idents.macro/esbuild'»\nawait esbuild.build({ bundle: true«, plugins: [idents()]» })`,
  },
  Astro: {
    'astro.config.mjs': `import a from 'a';«\n${VITE};»\nexport default defineConfig({\n  site: a,«\n  vite: { plugins: [idents()] },»\n});`,
  },
  'several builds with shared settings': {
    'tsup.config.ts': `«import idents from 'idents.macro/esbuild';\n\n»const shared = { esbuildPlugins: [«idents()»] };\nexport default [{ ...shared }, { ...shared, ...(a && { minify: true }) }];`,
  },
  'CommonJS, in a file that a script names': {
    ...scripts('webpack --config build/client.js'),
    'build/client.js': `'use strict';\nconst path = require('path');«\nconst idents = require('idents.macro/webpack');»\nmodule.exports = (env) => ({ path«, plugins: [idents()]» });`,
  },
  'Next.js and Metro': {
    'next.config.js': `«const withIdents = require('idents.macro/next');\n\n»module.exports = «withIdents(»withOther({})«)»;`,
    'metro.config.js': `«const withIdents = require('idents.macro/metro')\n\n»module.exports = «withIdents(»getDefaultConfig(__dirname)«)»`,
  },
  'Babel and Jest in package.json': {
    'package.json': `{\n    "scripts": { "test": "jest" },\n    "devDependencies": { "babel-plugin-macros": "3" },\n    "babel": { "presets": []«, "plugins": ["idents.macro/babel"]» }«,\n    "jest": { "transform": { ${TRANSFORM} } }»\n}\n`,
  },
  'babel-plugin-macros, and babel-jest with options': {
    '.babelrc': `{ plugins: [['macros', {}]] }`,
    'jest.config.js': `module.exports = { transform: { 'js$': ['‹babel-jest›«idents.macro/jest»', { rootMode: 'upward' }] } };`,
  },
  'Jest with a transformer for other files': {
    'jest.config.json': `{ "transform": { "svg$": "./svg.js"«, ${TRANSFORM}» } }`,
  },
  'Jest without Babel': {
    ...scripts('«idents exec »jest'),
    'jest.config.js': `module.exports = { preset: 'ts-jest' };`,
  },
  'scripts that start tsc, and scripts that only mention it': scripts(
    '«idents »tsc -b&&vite-node a||(cd a; «idents »tsc)',
    'cross-env A="b c" npx --no «idents »tsc | tee tsc',
    'concurrently -k "«idents »tsc -w" \'«idents exec »vue-tsc\'',
    'pnpm exec «idents exec »oxlint . && yarn «idents exec »biome lint && biome format',
    '«idents exec biome lint src && »biome check src« --linter-enabled=false» > log 2>&1',
    'echo "a && tsc" && run-p tsc && tsc-alias && idents tsc',
  ),
  'scripts that run the sources in Node': {
    'package.json': JSON.stringify({
      scripts: {
        dev: '‹tsx watch›«node --import idents.macro/register --import tsx --watch» src/main.ts',
        test: 'node« --import idents.macro/register» --test',
        'test:unit': 'mocha« --node-option require=idents.macro/register»',
        start: 'node dist/main.js',
      },
    }),
  },
  'ESLint with a list of arguments': {
    'eslint.config.js': `import a from 'a'«\nimport idents from 'idents.macro/eslint'»\nexport default a.config(\n  { ignores: [] },\n  ...a.all«,\n  idents.configs.recommended»\n)`,
  },
  'ESLint with types': {
    ...scripts('«idents exec »eslint .'),
    'eslint.config.cjs': `«const idents = require('idents.macro/eslint');\n\n»module.exports = [{ projectService: true }«, idents.configs.recommended»];`,
  },
  'a tsconfig that inherits plugins': {
    'base.json': '{ "compilerOptions": { "plugins": [{ "name": "other" }] } }',
    'tsconfig.json': `{\n  // Mine\n  "extends": "./base.json",«\n  "compilerOptions": { "plugins": [{"name":"other"}, ${PLUGIN}] },»\n}`,
  },
  'projects of one tsconfig': {
    'tsconfig.json': JSON.stringify({
      files: [],
      references: ['app', 'test', 'node'].map((name) => ({ path: `./${name}.json` })),
    }),
    'app.json': `{ "include": ["src"]«, "compilerOptions": { "plugins": [${PLUGIN}] }» }`,
    'test.json': '{ "extends": "./app.json", "include": ["test"] }',
    'node.json': '{ "include": ["vite.config.*"] }',
  },
  'an empty list of options': {
    'jsconfig.json': `{\n  "compilerOptions": {\n    // None\n  «  "plugins": [${PLUGIN}]\n  »}\n}`,
  },
  'TypeScript 7': {
    'package.json': '{ "devDependencies": { "typescript": "~7.0.2" } }',
    'tsconfig.json': '{}',
  },
  'a library of macros': {
    'package.json': '{ "scripts": { "build": "tsc" }, "peerDependencies": { "idents.macro": "*" } }',
  },
};

const LEFT = {
  'a list that is computed': 'export default { plugins: pluginsFor() }',
  'an unknown spread': 'export default { plugins: [], ...base }',
  'a list that is replaced later':
    'const config = { plugins: [] };\nconfig.plugins = [];\nexport default config',
  'a variable': 'let config = {};\nconfig = other;\nexport default config',
  'an unknown helper': 'export default create({ plugins: [] })',
  'one branch that is unknown': 'export default a ? {} : b',
  'an export from elsewhere': `export { default } from 'shared'`,
  'a circle': 'const a = b, b = a;\nexport default a',
  'a syntax error': 'export default { plugins: [ }',
};

const folderOf = (title) => `packages/${title.replace(/\W+/g, '-')}`;
const ROOT_MANIFEST = '{ "workspaces": ["packages/*"], "devDependencies": { "idents.macro": "*" } }';

function workspaceOf(cases) {
  const project = createProject({ 'package.json': ROOT_MANIFEST });
  for (const [title, files] of Object.entries(cases)) {
    for (const [name, text] of Object.entries({ 'package.json': '{}', ...files }))
      if (before(text) || !text) project.write({ [`${folderOf(title)}/${name}`]: before(text) });
  }
  return project;
}

const read = (project, title, files) =>
  Object.fromEntries(
    Object.keys(files).map((name) => {
      const file = `${folderOf(title)}/${name}`;
      return [name, project.exists(file) ? project.read(file) : ''];
    }),
  );

describe('edits', () => {
  let project;
  let runs;
  beforeAll(() => {
    project = workspaceOf(EDITED);
    const run = (...flags) => ({
      ...idents(project, ['init', ...flags]),
      files: Object.entries(EDITED).map(([title, files]) => read(project, title, files)),
    });
    runs = {
      dry: run('--dry-run'),
      check: run('--check'),
      real: run(),
      again: run(),
      passed: run('--check'),
    };
  });

  test.each(Object.entries(EDITED))('%s', (title, files) => {
    expect(read(project, title, files)).toEqual(mapValues(files, after));
  });

  test('--dry-run shows them, and --check fails, but neither writes', () => {
    const { dry, check, real } = runs;
    expect(check.files).toEqual(Object.values(EDITED).map((files) => mapValues(files, before)));
    expect([dry.status, check.status, real.status]).toEqual([0, 1, 0]);
    expect(dry.stdout.replace(/^.*/, 'Done:')).toBe(real.stdout);
    expect(dry.stdout).toContain(check.stderr);
    expect(real.stdout).toContain(
      `  packages/Astro/astro.config.mjs: Add idents.macro/vite\n    + ${VITE};\n    +   vite: { plugins: [idents()] },\n`,
    );
    expect(real.stdout).not.toContain('by hand');
  });

  test('a second run changes nothing', () => {
    const { real, again, passed } = runs;
    expect(again.files).toEqual(real.files);
    expect(passed).toMatchObject({ status: 0, stdout: 'The project is set up.\n' });
  });

  test('the line for the extension names a file', () => {
    expect(project.exists(/code --install-extension (.*)/.exec(runs.real.stdout)[1])).toBe(true);
  });
});

test('a file that is not understood stays as it is, and gets its lines', () => {
  const cases = mapValues(LEFT, (text) => ({ 'vite.config.js': text }));
  const project = workspaceOf(cases);
  const latin1 = Buffer.from('// café\nexport default {}', 'latin1');
  project.write({ 'vite.config.js': latin1, 'tsconfig.json': '{ "extends": "./not-yet.json" }' });
  const { status, stdout } = idents(project, ['init']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Do these by hand:\n {2}vite\.config\.js[^]*\n {2}tsconfig\.json/);
  for (const [title, files] of Object.entries(cases)) {
    expect(read(project, title, files)).toEqual(files);
    expect(stdout).toContain(
      `${folderOf(title)}/vite.config.js: Add idents.macro/vite\n    ${VITE};\n    plugins: [idents()]\n`,
    );
  }
  expect(idents(project, ['init', '--check']).status).toBe(1);
});

test('a workspace of pnpm in which one member has the package', () => {
  const config = 'export default {}';
  const project = createProject({
    'package.json': '{ "scripts": { "lint": "oxlint" } }',
    'pnpm-lock.yaml': '',
    'pnpm-workspace.yaml': "packages:\n  - 'apps/**'\n  - '!**/old'\n",
    'apps/web/package.json': '{ "devDependencies": { "idents.macro": "*" } }',
    'apps/old/package.json': '{ "devDependencies": { "idents.macro": "*" } }',
    'apps/docs/package.json': '{}',
    ...Object.fromEntries(['web', 'old', 'docs'].map((name) => [`apps/${name}/vite.config.js`, config])),
  });
  expect(idents(project, ['init']).stdout).toContain('pnpm add --save-dev idents.macro\n    npx idents init');
  const isEdited = (name) => project.read(`apps/${name}/vite.config.js`) !== config;
  expect(['web', 'old', 'docs'].filter(isEdited)).toEqual(['web']);
});

test('says what else is missing', () => {
  const project = createProject({ 'package.json': '{ "scripts": { "start": "node main.js" } }' });
  project.remove('node_modules');
  expect(idents(project, ['init', '--check']).stderr).toMatch(/npm install --save-dev[^]*No build was found/);
  project.write({
    'package.json': ROOT_MANIFEST.replace(
      '{',
      '{ "scripts": { "start": "node --import idents.macro/register a.js" },',
    ),
  });
  expect(idents(project, ['init', '--check']).status).toBe(0);
  project.write({ 'package.json': '{\n  "name": \n}' });
  expect(idents(project, ['init'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^package\.json:3:1: /),
  });
});
