const { createProject } = require('../../support/project');
const { change, run, serve, succeed } = require('../builds/support');
const { nodeOf } = require('../builds/support/node');

const SHARED = `import { each } from 'idents.macro';
  import tones from './tones.json';
  const SIZES = ['sm', 'lg'];`;

const OWN = `const $size$Width: number = each(SIZES, (size, index) => index + 1);
  const labels: string[] = each(tones, (tone) => \`\${tone} \${count}\`);`;

const FRAMEWORKS = {
  vue: {
    links: ['vue', '@vitejs/plugin-vue'],
    plugin: `import compiler from '@vitejs/plugin-vue';`,
    'Note.vue': `<template><p title="<script>"><b v-for="s in SIZES">{{ s }},</b>{{ lgWidth }},{{ labels.join() }}</p></template>
      <script lang="ts">${SHARED}</script>
      <script setup lang="ts">
      const { count = 1 } = defineProps<{ count?: number }>();
      ${OWN}
      </script>`,
    'main.js': `import { createSSRApp } from 'vue';
      import { renderToString } from 'vue/server-renderer';
      import Note from './Note.vue';
      console.log(await renderToString(createSSRApp(Note, { count: 7 })));`,
  },
  svelte: {
    links: ['svelte', '@sveltejs/vite-plugin-svelte'],
    plugin: `import { svelte as compiler } from '@sveltejs/vite-plugin-svelte';`,
    'Note.svelte': `<p title="<script>">{#each SIZES as s}<b>{s},</b>{/each}{lgWidth},{labels.join()}</p>
      <script module lang="ts">${SHARED}</script>
      <script lang="ts">
      let { count = 1 } = $props();
      ${OWN}
      </script>`,
    'main.js': `import { render } from 'svelte/server';
      import Note from './Note.svelte';
      console.log(render(Note, { props: { count: 7 } }).body);`,
  },
};

/** Data that would end the script, the frontmatter or a comment, if it were written as it is. */
const HOSTILE = [
  '</script><script>globalThis.ran = 1</script>',
  '</SCRIPT >',
  '<!--<script>',
  '<style>b{}</style>',
  '\n---\n',
];

const PASTES = `import { each } from 'idents.macro';
  import hostile from './hostile.json';
  const all = [];
  each(hostile, (text) => {
    // A line with $text$
    /** A comment with $text$ */
    all.push(text, \`\${text}\${all.slice(99)}\`, Object.keys({ [text]: 1 })[0]);
  });
  const shown = encodeURIComponent(JSON.stringify(all));`;

const expectData = (shown) =>
  expect(JSON.parse(decodeURIComponent(shown))).toEqual(HOSTILE.flatMap((text) => [text, text, text]));

const linksTo = (names) => Object.fromEntries(names.map((name) => [name, name]));
const textOf = (html) => html.replace(/<!--.*?-->|<(?:"[^"]*"|[^>])*>/g, '').trim();

describe.each(Object.entries(FRAMEWORKS))('%s', (name, { links, plugin, ...files }) => {
  const create = () =>
    createProject(
      {
        ...files,
        'package.json': '{ "type": "module" }',
        'tones.json': '["info"]',
        'vite.config.js': `import idents from 'idents.macro/vite';\n${plugin}\nexport default { plugins: [compiler(), idents()] };`,
      },
      linksTo(['vite', ...links]),
    );

  test('renders what its two scripts and its markup share', () => {
    const project = create();
    for (const tone of ['info', 'error']) {
      project.write({ 'tones.json': `["${tone}"]` });
      run(project, ['node_modules/vite/bin/vite.js', 'build', '--ssr', 'main.js']);
      expect(textOf(run(project, ['dist/main.js']))).toBe(`sm,lg,2,${tone} 7`);
    }
  });

  test('keeps a tag in data as text', () => {
    const project = create();
    project.write({
      'hostile.json': JSON.stringify(HOSTILE),
      'Note.vue': `<script setup>${PASTES}</script><template><p>{{ shown }}</p></template>`,
      'Note.svelte': `<script>${PASTES}</script><p>{shown}</p>`,
    });
    run(project, ['node_modules/vite/bin/vite.js', 'build', '--ssr', 'main.js']);
    expectData(textOf(run(project, ['dist/main.js'])));
  });

  test('gets a hot update when its data changes', async () => {
    const project = create();
    const { get, printed } = await serve(project);
    expect(await get(`/Note.${name}`)).toContain('info ');
    await change(project, { 'tones.json': '["error"]' }, async () => {
      expect(printed()).toMatch(/"type":"js-update".*Note/);
      expect(await get(`/Note.${name}`)).toContain('error ');
    });
  });
});

test('Astro expands the frontmatter, and the scripts for the browser', () => {
  const project = createProject(
    {
      'package.json': '{ "type": "module" }',
      'astro.config.mjs': `import idents from 'idents.macro/vite';\nexport default { vite: { plugins: [idents()] } };`,
      'src/Note.astro': `---\n${SHARED}\nconst { count = 1 } = Astro.props;\n${OWN}\n---
        <p>{SIZES.map((s) => <b>{s},</b>)}{lgWidth},{labels.join()}</p>
        <script>
          import { each } from 'idents.macro';
          import tones from './tones.json';
          console.log(...each(tones, (tone) => tone.toUpperCase()));
        </script>`,
      'src/pages/index.astro': `---\nimport Note from '../Note.astro';\n---\n<Note count={7} />`,
      'src/pages/hostile.json': JSON.stringify(HOSTILE),
      'src/pages/data.astro': `---\n${PASTES}\n---\n<p>{shown}</p><script>${PASTES} console.log(shown);</script>`,
    },
    linksTo(['astro']),
  );
  for (const tone of ['info', 'error']) {
    project.write({ 'src/tones.json': `["${tone}"]` });
    succeed(project, nodeOf(24), ['node_modules/astro/bin/astro.mjs', 'build']);
    const [, markup, script] = /(<p>.*<\/p>)\s*<script[^>]*>([^]*)<\/script>/.exec(
      project.read('dist/index.html'),
    );
    expect(textOf(markup)).toBe(`sm,lg,2,${tone} 7`);
    expect(run(project, ['--eval', script])).toBe(tone.toUpperCase());
  }
  // A browser ends the script at the first closing tag.
  const [, shown, script] = /<p>(.*?)<\/p>\s*<script[^>]*>([^]*?)<\/script/i.exec(
    project.read('dist/data/index.html'),
  );
  expectData(shown);
  expectData(run(project, ['--eval', script]));
});
