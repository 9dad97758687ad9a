// The entries that 770c7d1 added, used as its docs say. Frozen: see ../../compatibility/README.md.
const fs = require('node:fs');
const { ROOT, createProject } = require('../../support/project');

function projectOf(folder) {
  const project = createProject({ 'package.json': '{ "type": "module" }' });
  fs.cpSync(`${ROOT}/__tests__/compatibility/770c7d1/docs/${folder}`, project.root, { recursive: true });
  return project;
}

function run(project, main, flags = []) {
  project.write({ 'main.js': main });
  const { status, stdout, stderr } = project.node([...flags, 'main.js']);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return stdout.trim();
}

test('idents.macro/register', () => {
  const main = `import { fr } from './folder-barrel.js';
    import { WRITE } from './shared-macro.js';
    console.log(fr.greeting, WRITE);`;
  expect(run(projectOf('recipes'), main, ['--import', 'idents.macro/register'])).toBe('Bonjour 2');
});

test('idents.macro/api', () => {
  const main = `import { readFileSync, writeFileSync } from 'node:fs';
    import { basename } from 'node:path';
    import { expand } from 'idents.macro/api';
    const { code, dependencies, warnings } = expand(readFileSync('read.js', 'utf8'), { filename: 'read.js' });
    writeFileSync('out.js', code);
    const { INFO } = await import('./out.js');
    console.log(INFO, dependencies.some((file) => basename(file) === 'levels.txt'), warnings.length);`;
  expect(run(projectOf('inputs'), main)).toBe('1 true 0');
});

test('idents.macro/next keeps the configuration that it is given', () => {
  const main = `import config from './next.config.mjs';\nconsole.log(config.reactStrictMode);`;
  expect(run(projectOf('builds'), main)).toBe('true');
});
