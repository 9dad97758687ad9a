// The compilers of Vue and Svelte get the file from our plugin, so these tests look at what it hands on.
const { createProject } = require('../../support/project');
const { run } = require('./support');

const BUILD = `
import { writeFileSync } from 'node:fs';
import idents from 'idents.macro/vite';
import { build } from 'vite';
const compiler = {
  name: 'compiler',
  enforce: 'pre',
  transform(code, id) {
    if (!id.endsWith(process.argv[2])) return;
    writeFileSync('received.txt', code);
    return '';
  },
};
const options = { logLevel: 'silent', plugins: [compiler, idents()], build: { ssr: process.argv[2] } };
await build(options).catch(({ errors: [{ loc, frame }] }) => console.log(JSON.stringify({ loc, frame })));
`;

function compile(name, text) {
  const project = createProject(
    { 'build.mjs': BUILD, 'tones.json': '["info"]', [name]: text },
    { vite: 'vite' },
  );
  const printed = run(project, ['build.mjs', name]);
  return printed ? JSON.parse(printed) : project.read('received.txt');
}

test('expands each script of a component, and no markup', () => {
  const markup = `<!-- <script>import { nothing } from 'idents.macro';</script> -->\n<template>{{ $tone$ }} é</template>\n`;
  const received = compile(
    'Note.vue',
    `${markup}<script>import { range } from 'idents.macro'; export const sizes = range(1, 2);</script>
<script setup generic="T extends Array<string>" lang="ts">
import { each } from 'idents.macro';
import tones from './tones.json';
const $tone$Text: string = each(tones, (tone) => tone);
</script>
<style>p { color: red }</style>`,
  );
  expect(received.startsWith(`${markup}<script>`)).toBe(true);
  expect(received.slice(markup.length).replace(/\s+/g, ' ').replaceAll('"', "'")).toMatch(
    /^<script> ?export const sizes = \[1, 2\];<\/script> <script setup generic='T extends Array<string>' lang='ts'> const infoText: string = 'info'; <\/script> <style>p \{ color: red \}<\/style>$/,
  );
});

test('an error has its line in the component', () => {
  const text = `<h1>Title</h1>\n<script>\n  import { range } from 'idents.macro';\n  range(9, 1);\n</script>\n`;
  const { loc, frame } = compile('Note.svelte', text);
  expect(loc.line).toBe(4);
  expect(frame).toContain('2 | <script>');
  expect(frame).toContain('> 4 |   range(9, 1);');
});
