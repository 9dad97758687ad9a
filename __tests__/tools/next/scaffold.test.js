// The scaffold of Next.js, as its generator makes it, after `idents init`.
const fs = require('node:fs');
const { createProject } = require('../../support/project');
const { eventually, installAll, start, succeed } = require('../builds/support');
const { PASSED, TEMPLATE, UNUSED, WRONG_TYPE, init, script } = require('../init/support');
const { NEXT, builtPage, textOf } = require('./app');

let project;

beforeAll(() => {
  project = createProject();
  const generator = `${__dirname}/node_modules/create-next-app/dist/index.js`;
  // The full template fetches its fonts during the build.
  const flags =
    '--yes --empty --ts --eslint --tailwind --app --skip-install --disable-git --no-agent-feedback';
  succeed(project, process.execPath, [generator, 'made', ...flags.split(' ')], {
    CI: '1',
    XDG_CONFIG_HOME: project.path('made-config'),
  });
  fs.cpSync(project.path('made'), project.root, { recursive: true });
  project.remove('made');
  installAll(project, [__dirname]);
  init(project, []);
  project.write({
    'app/page.tsx': `import { getName, lgWidth } from './users';

export default function Page() {
  return <main>{getName({ name: 'Ada', age: 1 }).toUpperCase() + lgWidth}</main>;
}`,
  });
});

beforeEach(() => project.write({ 'app/users.ts': TEMPLATE }));

test('the build has no false error, and finds a real one', () => {
  // Git ignores this file, so a clone does not have it.
  project.remove('next-env.d.ts');
  expect(script(project, 'build')).toEqual(PASSED);
  expect(builtPage(project)).toBe('ADA4322');
  project.write({ 'app/users.ts': WRONG_TYPE });
  expect(script(project, 'build')).toEqual({
    status: 1,
    printed: expect.stringMatching(/users\.ts\(9,.*'length' does not exist on type 'number'/),
  });
}, 600_000);

test('the dev server expands', async () => {
  const printed = start(project, [NEXT, 'dev', '--hostname', '127.0.0.1', '--port', '0'], {
    NODE_ENV: undefined,
  });
  const url = await eventually(() => /http:\/\/127\.0\.0\.1:\d+(?=[^]*Ready)/.exec(printed())[0]);
  expect(textOf(await (await fetch(url)).text())).toBe('ADA4322');
});

test('the linter finds a real fault, and no other', () => {
  project.write({ 'app/users.ts': UNUSED });
  expect(script(project, 'lint').printed).toMatch(/14:7 .*forgotten[^]* 1 problem /);
});
