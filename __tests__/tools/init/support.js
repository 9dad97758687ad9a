// A project's first minutes: it has been generated and installed, and now gets `idents init` and a template.
const fs = require('node:fs');
const path = require('node:path');
const { createProject } = require('../../support/project');
const { execute, run, succeed } = require('../builds/support');

/** Stock tsc and the linters find false errors in this: `user.$field$`, and names that seem unused. */
const TEMPLATE = `import { each } from 'idents.macro';

interface User {
  name: string;
  age: number;
}

const field = each(['name', 'age']);
export const get$Field$ = (user: User) => user.$field$;

each.export(['sm', 'lg'], (size, index) => {
  const $size$Width = 4321 + index;
});
`;

/** Only the copy for `age` has this error. */
const WRONG_TYPE = TEMPLATE.replace('user.$field$', 'user.$field$.length');
const UNUSED = `${TEMPLATE}const forgotten = 1;\n`;

/** Puts the commands of the project's packages where npm would. */
function linkCommands(project, names) {
  fs.mkdirSync(project.path('node_modules/.bin'), { recursive: true });
  for (const name of ['idents.macro', ...names]) {
    const { bin = {} } = JSON.parse(project.read(`node_modules/${name}/package.json`));
    for (const [command, file] of Object.entries(typeof bin === 'string' ? { [name]: bin } : bin)) {
      const script = `#!/bin/sh\nexec node '${project.path(path.join('node_modules', name, file))}' "$@"\n`;
      const link = project.path(`node_modules/.bin/${command}`);
      fs.rmSync(link, { force: true });
      fs.writeFileSync(link, script, { mode: 0o755 });
    }
  }
}

/** Records the package as npm would, and runs the command, which must leave nothing to do. */
function init(project, names) {
  const manifest = JSON.parse(project.read('package.json'));
  manifest.devDependencies = { ...manifest.devDependencies, 'idents.macro': '*' };
  project.write({ 'package.json': JSON.stringify(manifest, null, 2) });
  linkCommands(project, names);
  expect(succeed(project, 'node_modules/.bin/idents', ['init'])).toMatch(/^Done:/);
  succeed(project, 'node_modules/.bin/idents', ['init', '--check']);
}

/** A project from Vite's generator, after `idents init`. It links this folder's packages, in the versions it asks for. */
function scaffold(template) {
  const { satisfies } = require('semver');
  const project = createProject();
  run(project, [
    `${__dirname}/node_modules/create-vite/index.js`,
    'made',
    '--template',
    template,
    '--no-interactive',
  ]);
  fs.cpSync(project.path('made'), project.root, { recursive: true });
  project.remove('made');
  const { dependencies, devDependencies } = JSON.parse(project.read('package.json'));
  const ranges = { ...dependencies, ...devDependencies };
  for (const [name, range] of Object.entries(ranges)) {
    const folder = [name, `${name}7`]
      .map((each) => `${__dirname}/node_modules/${each}`)
      .find((each) => fs.existsSync(each) && satisfies(require(`${each}/package.json`).version, range));
    if (!folder) throw new Error(`The scaffold wants ${name}@${range}.`);
    fs.mkdirSync(project.path(`node_modules/${name}`.replace(/[^/]*$/, '')), { recursive: true });
    fs.symlinkSync(folder, project.path(`node_modules/${name}`), 'junction');
  }
  init(project, Object.keys(ranges));
  return project;
}

/** Runs a script of the project, and gives `{ status, printed }`. */
const script = (project, name, env) =>
  execute(project, 'npm', ['run', '--silent', '--no-update-notifier', ...name.split(' ')], {
    NODE_ENV: undefined,
    ...env,
  });

const PASSED = expect.objectContaining({ status: 0 });

module.exports = { PASSED, TEMPLATE, UNUSED, WRONG_TYPE, init, linkCommands, scaffold, script };
