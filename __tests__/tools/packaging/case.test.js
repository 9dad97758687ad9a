const { execFileSync, spawnSync } = require('node:child_process');
const { mkdtempSync, mkdirSync, rmSync, symlinkSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { runInNewContext } = require('node:vm');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');
const { caseNames } = require('../../../dist/src/case/names.js');

const root = join(__dirname, '../../..');

test.each([
  ['module', "import * as api from 'idents.macro/case';"],
  ['commonjs', "const api = require('idents.macro/case');"],
])('loads as %s', (type, load) => {
  const code = `${load} console.log(Object.keys(api).sort().join(), api.toCase('a b', 'camel'));`;
  const output = execFileSync(process.execPath, [`--input-type=${type}`, '-e', code], { cwd: root });
  expect(String(output).trim()).toBe('cases,isCase,splitWords,toCase aB');
});

describe('bundled for a browser', () => {
  const bundle = (options) =>
    buildSync({
      stdin: { contents: "export * from 'idents.macro/case';", resolveDir: root },
      bundle: true,
      minify: true,
      platform: 'browser',
      write: false,
      ...options,
    }).outputFiles[0].text;

  test('is under 3,000 bytes, minified and gzipped', () => {
    expect(gzipSync(bundle({ format: 'esm' })).length).toBeLessThan(3000);
  });

  test('runs with no Node API, and with no Intl under the default rules', () => {
    const code = bundle({ format: 'iife', globalName: 'api' });
    expect(runInNewContext(`${code}; api.toCase('étéChaud', 'kebab')`, { Intl: undefined })).toBe(
      'été-chaud',
    );
  });
});

test('its types know every case name and no other, from ESM and from CommonJS', () => {
  const source = `
    import { cases, toCase, type Case, type CaseName, type CaseOptions } from 'idents.macro/case';
    const names: Record<CaseName, 0> = { ${caseNames.map((name) => `${name}: 0`)} };
    const dotted: Case = { ...cases.train, delimiter: '.' };
    const options: CaseOptions = { from: 'kebab', boundaries: ['acronym', { delimiter: '.' }] };
    export const text: string = toCase('a', dotted, options);
    // @ts-expect-error
    toCase('a', 'kebap');
    // @ts-expect-error
    toCase('a', 'snake', { from: 'upper' });
  `;
  const cwd = mkdtempSync(join(tmpdir(), 'idents-case-'));
  try {
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(root, join(cwd, 'node_modules/idents.macro'), 'junction');
    const files = ['use.mts', 'use.cts'];
    for (const file of files) writeFileSync(join(cwd, file), source);
    const flags = ['--noEmit', '--strict', '--module', 'node16', '--lib', 'es2022'];
    const tsc = require.resolve('typescript/bin/tsc');
    const result = spawnSync(process.execPath, [tsc, ...flags, ...files], { cwd, encoding: 'utf8' });
    expect(result).toMatchObject({ stdout: '', status: 0 });
  } finally {
    rmSync(cwd, { recursive: true });
  }
});
