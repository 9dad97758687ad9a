const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { buildSync } = require('esbuild');
const { idents } = require('../../cli/support');
const { createProject } = require('../../support/project');

/** A project that has the commands of this folder's tools, and these packages. */
function toolProject(files, packages = []) {
  const project = createProject(files, Object.fromEntries(packages.map((name) => [name, name])));
  fs.symlinkSync(path.join(__dirname, 'node_modules/.bin'), project.path('node_modules/.bin'), 'junction');
  return project;
}

function exec(project, ...args) {
  const { status, stdout, stderr } = idents(project, ['exec', ...args], {
    DENO_DIR: project.path('node_modules/.deno-dir'),
    DENO_NO_UPDATE_CHECK: '1',
  });
  return { status, output: stripVTControlCharacters(stdout + stderr) };
}

const git = (project, ...args) => spawnSync('git', args, { cwd: project.root, encoding: 'utf8' }).stdout;

function trackedProject(files, links) {
  const project = createProject({ '.gitignore': 'node_modules\n', ...files }, links);
  git(project, 'init', '-q');
  git(project, 'add', '.');
  return project;
}

/** The text of each file of the project. */
function contentsOf(project, folder = '') {
  const entries = fs.readdirSync(project.path(folder), { withFileTypes: true });
  return Object.fromEntries(
    entries
      .filter(({ name }) => !['node_modules', '.git'].includes(name))
      .flatMap((entry) => {
        const name = path.posix.join(folder, entry.name);
        return entry.isDirectory() ? Object.entries(contentsOf(project, name)) : [[name, project.read(name)]];
      }),
  );
}

/** Bundles and runs some files, in their order, with stock esbuild. */
function run(project, contents) {
  const stdin = { contents, resolveDir: project.root };
  buildSync({ stdin, bundle: true, platform: 'node', outfile: project.path('node_modules/bundle.cjs') });
  return project.node(['node_modules/bundle.cjs']).stdout;
}

module.exports = { contentsOf, exec, git, run, toolProject, trackedProject };
