const fs = require('node:fs');
const path = require('node:path');
const { createProject, ROOT } = require('../../support/project');

/** Each version, with the name under which it is installed here. */
const VERSIONS = [
  ['5.9', 'typescript5'],
  ['6', 'typescript'],
  ['7.1', 'typescript7'],
];

/** The smallest library keeps each run short. */
const tsconfig = (options = {}, rest = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      target: 'es2022',
      lib: ['es2015'],
      module: 'preserve',
      types: [],
      skipLibCheck: true,
      ...options,
    },
    ...rest,
  });

const typedProject = (typescript, files, links) => createProject(files, { typescript, ...links });

function stockTsc(project, args = []) {
  return project.node(['node_modules/typescript/bin/tsc', ...args], { FORCE_COLOR: undefined });
}

/** The files of a folder of the repository, as `createProject` takes them. */
function filesOf(folder, pattern = /./) {
  const root = path.join(ROOT, folder);
  const names = fs
    .readdirSync(root, { recursive: true })
    .filter((name) => pattern.test(name) && !/node_modules|dist|\.idents\./.test(name))
    .filter((name) => fs.statSync(path.join(root, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(root, name))]));
}

const CLEAN = { status: 0, stdout: '', stderr: '' };

module.exports = { CLEAN, filesOf, stockTsc, tsconfig, typedProject, VERSIONS };
