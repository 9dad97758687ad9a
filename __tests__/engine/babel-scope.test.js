// We update Babel's scope only where the expansion changed the program. Babel's own crawl of the whole says what is right.
const programs = require('../programs');
const { transform } = require('../support/engine');
const { createProject } = require('../support/project');
const { readScenarios } = require('../support/scenarios');
const { withImport } = require('../support/source');

// Babel prints the warnings.
beforeAll(() => void jest.spyOn(process.stderr, 'write').mockImplementation(() => true));

/** Every binding of every scope, with the places of its uses. */
function describeScopes(program) {
  const scopes = new Set([program.scope]);
  program.traverse({ Scopable: (path) => void scopes.add(path.scope) });
  const places = (paths) => paths.map((path) => path.getPathLocation()).sort();
  return [...scopes].map((scope) =>
    Object.entries(scope.bindings)
      .filter(([, binding]) => binding)
      .map(([name, { kind, constant, references, path, referencePaths, constantViolations }]) => ({
        name,
        kind,
        constant,
        references,
        at: path.getPathLocation(),
        uses: places(referencePaths),
        writes: places(constantViolations),
      }))
      .sort((a, b) => (a.name < b.name ? -1 : 1)),
  );
}

function check(source, settings) {
  let seen;
  const inspector = () => ({
    pre({ path, scope }) {
      const updated = { scopes: describeScopes(path), globals: Object.keys(scope.globals) };
      scope.crawl();
      seen = { updated, scopes: describeScopes(path), globals: Object.keys(scope.globals) };
    },
  });
  const plugins = [[require('idents.macro/babel'), settings.options ?? {}], inspector];
  transform(withImport(source), settings, { plugins });
  expect(seen.updated).toEqual({ scopes: seen.scopes, globals: expect.arrayContaining(seen.globals) });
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
  test.each(valid.map((scenario) => [scenario.name, scenario]))('%s', (name, { source, files }) =>
    check(source, { filename: createProject({ ...files, [name]: withImport(source) }).path(name) }),
  );
});
