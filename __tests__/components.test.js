// How a component's blocks are found, and what its markup means for them. tools/components renders them.
const { expand } = require('idents.macro/api');
const { failure } = require('./support/engine');

const SCRIPT = `import { each } from 'idents.macro';
const SIZES = [{ name: 'sm' }];
const add = (list) => list.push({ name: 'lg' });
const show = (size) => size.name;
const $name$Size = each(SIZES.map((size) => size.name), (name) => name);`;

/** The markup starts on line 8. */
const WRAP = {
  vue: (markup) => `<script setup>\n${SCRIPT}\n</script>\n<template>${markup}</template>`,
  svelte: (markup) => `<script>\n${SCRIPT}\n</script>\n${markup}`,
  astro: (markup) => `---\n${SCRIPT}\n---\n${markup}`,
};

const expandAs = (framework, text) => expand(text, { filename: `Note.${framework}` });

test.each([
  ['vue', `<p v-for="(s, i) in SIZES" :key="i" @click="show(s)">{{ s.name < 'x' }} {{ SIZES.length }}</p>`],
  ['vue', `<List :each="each" v-slot="{ SIZES }"><a @click="SIZES.pop()" /></List><Row :all="SIZES" />`],
  ['vue', `<a title="<script>">SIZES.push(1)</a><!-- <a @click="SIZES.pop()"> -->`],
  [
    'svelte',
    `{#each SIZES as { name }, i (name)}<b title="{show({ name })} {'"'}">{name}</b>{:else}it's {(/}/).source}{/each}`,
  ],
  [
    'svelte',
    `<svelte:head><script>SIZES.pop()</script></svelte:head>{@html '<script>'}<Row {SIZES} {...SIZES[0]} />`,
  ],
  [
    'svelte',
    `{#if a}{@const n = SIZES.length}{n}{:else if b}{#await p then SIZES}{SIZES.pop()}{/await}{/if}`,
  ],
  [
    'astro',
    `<ul>{SIZES.map((s) => <li title={s.name}>it's {show(s)}<br></li><!-- } --><hr>)}</ul>{1 < 2 && <>a</>}`,
  ],
  [
    'astro',
    `<script>SIZES.pop()</script><p is:raw>{SIZES.pop()}</p><a href=\`/\${SIZES.length}\`>\n---\n</a>`,
  ],
])('%s: %s only reads the list, which stays', (framework, markup) => {
  const { code } = expandAs(framework, WRAP[framework](markup));
  expect(code).toContain(`const SIZES = [{ name: 'sm' }];`);
  expect(code).toContain(`const smSize = 'sm';`);
  expect(code).toContain(markup);
});

test.each([
  ['vue', `<a @click="SIZES.push({ name: 'lg' })" />`, 8],
  ['vue', `\n<p v-for="s in SIZES">\n<input v-model="s.name"></p>`, 10],
  ['vue', `<a @click="s.name = 'x'" v-for="s of SIZES" />`, 8],
  ['vue', `<a @click="add(SIZES)" />`, 4],
  ['vue', `</template><template lang="pug">\na(@click="SIZES.pop()")`, 9],
  ['svelte', `{#each SIZES as s}\n\n<input bind:value={s.name}>{/each}`, 10],
  ['svelte', `<a onclick={() => { SIZES.length = 0 }}>a</a>`, 8],
  ['svelte', `{#snippet row(s)}{s.name = 'x'}{/snippet}{@render row(SIZES[0])}`, 8],
  ['astro', `{SIZES.map((s) => <p>{(s.name = 'x')}</p>)}`, 8],
])('%s: %s may change the list, which is refused', (framework, markup, line) => {
  const error = failure(() => expandAs(framework, WRAP[framework](markup)));
  expect(error.reason).toMatch(new RegExp(`SIZES.* line ${line}\\b`));
  expect(error.frame).toContain('const $name$Size');
});

