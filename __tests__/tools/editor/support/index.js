const { setTimeout: delay } = require('node:timers/promises');
const { IDENTS, start } = require('../../../cli/support');
const { tsconfig, typedProject, VERSIONS } = require('../../typescript/support');
const { LanguageServer } = require('./language-server');
const { Tsserver } = require('./tsserver');

/** The checks that Vite turns on for a new project, and the plugin. */
const OPTIONS = {
  lib: ['es2022'],
  module: 'esnext',
  moduleResolution: 'bundler',
  moduleDetection: 'force',
  verbatimModuleSyntax: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noFallthroughCasesInSwitch: true,
  plugins: [{ name: 'idents.macro/typescript' }],
};

/** Starts the server that an editor uses with this TypeScript. `isStock` leaves `idents lsp` out. */
function connect(project, typescript, { isStock = false } = {}) {
  if (typescript !== 'typescript7') {
    // As VS Code does for the workspace's TypeScript, which here is only a link.
    const args = [...Tsserver.ARGUMENTS, '--pluginProbeLocations', project.root];
    return new Tsserver(start(project, args), project.root).initialize();
  }
  const args = isStock ? ['node_modules/typescript/bin/tsc', '--lsp', '--stdio'] : [IDENTS, 'lsp', '--stdio'];
  const server = new LanguageServer(start(project, args), project.root);
  // The stock server would take the first encoding that a client names.
  return isStock ? server.initialize({}) : server.initialize();
}

function editorProject(typescript, files, options, links) {
  return typedProject(typescript, { 'tsconfig.json': tsconfig({ ...OPTIONS, ...options }), ...files }, links);
}

async function openProject(typescript, ...rest) {
  const project = editorProject(typescript, ...rest);
  return { project, editor: await connect(project, typescript) };
}

/** Repeats some assertions until they hold, as they will once a watcher has seen a change. */
async function soon(assert) {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      return await assert();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(50);
    }
  }
}

module.exports = { connect, editorProject, openProject, OPTIONS, soon, VERSIONS };
