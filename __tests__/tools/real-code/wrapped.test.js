// Real code has shapes that no test author thinks of. Passed through templates, a library must still do what it did.
const fs = require('node:fs');
const path = require('node:path');
const { textOutput } = require('../../support/engine');
const { createProject } = require('../../support/project');
const { WAYS, wrap } = require('./wrap');

/** The file or folder that holds the code of each library. */
const LIBRARIES = {
  semver: 'semver.js',
  picomatch: 'lib',
  'js-yaml': 'lib',
  acorn: 'dist/acorn.js',
  postcss: 'lib',
};

const installed = (name) => path.join(__dirname, 'node_modules', name);

function scriptsIn(place) {
  if (place.endsWith('.js')) return [place];
  const files = fs.readdirSync(place, { recursive: true }).filter((file) => file.endsWith('.js'));
  return files.map((file) => path.join(place, file));
}

function resultsOf(project, name, folder) {
  const { stdout, stderr } = project.node([path.join(__dirname, 'workloads.js'), name, folder], {
    NODE_PATH: installed('.'),
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

describe.each(Object.entries(LIBRARIES))('%s', (name, code) => {
  test.each(WAYS)('with its %s in paste', (way) => {
    const project = createProject();
    const copy = project.path(name);
    fs.cpSync(installed(name), copy, { recursive: true });

    // All are wrapped before any is expanded, since the build reads the files that one requires.
    const files = scriptsIn(path.join(copy, code)).map((filename) => ({
      filename,
      ...wrap(fs.readFileSync(filename, 'utf8'), way),
    }));
    for (const { filename, text } of files) fs.writeFileSync(filename, text);
    const outputs = files.map(({ filename, text }) => [filename, textOutput(text, { filename }).code]);
    for (const [filename, output] of outputs) {
      expect(output).not.toMatch(/\bpaste\(|idents\.macro/);
      fs.writeFileSync(filename, output);
    }
    expect(files.reduce((sum, { calls }) => sum + calls, 0)).toBeGreaterThan(30);

    const expected = resultsOf(project, name, installed(name));
    // Some tasks are meant to fail, but a workload that only fails would compare nothing.
    const failures = expected.filter((result) => result.startsWith('Throws'));
    expect(failures.length).toBeLessThan(expected.length * 0.75);
    expect(resultsOf(project, name, copy)).toEqual(expected);
  });
});
