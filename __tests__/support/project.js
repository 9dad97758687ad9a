// Throw-away projects, outside the checkout, that have this package and its test tools installed.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../..');
const folders = [];

afterAll(() => {
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true, force: true });
});

/** The folder of a package, in the nearest node_modules above the running test that has it. */
function findPackage(name) {
  if (path.isAbsolute(name)) return fs.realpathSync(name);
  const { testPath } = expect.getState();
  for (let folder = path.dirname(testPath); folder.startsWith(ROOT); folder = path.dirname(folder)) {
    const candidate = path.join(folder, 'node_modules', name);
    if (fs.existsSync(candidate)) return fs.realpathSync(candidate);
  }
  throw new Error(`'${name}' is not installed above ${testPath}. \`npm run test:tools\` installs the tools.`);
}

/**
 * `files` maps paths to their text or bytes. `links` maps a package's name in the project to the installed
 * package that stands for it, given by its name or by its absolute path.
 */
function createProject(files = {}, links = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'idents-')));
  folders.push(root);
  const project = {
    root,
    path: (file) => path.join(root, file),
    read: (file) => fs.readFileSync(project.path(file), 'utf8'),
    exists: (file) => fs.existsSync(project.path(file)),
    remove: (file) => fs.rmSync(project.path(file), { recursive: true }),
    write(more) {
      for (const [file, content] of Object.entries(more)) {
        fs.mkdirSync(path.dirname(project.path(file)), { recursive: true });
        fs.writeFileSync(project.path(file), content);
      }
    },
    /** Runs Node in the project, and returns `{ status, stdout, stderr }`. */
    node: (args, env = {}) =>
      spawnSync(process.execPath, args, {
        cwd: root,
        encoding: 'utf8',
        env: { ...process.env, FORCE_COLOR: '0', ...env },
        maxBuffer: 2 ** 28,
        timeout: 110_000,
      }),
  };
  for (const [name, installed] of Object.entries({ 'idents.macro': 'idents.macro', ...links })) {
    const link = project.path(`node_modules/${name}`);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(findPackage(installed), link, 'junction');
  }
  project.write(files);
  return project;
}

module.exports = { ROOT, createProject };
