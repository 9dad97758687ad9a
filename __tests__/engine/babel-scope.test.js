const programs = require('../programs');
const { load, transform } = require('../support/engine');
const { createProject } = require('../support/project');
const { readScenarios } = require('../support/scenarios');
const scopeCheck = require('../support/scope-check');
const { withImport } = require('../support/source');

// Babel prints the warnings.
beforeAll(() => void jest.spyOn(process.stderr, 'write').mockImplementation(() => true));

function check(source, settings) {
  const plugins = [[load('idents.macro/babel'), settings.options ?? {}], scopeCheck];
  expect(() => transform(withImport(source), settings, { plugins })).not.toThrow();
}

test.each([
  [
    'a use before the generated name',
    `export const f = () => A; log(B); const $X$ = each(['a', 'b'], (x) => x);`,
  ],
  ['a changed declaration that others use', `let n = paste(1, (x) => x); n++; const f = () => [n] = [2];`],
  ['a generated write', `let n = 0; each([1, 2], (x) => { n += x; }); export { n };`],
  ['a write that is gone', `let n = 0; each([], (x) => { n = x; }); log(n);`],
  [
    'functions that call later ones',
    `each(['a'], (x) => { function $x$() { return b() + c; } }); function b() {} const c = paste(1, (x) => x);`,
  ],
  ['a nested var', `log(a); each(['a'], (x) => { if (log) { var $x$ = 1; } });`],
])('%s', (_title, source) => check(source, {}));

test.each(Object.values(programs).flat())('%s', (...[, source, , settings = {}]) => check(source, settings));

describe.each(readScenarios())('%s', (_topic, scenarios) => {
  const valid = scenarios.filter(({ refused }) => refused === undefined);
  test.each(valid.map((scenario) => [scenario.name, scenario]))('%s', (name, { source, files, links }) =>
    check(source, { filename: createProject({ ...files, [name]: withImport(source) }, links).path(name) }),
  );
});
