const { createProject } = require('../../support/project');
const { change, eventually, start, succeed } = require('../builds/support');

const NEXT = `${__dirname}/node_modules/next/dist/bin/next`;

const SOURCES = {
  'package.json': '{}',
  // The packages are links, and Turbopack follows none that leaves its root.
  'next.config.mjs': `import withIdents from 'idents.macro/next';
    export default withIdents({ turbopack: { root: '/' }, outputFileTracingRoot: '/', experimental: { cpus: 1 } });`,
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, skipLibCheck: true, moduleResolution: 'bundler', module: 'esnext' },
    include: ['app'],
  }),
  'app/list.json': '["up"]',
  'app/names.ts': `import list from './list.json';\nexport default list;`,
  'app/keys.js': `import { each } from 'idents.macro';
    import names from './names';
    export const $NAME$ = each(names, (name, index) => index);`,
  'app/flavour.ts': `import { env } from 'idents.macro';\nexport const flavour = env('FLAVOUR', 'unset');`,
  'app/notes.tsx': `'use client';
    import { each } from 'idents.macro';
    import { useState } from 'react';
    each.export(['info', 'error'], (tone) => {
      function $Tone$Note() {
        return <i title="$tone$">{useState(tone)[0]}</i>;
      }
    });`,
  'app/layout.tsx': `export default function Layout({ children }: { children: React.ReactNode }) {
      return <html><body>{children}</body></html>;
    }`,
  'app/page.tsx': `import { flavour } from './flavour';
    import * as keys from './keys.js';
    import { ErrorNote } from './notes';
    export default function Page() {
      return <main>{\`\${Object.keys(keys)} \${flavour} \`}<ErrorNote /></main>;
    }`,
};

const PACKAGES = ['next', 'react', 'react-dom', 'typescript', '@types/react', '@types/node'];
const app = () => createProject(SOURCES, Object.fromEntries(PACKAGES.map((name) => [name, name])));
const textOf = (html) => /<main>(.*)<\/main>/.exec(html)?.[1].replace(/<.*?>/g, '') ?? html;

describe.each(['--turbopack', '--webpack'])('%s', (bundler) => {
  test('next build checks the types, renders a client component, and follows files and variables', () => {
    const project = app();
    const build = (env) => succeed(project, process.execPath, [NEXT, 'build', bundler], env);
    const page = () => textOf(project.read('.next/server/app/index.html'));
    expect(build()).toMatch(/notes\.tsx:6:\d+: `\$tone\$` stays as it is/);
    expect(page()).toBe('UP unset error');
    project.write({ 'app/list.json': '["down"]' });
    build({ FLAVOUR: 'mint' });
    expect(page()).toBe('DOWN mint error');

    project.write({ 'app/names.js': `export default ['right'];` });
    build();
    expect(page()).toBe('RIGHT unset error');
  }, 600_000);

  test('next dev follows the files that a macro reads, also past an error', async () => {
    const project = app();
    const printed = start(project, [NEXT, 'dev', bundler, '--hostname', '127.0.0.1', '--port', '0']);
    const url = await eventually(() => /http:\/\/127\.0\.0\.1:\d+(?=[^]*Ready)/.exec(printed())[0]);
    const shows = (expected) => async () => expect(textOf(await (await fetch(url)).text())).toMatch(expected);
    await eventually(shows(/^UP unset error$/));
    await change(project, { 'app/list.json': '["down"]' }, shows(/^DOWN /));
    await change(project, { 'app/list.json': '[' }, shows(/list\.json/));
    await change(project, { 'app/list.json': '["left"]' }, shows(/^LEFT /));
    await change(project, { 'app/names.js': `export default ['right'];` }, shows(/^RIGHT /));
  }, 600_000);
});
