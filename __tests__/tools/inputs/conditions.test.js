// Generated `exports`, resolved by us and by Node.
const path = require('node:path');
const fc = require('fast-check');
const { Inputs } = require('../../../dist/src/inputs/inputs');
const { resolveModule } = require('../../../dist/src/inputs/resolve');
const { createProject } = require('../../support/project');

const CONDITIONS = fc.constantFrom('node', 'import', 'require', 'default', 'browser', 'types');
const { target } = fc.letrec((tie) => ({
  target: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: fc.constantFrom('./a.js', './b.js', './c.js', './a.js', null, 'not-a-path'), weight: 2 },
    { arbitrary: fc.dictionary(CONDITIONS, tie('target'), { maxKeys: 3 }), weight: 6 },
    { arbitrary: fc.array(tie('target'), { maxLength: 3 }), weight: 1 },
  ),
}));

test('nested conditions and fallbacks lead where they do in Node', () => {
  const targets = fc.sample(target, { seed: 1, numRuns: 1000 });
  const exports = Object.fromEntries(targets.map((each, index) => [`./${index}`, each]));
  const project = createProject({
    ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`node_modules/kit/${name}.js`, ''])),
    'node_modules/kit/package.json': JSON.stringify({ exports }),
    'main.mjs': `
      import { createRequire } from 'node:module';
      const attempt = (resolve, name) => { try { return resolve(name).slice(-4); } catch { return null; } };
      const resolvers = [import.meta.resolve, createRequire(import.meta.url).resolve];
      const all = Array.from({ length: 1000 }, (_, n) => resolvers.map((resolve) => attempt(resolve, 'kit/' + n)));
      console.log(JSON.stringify(all));`,
  });
  const inputs = new Inputs();
  const ours = (index, kind) => {
    const resolved = resolveModule(`kit/${index}`, project.path('main.mjs'), kind, inputs);
    return resolved ? path.basename(resolved.path) : null;
  };
  const byNode = JSON.parse(project.node(['main.mjs']).stdout);
  expect(byNode.flat().filter(Boolean).length).toBeGreaterThan(500);
  targets.forEach((each, index) =>
    expect([each, ours(index, 'import'), ours(index, 'require')]).toEqual([each, ...byNode[index]]),
  );
});
