// Expands programs with Babel 8, which Jest cannot load. Reads a JSON list of { source, lang }.
import { readFileSync } from 'node:fs';
import { transformSync, version } from '@babel/core';
import react from '@babel/preset-react';
import typescript from '@babel/preset-typescript';
import macros from 'babel-plugin-macros';
import idents from 'idents.macro/babel';
import scopeCheck from '../../support/scope-check.js';

const results = JSON.parse(readFileSync(process.argv[2], 'utf8')).map(({ source, lang }) => {
  const syntax = [...(lang.startsWith('ts') ? ['typescript'] : []), ...(lang === 'ts' ? [] : ['jsx'])];
  // Each compilation has a folder of its own, because the same warning is printed only once.
  let folder = 0;
  const compile = (options) => {
    const filename = `${import.meta.dirname}/${folder++}/input.${lang}`;
    return transformSync(source, { filename, configFile: false, parserOpts: { plugins: syntax }, ...options })
      .code;
  };
  const presets = [
    [typescript, { onlyRemoveTypeImports: false }],
    ...(lang.endsWith('x') ? [[react, { runtime: 'classic', pragma: 'h' }]] : []),
  ];
  return {
    macro: compile({ plugins: [macros] }),
    plugin: compile({ plugins: [idents, scopeCheck] }),
    compiled: compile({ plugins: [macros], presets }),
  };
});
console.log(JSON.stringify({ version, results }));
