// examples/icons as a library and as a page. For the library, it gets the drawings of @tabler/icons in place of its own.
// SCREENSHOTS names a folder for a picture of the page.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, createProject } = require('../../support/project');
const { change, eventually, run, serve, succeed } = require('../builds/support');
const { launchBrowser } = require('../installed-programs');
const { CLEAN, filesOf, stockTsc, tsconfig } = require('../typescript/support');

const REACT = { react: 'react', 'react-dom': 'react-dom', '@types/react': '@types/react' };

/** Without the modules that a run in the checkout may have left. */
const example = () => filesOf('examples/icons', /^(?!src.icons.[^$])/);

/** The code of each chunk that Vite makes of an entry, by its name. */
function chunksOf(project, entry) {
  const output = { entryFileNames: '[name].js', chunkFileNames: '[name].js' };
  const build = {
    write: false,
    modulePreload: false,
    rollupOptions: { input: entry, external: ['react'], output },
  };
  const script = `const { output } = await (await import('vite')).build({ logLevel: 'silent', build: ${JSON.stringify(build)} });
    console.log(JSON.stringify(Object.fromEntries(output.map(({ name, code }) => [name, code]))));`;
  return JSON.parse(run(project, ['--input-type=module', '-e', script]));
}

test('a library of all the outline icons of Tabler is built, packed, installed and used', () => {
  const sources = Object.entries(example())
    .filter(([name]) => !name.startsWith('svg'))
    .map(([name, text]) => [name, String(text).replace(/'(\.\.\/)+svg\//, "'@tabler/icons/icons/outline/")]);
  const links = { ...REACT, typescript: 'typescript7', '@tabler/icons': '@tabler/icons' };
  const library = createProject(Object.fromEntries(sources), links);
  fs.mkdirSync(library.path('node_modules/.bin'));
  library.write({
    'node_modules/.bin/idents': `#!/bin/sh\nexec node "${ROOT}/dist/src/cli/index.js" "$@"\n`,
  });
  fs.chmodSync(library.path('node_modules/.bin/idents'), 0o755);
  succeed(library, 'npm', ['pack', '--silent']);

  const app = createProject({ 'package.json': '{ "type": "module" }' });
  const flags = ['--offline', '--no-audit', '--legacy-peer-deps', '--no-package-lock'];
  succeed(app, 'npm', ['install', library.path('pocket-icons-1.0.0.tgz'), ...flags]);
  expect(app.exists('node_modules/idents.macro')).toBe(false);
  const tools = createProject({}, { ...REACT, typescript: 'typescript7', vite: 'vite' });
  for (const name of ['react', 'react-dom', '@types', 'typescript', 'vite'])
    fs.symlinkSync(tools.path(`node_modules/${name}`), app.path(`node_modules/${name}`), 'junction');

  const names = fs
    .readdirSync(library.path('node_modules/@tabler/icons/icons/outline'))
    .map((name) => name.slice(0, -4));
  expect(names.length).toBeGreaterThan(4000);
  expect(fs.readdirSync(app.path('node_modules/pocket-icons/dist/icons')).sort()).toEqual(
    names.flatMap((name) => [`${name}.d.ts`, `${name}.js`]).sort(),
  );

  const paths = [
    ...library.read('node_modules/@tabler/icons/icons/outline/home.svg').matchAll(/<path d="(.*?)"/g),
  ];
  const frame = `['path', { stroke: 'none', d: 'M0 0h24v24H0z', fill: 'none' }]`;
  app.write({
    'main.js': `import { createElement } from 'react';
      import { renderToStaticMarkup } from 'react-dom/server';
      import Home from 'pocket-icons/icons/home';
      import { loaders } from 'pocket-icons/lazy';
      console.log(Object.keys(loaders).length, (await loaders.home()).default === Home);
      console.log(renderToStaticMarkup(createElement(Home, { size: 32 })));`,
    'tsconfig.json': tsconfig(
      { module: 'nodenext', noEmit: true, lib: ['es2022', 'dom'] },
      { files: ['uses.ts'] },
    ),
    'uses.ts': `import { type Icon, IconArrowUp } from 'pocket-icons';
      import Home from 'pocket-icons/icons/home';
      import { type IconName, loaders } from 'pocket-icons/lazy';
      export const icons: Icon[] = [Home, IconArrowUp, (await loaders['arrow-up']()).default];
      // @ts-expect-error
      export const name: IconName = 'no-such-icon';
      // @ts-expect-error
      Home({ size: true });`,
    'barrel.js': `import { IconHome } from 'pocket-icons';\nconsole.log(IconHome);`,
    'lazy.js': `import { loaders } from 'pocket-icons/lazy';\nconsole.log(loaders, () => import('./by-hand.js'));`,
    'by-hand.js': `import { createIcon } from './node_modules/pocket-icons/dist/create-icon.js';
      const IconHome = /* @__PURE__ */ createIcon('home', [${frame}, ${paths.map(([, d]) => `['path', { d: '${d}' }]`)}]);
      export default IconHome;`,
  });
  const [counts, markup] = run(app, ['main.js']).split('\n');
  expect(counts).toBe(`${names.length} true`);
  expect(markup).toContain('width="32"');
  expect(markup).toContain(paths.map(([, d]) => `<path d="${d}"></path>`).join(''));
  expect(stockTsc(app)).toMatchObject(CLEAN);
  expect(app.read('node_modules/pocket-icons/dist/icons/home.d.ts')).toContain('/** Draws `home.svg`. */');

  // One icon of the barrel brings no other, and a lazy one is the chunk that a person would have written.
  expect(chunksOf(app, 'barrel.js').barrel.match(/M0 0h24v24H0z/g)).toHaveLength(1);
  const chunks = chunksOf(app, 'lazy.js');
  expect(chunks.home).toBe(chunks['by-hand']);
  expect(chunks.home).toContain(paths[0][1]);
  expect(Object.keys(chunks).length).toBeGreaterThan(names.length);
}, 600_000);

test('the page shows each drawing, and one that is added', async () => {
  const project = createProject(example(), { ...REACT, vite: 'vite' });
  const count = fs.readdirSync(project.path('svg')).length;
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1100, height: 720 } });
    await page.goto((await serve(project)).url);
    const shows = (expected) => async () => expect(await page.locator('li svg').count()).toBe(expected);
    await eventually(shows(count));
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: path.join(process.env.SCREENSHOTS, 'icons.png') });
    await change(
      project,
      { 'svg/ring.svg': '<svg><circle cx="12" cy="12" r="9" /></svg>' },
      shows(count + 1),
    );
    await page.fill('input', 'ring');
    await eventually(shows(1));
    await page.click('li button');
    expect(await page.textContent('pre')).toBe("import IconRing from 'pocket-icons/icons/ring';");
  } finally {
    await browser.close();
  }
}, 300_000);
