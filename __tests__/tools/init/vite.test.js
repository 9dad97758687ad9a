// The scaffolds of Vite, as its generator makes them.
const fs = require('node:fs');
const { serve } = require('../builds/support');
const { PASSED, TEMPLATE, UNUSED, WRONG_TYPE, scaffold, script } = require('./support');

const MAIN = `import { getName, lgWidth } from './users'\nconsole.log(getName({ name: 'a', age: 1 }).length, lgWidth)\n`;

describe.each([
  ['react-ts', 'src/main.tsx', 'build'],
  ['vue-ts', 'src/main.ts', 'build'],
  ['svelte-ts', 'src/main.ts', 'check'],
])('%s', (template, main, check) => {
  let project;
  beforeAll(() => (project = scaffold(template)) && project.write({ [main]: MAIN + project.read(main) }));
  beforeEach(() => project.write({ 'src/users.ts': TEMPLATE }));

  test('the dev server expands', async () => {
    expect(await (await serve(project)).get('/src/users.ts')).toContain('export const getName');
  });

  test('the build has no false error, and the type check finds a real one', () => {
    for (const name of new Set([check, 'build'])) expect(script(project, name)).toEqual(PASSED);
    const bundle = fs.readdirSync(project.path('dist/assets')).find((name) => name.endsWith('.js'));
    expect(project.read(`dist/assets/${bundle}`)).toContain('4322');
    project.write({ 'src/users.ts': WRONG_TYPE });
    const { status, printed } = script(project, check);
    expect(printed).toMatch(/users\.ts\W9\b[^]*'length' does not exist on type 'number'/);
    expect(status).not.toBe(0);
  });

  if (template === 'react-ts') {
    test('the linter finds a real fault, and no other', () => {
      project.write({ 'src/users.ts': UNUSED });
      const { printed } = script(project, 'lint -- --format unix');
      expect(printed.match(/^src\/.*/gm)).toEqual([
        expect.stringMatching(/^src\/users\.ts:14:7: .*forgotten/),
      ]);
    });
  }
});
