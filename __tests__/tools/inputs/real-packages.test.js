// Published packages as the source of a family. The output is run, and compared with what Node's own load gives.
const { idents } = require('../../cli/support');
const { createProject } = require('../../support/project');
const { run } = require('../builds/support');

const LINKS = Object.fromEntries(
  ['yaml', 'html-tags', 'http-status-codes', '@babel/types'].map((name) => [name, name]),
);

/** Expands `source`, and gives the value of `actual` and of `expected`, which see its exports as `all`. */
function outcome(source, { files, imports = '', actual = '{ ...all }', expected = 'null' }) {
  const project = createProject({ ...files, 'source.mjs': source }, LINKS);
  const { stdout: code, stderr } = idents(project, ['expand', 'source.mjs']);
  expect(stderr).toBe('');
  expect(code).not.toMatch(/^\s*import /m);
  project.write({
    'expanded.mjs': code,
    'check.mjs': `import * as all from './expanded.mjs';${imports}
      console.log(JSON.stringify({ actual: ${actual}, expected: ${expected} }));`,
  });
  return JSON.parse(run(project, ['check.mjs']));
}

test('yaml', () => {
  const source = `
    import { each, files, read } from 'idents.macro';
    import YAML, { parse } from 'yaml';
    const [key, limit] = each(Object.entries(parse(read('./limits.yaml'), { merge: true })));
    export const $KEY$ = limit;
    const { plan, price } = each(files('./plans/*.yaml').map(({ name, text }) => ({ plan: name, ...YAML.parse(text) })));
    export const $plan$Price = price;`;
  const files = {
    'limits.yaml': 'small: &small\n  size: 0x10\n  tags: [a, b]\nvery large:\n  <<: *small\n  size: 1e3\n',
    'plans/free.yaml': 'price: 0',
    'plans/team.yaml': 'price: 9.5 # a month',
  };
  expect(outcome(source, { files }).actual).toEqual({
    SMALL: { size: 16, tags: ['a', 'b'] },
    VERY_LARGE: { size: 1000, tags: ['a', 'b'] },
    freePrice: 0,
    teamPrice: 9.5,
  });
});

test('html-tags', () => {
  const imports = `import tags, { voidHtmlTags } from 'html-tags';`;
  const source = `
    import { each } from 'idents.macro';
    ${imports}
    const tag = each(tags);
    const isVoid = voidHtmlTags.includes(tag);
    export const $tag$ = (text) => (isVoid ? \`<\${tag}>\` : \`<\${tag}>\${text}</\${tag}>\`);`;
  const { actual, expected } = outcome(source, {
    imports,
    actual: `[Object.keys(all), all.br('x'), all.var('x')]`,
    expected: 'tags.toSorted()',
  });
  expect(actual).toEqual([expected, '<br>', '<var>x</var>']);
});

test('http-status-codes', () => {
  const imports = `import { StatusCodes, getReasonPhrase } from 'http-status-codes';`;
  const source = `
    import { each } from 'idents.macro';
    ${imports}
    const [name, code, reason] = each(
      Object.entries(StatusCodes)
        .filter(([, value]) => typeof value === 'number')
        .map(([key, value]) => [key, value, getReasonPhrase(value)]),
    );
    export const $name$ = code;
    export function reasonOf(status) {
      switch (status) {
        case code:
          return reason;
      }
    }`;
  const { actual, expected } = outcome(source, {
    imports: `${imports}\nconst names = Object.keys(StatusCodes).filter(isNaN);`,
    actual: 'names.map((name) => [name, all[name], all.reasonOf(all[name])])',
    expected: 'names.map((name) => [name, StatusCodes[name], getReasonPhrase(StatusCodes[name])])',
  });
  expect(actual).toContainEqual(['NOT_FOUND', 404, 'Not Found']);
  expect(actual).toEqual(expected);
});

test('the tables of @babel/types', () => {
  const imports = `import { BUILDER_KEYS } from '@babel/types';`;
  const source = `
    import { each } from 'idents.macro';
    ${imports}
    const type = each(Object.keys(BUILDER_KEYS));
    const key = each(BUILDER_KEYS[type]);
    export function build$type$($key$) {
      return { type, $key$ };
    }`;
  const { actual, expected } = outcome(source, {
    imports: `${imports}\nconst table = Object.entries(BUILDER_KEYS);`,
    actual: `table.map(([type, keys]) => all['build' + type](...keys.keys()))`,
    expected:
      'table.map(([type, keys]) => ({ type, ...Object.fromEntries(keys.map((key, i) => [key, i])) }))',
  });
  expect(actual).toContainEqual({ type: 'BinaryExpression', operator: 0, left: 1, right: 2 });
  expect(actual).toEqual(expected);
});

test.each([
  ['throws', `throw new Error('no window');`, 'threw while it was loading: no window'],
  ['hangs', 'for (;;);', '`timeoutMs`'],
  ['needs top-level await', 'await 0;', 'top-level `await`'],
])('a package that %s is named, at its import', (_title, statement, message) => {
  const project = createProject({
    'node_modules/awkward/package.json': '{ "type": "module", "exports": "./index.js" }',
    'node_modules/awkward/index.js': `export const LIST = ['a'];\n${statement}`,
    'source.js': `import { each } from 'idents.macro';\nimport { LIST } from 'awkward';\nconst x = each(LIST);\nexport const $x$ = 1;`,
  });
  const { status, stdout, stderr } = idents(project, ['expand', 'source.js']);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/^source\.js:2:22: .*\(line 3\).*the package 'awkward'/);
  expect(stderr).toContain(message);
});
