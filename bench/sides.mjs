// The compilers under comparison. Each loads only what it needs, and makes a source map.
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const filename = path.join(import.meta.dirname, 'input.js');

function babel(source, plugins) {
  const options = { filename, plugins, sourceMaps: true, configFile: false, babelrc: false, compact: false };
  const { code, map } = require('@babel/core').transformSync(source, options);
  return { code, mappings: map.mappings };
}

const bystander = () => ({ visitor: { DebuggerStatement() {} } });

export const sides = {
  macro: ({ ours }) => babel(ours, [require('babel-plugin-macros')]),
  codegen: ({ codegen }) => babel(codegen, [require('babel-plugin-macros')]),
  // Any other plugin makes us bring Babel's scope up to date. codegen.macro leaves its names out of it.
  macroBeside: ({ ours }) => babel(ours, [require('babel-plugin-macros'), bystander]),
  codegenBeside: ({ codegen }) => babel(codegen, [require('babel-plugin-macros'), bystander]),
  written: ({ written }) => babel(written, []),
  bundler({ ours }) {
    const limits = require('../dist/src/options.js').resolveLimits();
    const { output } = require('../dist/src/text/index.js').expandText(
      { path: filename, text: ours },
      { limits },
    );
    return { code: output.code, mappings: output.map().mappings };
  },
};
