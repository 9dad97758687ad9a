// A Next.js app in TypeScript, with a server and a client component.
const { createProject } = require('../../support/project');
const { installAll } = require('../builds/support');

const NEXT = 'node_modules/next/dist/bin/next';

const SOURCES = {
  'package.json': '{}',
  'next.config.mjs': `import withIdents from 'idents.macro/next';
    const rules = { 'flavour.ts': { loaders: [import.meta.dirname + '/after-ours.cjs'] } };
    export default withIdents({
      turbopack: { rules },
      productionBrowserSourceMaps: true,
      experimental: { cpus: 1 },
    });`,
  'after-ours.cjs': `module.exports = (code) => (code.includes('idents.macro') ? 'too early' : code);`,
  'tsconfig.json': JSON.stringify({
    compilerOptions: { strict: true, skipLibCheck: true, moduleResolution: 'bundler', module: 'esnext' },
    include: ['app'],
  }),
  'app/list.json': '["up"]',
  'app/names.ts': `import list from './list.json';\nexport default list;`,
  'app/keys.js': `import { each } from 'idents.macro';
    import names from './names';
    export const $NAME$ = each(names, (name, index) => index);`,
  'app/texts/one.txt': 'eins',
  'app/words/$name$.ts': `import { each, files } from 'idents.macro';
    const { name, text } = each(files('../texts/*.txt'));
    export default text;`,
  'app/words/index.ts': `import { each, files } from 'idents.macro';
    const { name } = each(files('../texts/*.txt'));
    export { default as $name$ } from './$name$';`,
  'app/flavour.ts': `import { env } from 'idents.macro';\nexport const flavour = env('FLAVOUR', 'unset');`,
  'app/notes.tsx': `'use client';
    import { each } from 'idents.macro';
    import { useState } from 'react';
    each.export(['info', 'error'], (tone) => {
      function $Tone$Note() {
        return <i title="$tone$">{useState(tone)[0]}</i>;
      }
    });`,
  'app/layout.tsx': `import * as words from './words';
    export default function Layout({ children }: { children: React.ReactNode }) {
      return <html><body>{children}<footer>{Object.values(words).sort().join()}</footer></body></html>;
    }`,
  'app/page.tsx': `import { flavour } from './flavour';
    import * as keys from './keys.js';
    import { ErrorNote } from './notes';
    export default function Page() {
      return <main>{\`\${Object.keys(keys)} \${flavour} \`}<ErrorNote /></main>;
    }`,
};

/** `hosts` are folders whose packages come before those of this one. */
function createApp(...hosts) {
  const project = createProject(SOURCES);
  installAll(project, [...hosts, __dirname]);
  return project;
}

const textOf = (html) => /<main>(.*)<\/main>/.exec(html)?.[1].replace(/<.*?>/g, '') ?? html;

const builtPage = (project, name = 'index') => textOf(project.read(`.next/server/app/${name}.html`));

module.exports = { NEXT, builtPage, createApp, textOf };
