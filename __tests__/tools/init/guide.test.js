// Follows docs/guide.md: writes each of its files, and runs each of its commands, in order.
const fs = require('node:fs');
const { ROOT, createProject } = require('../../support/project');
const { run, succeed } = require('../builds/support');
const { linkCommands } = require('./support');

const BLOCKS = [
  ...fs.readFileSync(`${ROOT}/docs/guide.md`, 'utf8').matchAll(/^```(\w+)(?: title=(\S+))?\n([^]*?)^```/gm),
].map(([, language, title, text]) => ({ language, title, text }));

const LIBRARY = {
  '.gitignore': 'node_modules\ndist',
  'package.json': '{ "type": "module", "scripts": { "build": "tsc" } }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      module: 'nodenext',
      declaration: true,
      rootDir: 'src',
      outDir: 'dist',
      types: ['node'],
      skipLibCheck: true,
    },
  }),
  'svg/arrow-up.svg': '<svg><path d="M4 8l4-4 4 4"/></svg>',
  'svg/dot.svg': '<svg><path d="M8 8h.1"/></svg>',
  'src/create-icon.ts': 'export const createIcon = (name: string, path: string) => ({ name, path });',
  'src/icons/.keep': '',
};

const GIT = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_AUTHOR_NAME: 'test',
  GIT_COMMITTER_NAME: 'test',
  EMAIL: 'test@example.com',
};

test('the guide leads to the same build, and back out', () => {
  const project = createProject(LIBRARY, { typescript: 'typescript', '@types/node': '@types/node' });
  linkCommands(project, ['typescript']);
  // The package is there already, as a link.
  const install = ['npm install --save-dev idents.macro', `npm pkg set 'devDependencies[idents.macro]=*'`];
  const shell = (commands) =>
    succeed(project, 'sh', ['-ec', commands.replace(...install).replaceAll(' && ', '\n')], {
      ...GIT,
      npm_config_offline: 'true',
    });

  const [script, ...steps] = BLOCKS;
  project.write({ [script.title]: script.text });
  run(project, [script.title]);
  shell('git init -q && git add -A && git commit -qm start');
  const generated = project.read('src/index.ts');

  let printed;
  for (const { language, title, text } of steps) {
    if (title) project.write({ [title]: text });
    else if (language === 'sh') printed = shell(text);
    else expect(printed).toBe(text.trim());
  }
  expect(project.read('src/index.ts')).toBe(generated);
  expect(shell('git add -A && git ls-files src').split('\n')).toEqual([
    'src/create-icon.ts',
    'src/icons/arrow-up.ts',
    'src/icons/dot.ts',
    'src/index.ts',
  ]);
  shell('mv dist templated && npx tsc && diff -r templated dist');
}, 300_000);
