// Each "Did you mean" is a quick fix, after which the file expands.
const { Workspace } = require('../dist/src/editor/workspace');
const { resolveLimits } = require('../dist/src/support/options');
const { createProject } = require('./support/project');

const project = createProject({ 'list.ts': "export const NAMES = ['a'];" });
const workspace = new Workspace({ limitsFor: () => resolveLimits({}), openFiles: () => [], onStale() {} });
afterAll(() => workspace.close());

const documentOf = (code) =>
  workspace.documentOf(project.path('a.ts'), `import * as m from 'idents.macro';\n${code}`);
const fixesOf = (document) => document.fixesAt({ start: 0, end: document.text.length });

test.each([
  ["const name = m.each(['a']); export const get$Nmae$Now = 1;", '$Nmae$', '$Name$'],
  ["const name = m.each(['a']); export const $name_snak$ = 1;", '$name_snak$', '$name_snake$'],
  ["const name = m.each(['a']); export { default as $Name$ } from './$nmae$.js';", '$nmae$', '$name$'],
  ["m.each(['a'], (name) => { const $nmae$: string = ''; });", '$nmae$', '$name$'],
  ['export const all = m.eahc([1], (n) => n);', 'eahc', 'each'],
  ["import { eahc as all } from 'idents.macro'; all([1], (n) => { f(n); });", 'eahc', 'each'],
  ["import { NAMS as list } from './list'; export const $x$ = m.each(list, (x) => 1);", 'NAMS', 'NAMES'],
  ["m.rename({ name: 'b', case: 'camel', prefx: 'a' }); export const c = 1;", 'prefx', 'prefix'],
  ["export const text = m.toCase('a b', 'snak');", 'snak', 'snake'],
  ["export const text = m.toCase('a b', 'snake', { kepe: '_' });", 'kepe', 'keep'],
  ["interface T { name: string }\nm.makeStructAndGetters<T>('S', ['nmae']);", 'nmae', 'name'],
])('%s', (code, wrong, right) => {
  const document = documentOf(code);
  const { text } = document;
  const mended = fixesOf(document).map(
    ({ fix }) => text.slice(0, fix.start) + fix.text + text.slice(fix.end),
  );
  expect(mended).toEqual([text.replace(wrong, () => right)]);
  expect(documentOf(code.replace(wrong, () => right)).problems).toEqual([]);
});

test('there is none where the wrong word is not written at the error', () => {
  const document = documentOf("const snaky = 'snak'; export const text = m.toCase('a b', snaky);");
  expect(document.problems[0].message).toContain("Did you mean 'snake'?");
  expect(fixesOf(document)).toEqual([]);
});
