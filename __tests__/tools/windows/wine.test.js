// A short run on the Windows build of Node, under Wine. WINDOWS_NODE names its node.exe, as .ci/run shows.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { ROOT, createProject } = require('../../support/project');
const { installAll } = require('../builds/support');
const { TEMPLATE, WRONG_TYPE } = require('../init/support');
const { findProgram } = require('../installed-programs');

const IDENTS = 'node_modules\\idents.macro\\dist\\src\\cli\\index.js';
const crlf = (text) => text.replaceAll('\n', '\r\n');

let prefix;
let project;

/** Wine's Node cannot use a pipe of Unix, so its input and output are files. */
function wine(program, args, input = '') {
  prefix.write({ input });
  const streams = [fs.openSync(prefix.path('input')), fs.openSync(prefix.path('output'), 'w')];
  const { status } = spawnSync(findProgram(program), args, {
    cwd: project.root,
    env: {
      ...process.env,
      WINEPREFIX: prefix.path('wine'),
      WINEDEBUG: '-all',
      // Without these, Wine offers to download Mono and Gecko, and adds entries to the desktop's menu.
      WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    },
    stdio: [...streams, streams[1]],
    timeout: 280_000,
  });
  streams.forEach((stream) => fs.closeSync(stream));
  return { status, printed: prefix.read('output') };
}

const node = (args, input) => wine('wine', [process.env.WINDOWS_NODE, ...args], input);
const succeeded = (text) => ({ status: 0, printed: expect.stringContaining(text) });

beforeAll(() => {
  if (!process.env.WINDOWS_NODE) throw new Error('Set WINDOWS_NODE to a node.exe, as .ci/run does.');
  prefix = createProject();
  project = createProject({
    'package.json': '{ "scripts": { "build": "tsc" }, "devDependencies": { "idents.macro": "*" } }',
    'tsconfig.json': crlf(
      '{\n  "compilerOptions": {\n    "module": "nodenext",\n    "outDir": "out",\n    "rootDir": "src"\n  }\n}\n',
    ),
    'babel.config.json': '{}',
    'src/users.ts': crlf(TEMPLATE),
    'src/icons/home.svg': '',
    'src/icons/$name$.ts': `import { each, files } from 'idents.macro';\nconst { name, path } = each(files('./*.svg'));\nexport default path;`,
    'src/main.ts': `import home from './icons/home.js';\nimport { lgWidth } from './users.js';\nconsole.log(home, lgWidth);`,
    'model.mjs': `import 'idents.macro/build';\nexport const PLATFORMS = [process.platform];`,
    'names.js': `import { each } from 'idents.macro';\nimport { PLATFORMS } from './model.mjs';\nexport const $NAME$ = each(PLATFORMS, (name) => 1);`,
  });
  installAll(project, [ROOT]);
  // Node refuses a Windows older than 10.
  expect(wine('winecfg', ['-v', 'win10']).status).toBe(0);
  expect(node([IDENTS, 'init'])).toEqual(succeeded('Done:'));
}, 600_000);

afterAll(() => wine('wineserver', ['--kill']));

test('the command checks and emits, with a module for each file of a folder', () => {
  expect(node([IDENTS, 'expand', 'src\\users.ts'])).toEqual(succeeded('user.name;\r\nexport const getAge'));
  expect(node([IDENTS, 'tsc'])).toEqual({ status: 0, printed: '' });
  expect(node(['out\\main.js'])).toEqual(succeeded('./home.svg 4322'));
}, 600_000);

test('Babel expands, with a build module', () => {
  const code = `require('@babel/core').transformFileSync('names.js').code`;
  expect(node(['--print', code])).toEqual(succeeded('export const WIN32 = 1;'));
});

test('the plugin of tsserver finds a real error, and no other', () => {
  // VS Code spells the drive in lower case.
  const file = `z:${project.path('src/users.ts')}`;
  const requests = [
    { command: 'open', arguments: { file, fileContent: crlf(WRONG_TYPE) } },
    { command: 'semanticDiagnosticsSync', arguments: { file } },
  ].map((request, seq) => `${JSON.stringify({ seq, type: 'request', ...request })}\n`);
  const server = ['node_modules\\typescript\\lib\\tsserver.js', '--disableAutomaticTypingAcquisition'];
  const { printed } = node(server, requests.join(''));
  expect(JSON.parse(/^.*"semanticDiagnosticsSync".*/m.exec(printed)?.[0] ?? printed).body).toMatchObject([
    { start: { line: 9 }, text: expect.stringContaining(`'length' does not exist on type 'number'`) },
  ]);
});

// TypeScript 7 does not start under Wine, so this goes no further than the names.
test('`idents lsp` knows a file however its drive and its folders are spelled', () => {
  const file = project.path('src/users.ts');
  const uris = [`Z:${file}`, `z:${file}`, `z%3A${file.replace('/src/', '/SRC/')}`].map(
    (each) => `file:///${each}`,
  );
  const fileOf = `require('./node_modules/idents.macro/dist/src/editor/lsp/snapshot.js').fileOf`;
  const { printed } = node([], `console.log(${JSON.stringify(uris)}.map(${fileOf}).join())`);
  expect(printed.trim().split(',')).toEqual(uris.map(() => `Z:${file.replaceAll('/', '\\')}`));
});

test('a glob on another drive gives whole paths', () => {
  prefix.write({ 'wine/drive_c/words/one.txt': 'uno' });
  project.write({
    'words.js': `import { each, files } from 'idents.macro';
export const $name$ = each(files('C:/words/*.txt'), ({ name, path, text }) => [path, text]);`,
  });
  expect(node([IDENTS, 'expand', 'words.js'])).toEqual(succeeded(`one = ['C:/words/one.txt', 'uno']`));
});