test.each([
  ['vue', `<script setup>IMPORT const { n = 2 } = defineProps(['n']); const all = range(1, n);</script>`],
  ['svelte', `<script>IMPORT export let n = 2; const all = range(1, n);</script>`],
  ['svelte', `<script>IMPORT let { n = 2 } = $props(); const all = range(1, n);</script>`],
  ['astro', `---\nIMPORT const { n = 2 } = Astro.props; const all = range(1, n);\n---`],
])('%s: a prop is never its default in %s', (framework, text) => {
  const source = text.replace('IMPORT', `import { range } from 'idents.macro';`);
  expect(failure(() => expandAs(framework, source)).name).toBe('MacroError');
});

const IMPORT = `import { range } from 'idents.macro';`;
const compact = (code) => code.replace(/\s+/g, ' ').replaceAll('> ', '>').replaceAll(' <', '<');

test.each([
  [
    'one import for both',
    `<script>${IMPORT} const N = 2</script><script setup>const b = range(1, N)</script>`,
    `<script>const N = 2</script><script setup>const b = [1, 2]</script>`,
  ],
  [
    'setup first',
    `<script setup>const b = range(1, N)</script>\n<script>${IMPORT} const N = 2 // two\n</script>`,
    `<script setup>const b = [1, 2]</script><script>const N = 2 // two</script>`,
  ],
  [
    'the same imports',
    `<script>${IMPORT} import x from 'x'; range(1, 1)</script>\n<script setup>\n${IMPORT}\nimport x, { y } from 'x';\nconst b = range(1, 2)</script>`,
    `<script>import x from 'x'; [1]</script><script setup>import x, { y } from 'x'; const b = [1, 2]</script>`,
  ],
  [
    'the same import beside a macro',
    `<script setup>import x from 'x'</script><script>${IMPORT} import x from 'x'; range(1, 1)</script>`,
    `<script setup>import x from 'x'</script><script>import x from 'x'; [1]</script>`,
  ],
  [
    'the same name',
    `<script>${IMPORT} const a = range(1, 1)</script><script setup>${IMPORT} const a = range(1, 2)</script>`,
    `<script>const a = [1]</script><script setup>const a = [1, 2]</script>`,
  ],
  [
    'markup around',
    `<template><a :b="b" title="<script>"/></template><docs><script></docs><script setup generic="T extends A<B>" lang="ts">${IMPORT} const b: T = range(1, 1)</script>`,
    `<template><a :b="b" title="<script>"/></template><docs><script></docs><script setup generic="T extends A<B>" lang="ts">const b: T = [1]</script>`,
  ],
])('two blocks with %s', (_title, source, expected) => {
  expect(compact(expandAs('vue', source).code)).toBe(expected);
});

test('the frontmatter may return, and hold a fence', () => {
  const head = 'const rule = `\n---\n`;\n// ---\nif (!rule) return;\n';
  expect(expandAs('astro', `---\n${IMPORT}\n${head}const a = range(1, 2);\n---\n{a}`).code).toBe(
    `---\n${head}const a = [1, 2];\n---\n{a}`,
  );
});

test('errors, warnings and their fixes have their places in the file', () => {
  const source = (line) =>
    `<h1 title={a}>\r\n{b}</h1>\r\n<script>\r\n  import { each, range } from 'idents.macro';\r\n  ${line}\r\n</script>`;
  const error = failure(() => expandAs('svelte', source('range(9, 1);')));
  expect(error).toMatchObject({ line: 5, frame: expect.stringContaining('3 | <script>') });

  const slip = source(`const all = each(['a'], (x) => 'x/$x$');`);
  const [{ line, frame, fix }] = expandAs('svelte', slip).warnings;
  expect([line, slip.slice(fix.start, fix.end)]).toEqual([5, `'x/$x$'`]);
  expect(frame).toContain('3 | <script>');

  expect(
    failure(() => expandAs('svelte', `${source('')}\n{#each range(1, 3) as n}{n}{/each}`)),
  ).toMatchObject({
    line: 7,
    reason: expect.stringContaining('markup is not expanded'),
  });
});

test('a closing tag that cannot be escaped is refused', () => {
  const script = `import { each } from 'idents.macro';\neach(['script'], (tag) => <$tag$>a</$tag$>);`;
  expect(failure(() => expandAs('vue', `<script lang="tsx">${script}</script>`))).toMatchObject({
    line: 2,
    reason: expect.stringContaining("end the component's script"),
  });
});
