// We update Babel's scope only where the expansion changed the program. Babel's own crawl of the whole says what is right.
const assert = require('node:assert/strict');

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

/** A Babel plugin to follow ours. It throws if a crawl changes the scopes. */
module.exports = () => ({
  pre({ path, scope }) {
    const [updated, globals] = [describeScopes(path), Object.keys(scope.globals)];
    scope.crawl();
    assert.deepEqual(updated, describeScopes(path));
    assert.deepEqual(
      Object.keys(scope.globals).filter((name) => !globals.includes(name)),
      [],
    );
  },
});
