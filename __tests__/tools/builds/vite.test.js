const fs = require('node:fs');
const { createProject } = require('../../support/project');
const { change, eventually, installCopy, keysFrom, run, serve, start } = require('./support');

const config = (rest = '', plugins = 'idents()') => `
import idents from 'idents.macro/vite';
export default { plugins: [${plugins}], ${rest} };
`;

describe('the dev server', () => {
  test('follows the files that a macro reads, for the browser and for SSR, also outside its root', async () => {
    const project = createProject({
      'app/vite.config.mjs': config(),
      'app/keys.js': keysFrom('../data/names'),
      'data/names.ts': `import list from './list.json';\nexport default list;`,
      'data/list.json': '["up",',
    });
    const { get } = await serve(project, 'app');
    const fails = (reason) => async () => expect(await get('/ssr/keys.js')).toContain(reason);
    const gives = (name) => async () => {
      expect(await get('/ssr/keys.js')).toBe(name);
      expect(await get('/keys.js?with=query')).toContain(`export const ${name} = 0`);
    };
    await fails('list.json')();

    await change(project, { 'data/list.json': '["up"]' }, gives('UP'));
    await change(project, { 'data/list.json': '["down"]' }, gives('DOWN'));
    await change(project, { 'data/names.js': `export default ['right'];` }, gives('RIGHT'));
    await change(project, { 'app/keys.js': keysFrom('../later/names') }, fails('there is no file'));
    await change(project, { 'later/names.json': '["home"]' }, gives('HOME'));
    project.remove('later/names.json');
    await eventually(fails('there is no file'));
  });

  test('sends a hot update for a module that uses its data at run time too', async () => {
    const project = createProject({
      'vite.config.mjs': config(),
      'keys.js': `${keysFrom('./list.json')}\nconsole.log(names);\nimport.meta.hot.accept();`,
      'list.json': '["up"]',
    });
    const { get, printed } = await serve(project);
    expect(await get('/keys.js')).toContain('const UP');
    await get('/list.json?import');

    await change(project, { 'list.json': '["down"]' }, async () => {
      expect(printed()).toContain('"type":"js-update"');
      expect(await get('/keys.js')).toContain('const DOWN');
    });
    expect(printed()).not.toContain('full-reload');
  });

  test('starts cold beside the React plugin, and pre-bundles what generated code needs but not the macro', async () => {
    const project = createProject(
      {
        'package.json': '{}',
        'vite.config.mjs': `import react from '@vitejs/plugin-react';${config('', 'react(), idents()')}`,
        'index.html': `<script type="module">
          import { each } from 'idents.macro';
          import { Bold } from './tags.tsx';
          import './broken.js';
          const $name$ = each(['inline'], (name) => Bold);
        </script>`,
        'tags.tsx': `
          import { each, ident } from 'idents.macro';
          import { shout } from 'shout';
          const $Name$ = each(['bold'], (name) => () => <b>{ident('sh', 'out')(name)}</b>);
          export { Bold };
        `,
        'broken.js': `import { range } from 'idents.macro';\nrange(9, 1);`,
        'node_modules/shout/package.json': '{}',
        'node_modules/shout/index.js': 'exports.shout = (text) => text.toUpperCase();',
      },
      { '@vitejs/plugin-react': '@vitejs/plugin-react', react: 'react', 'react-dom': 'react-dom' },
    );
    // The scan leaves a linked package alone in any case.
    installCopy(project);

    const { get, printed } = await serve(project);
    const { optimized } = await eventually(() =>
      JSON.parse(project.read('node_modules/.vite/deps/_metadata.json')),
    );
    expect(Object.keys(optimized)).toContain('shout');
    expect(Object.keys(optimized)).not.toContain('idents.macro');
    expect(printed()).not.toMatch(/failed/i);

    const [inline] = /\/[^"]*html-proxy[^"]*/.exec(await get('/'));
    expect(await get(inline.replace('&amp;', '&'))).toContain('const inline = Bold');
    expect(await get('/tags.tsx')).toContain('$RefreshReg$(_c, "Bold")');
  });
});

test('`types: true` keeps the declarations current, past a restart and until the server closes', async () => {
  const project = createProject(
    {
      'keys.ts': keysFrom('./list.json'),
      'list.json': '["up"]',
      'serve.mjs': `
        import { existsSync } from 'node:fs';
        import { setTimeout } from 'node:timers/promises';
        import idents from 'idents.macro/vite';
        import { createServer } from 'vite';
        const server = await createServer({ plugins: [idents({ types: true })], server: { middlewareMode: true, ws: false } });
        await server.restart();
        console.log('ready');
        while (!existsSync('stop')) await setTimeout(25);
        await server.close();
        process.on('beforeExit', () => console.log('nothing is left running'));
      `,
    },
    { vite: 'vite' },
  );
  const printed = start(project, ['serve.mjs']);
  const declares = (name) => () => expect(project.read('keys.idents.d.ts')).toContain(`const ${name}`);
  await eventually(() => expect(printed()).toContain('ready'));
  declares('UP')();
  await change(project, { 'list.json': '[' }, () =>
    expect(printed()).toMatch(/\[idents\.macro\].*list\.json/),
  );
  await change(project, { 'list.json': '["down"]' }, declares('DOWN'));
  project.write({ stop: '' });
  await eventually(() => expect(printed()).toContain('nothing is left running'));
});

