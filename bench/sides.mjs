// The compilers under comparison. Each loads only what it needs, and makes a source map.
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
const filename = path.join(import.meta.dirname, 'input.js');

function babel(source, plugins, more = {}) {
  const options = { filename, plugins, sourceMaps: true, configFile: false, babelrc: false, compact: false };
  const { code, map } = require('@babel/core').transformSync(source, { ...options, ...more });
  return { code, mappings: map.mappings };
}

/** A TypeScript project for current engines, which leaves its modules to a bundler. */
const withPresets = () => ({
  filename: filename.replace(/js$/, 'ts'),
  presets: [[require('@babel/preset-env'), PRESET_ENV], require('@babel/preset-typescript')],
});
const PRESET_ENV = { targets: { node: '20' }, modules: false };

export const sides = {
  macro: ({ ours }) => babel(ours, [require('babel-plugin-macros')]),
  codegen: ({ codegen }) => babel(codegen, [require('babel-plugin-macros')]),
  macroWithPresets: ({ ours }) => babel(ours, [require('babel-plugin-macros')], withPresets()),
  codegenWithPresets: ({ codegen }) => babel(codegen, [require('babel-plugin-macros')], withPresets()),
  written: ({ written }) => babel(written, []),
  bundler({ ours }) {
    const limits = require('../dist/src/support/options.js').resolveLimits();
    const { output } = require('../dist/src/text/index.js').expandText(
      { path: filename, text: ours },
      { limits },
    );
    return { code: output.code, mappings: output.map().mappings };
  },
};