test('a build for SSR renders React components', () => {
  const project = createProject(
    {
      'vite.config.mjs': `import react from '@vitejs/plugin-react';${config('', 'react(), idents()')}`,
      'main.tsx': `
        import { each } from 'idents.macro';
        import { renderToString } from 'react-dom/server';
        const $Tone$Note = each(['info', 'error'], (tone) => () => <p className={tone} />);
        console.log(renderToString(<ErrorNote />));
      `,
    },
    {
      '@vitejs/plugin-react': '@vitejs/plugin-react',
      react: 'react',
      'react-dom': 'react-dom',
      vite: 'vite',
    },
  );
  run(project, ['node_modules/vite/bin/vite.js', 'build', '--ssr', 'main.tsx']);
  expect(run(project, ['dist/main.mjs'])).toBe('<p class="error"></p>');
});

test('a build expands the macros of a worker', () => {
  const project = createProject(
    {
      'vite.config.mjs': config(`worker: { rolldownOptions: { output: { entryFileNames: 'worker.js' } } }`),
      'index.html': '<script type="module" src="/main.js"></script>',
      'main.js': `new Worker(new URL('./worker.js', import.meta.url));`,
      'worker.js': `import { range } from 'idents.macro';\nconsole.log(...range(1, 3));`,
    },
    { vite: 'vite' },
  );
  run(project, ['node_modules/vite/bin/vite.js', 'build']);
  expect(run(project, ['dist/worker.js'])).toBe('1 2 3');
});

test.each([
  ['vite-plugin-babel-macros', 'plugin.default?.() ?? plugin()'],
  ['@rolldown/plugin-babel', `plugin({ plugins: ['macros'] })`],
])('the plain macro works through %s', (name, plugin) => {
  const project = createProject(
    {
      'vite.config.mjs': `import plugin from '${name}';\nexport default { plugins: [${plugin}] };`,
      'main.ts': `import { E4 } from './squares';\nconsole.log(E4 satisfies readonly number[]);`,
      'squares.ts': `import { board, range } from 'idents.macro';\nboard.export(range('A', 'H'), range(1, 8));`,
    },
    { [name]: name, 'babel-plugin-macros': 'babel-plugin-macros', vite: 'vite' },
  );
  run(project, ['node_modules/vite/bin/vite.js', 'build', '--ssr', 'main.ts']);
  expect(run(project, ['dist/main.mjs'])).toBe('[ 4, 3 ]');
});

describe('Vitest', () => {
  const VITEST = 'node_modules/vitest/vitest.mjs';
  const SOURCES = {
    'package.json': '{}',
    'keys.js': keysFrom('./list.json'),
    'list.json': '["up"]',
    'keys.test.js': `
      import { env } from 'idents.macro';
      import { test } from 'vitest';
      import * as keys from './keys.js';
      test('keys', () => console.log('saw', Object.keys(keys).join(), env('FLAVOUR', 'unset')));
    `,
  };

  test('follows files and variables past its disk cache', () => {
    const cached = config(`test: { experimental: { fsModuleCache: true, fsModuleCachePath: 'cache' } }`);
    const files = {
      'vite.config.mjs': cached,
      'plain.test.js': `import { test } from 'vitest'; test('plain', () => {});`,
    };
    const project = createProject({ ...SOURCES, ...files }, { vitest: 'vitest' });
    expect(run(project, [VITEST, 'run', '--reporter=default'])).toContain('saw UP unset');
    expect(fs.readdirSync(project.path('cache')).length).toBeGreaterThan(0);
    project.write({ 'list.json': '["down"]' });
    expect(run(project, [VITEST, 'run', '--reporter=default'], { FLAVOUR: 'mint' })).toContain(
      'saw DOWN mint',
    );
  });

  test('in watch mode runs the tests of a project again when their data changes', async () => {
    const projects = `import idents from 'idents.macro/vite';
      export default { test: { projects: [{ plugins: [idents()], test: { name: 'unit' } }] } };`;
    const project = createProject({ ...SOURCES, 'vite.config.mjs': projects }, { vitest: 'vitest' });
    const printed = start(project, [VITEST, '--watch', '--reporter=default']);
    await eventually(() => expect(printed()).toMatch(/saw UP[^]*Waiting for file changes/));
    await change(project, { 'list.json': '["down"]' }, () => expect(printed()).toContain('saw DOWN'));
  });
});
