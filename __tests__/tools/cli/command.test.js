const { spawnSync } = require('node:child_process');
const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const { version } = require('../../../package.json');
const { createProject } = require('../../support/project');
const { constants, IDENTS, idents } = require('../../cli/support');

describe('idents', () => {
  const project = createProject({ 'notes.txt': '' });

  test('prints its version and its help', () => {
    expect(idents(project, ['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(idents(project, ['--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('expand FILE'),
    });
    expect(idents(project, ['types', '-h']).stdout).toContain('--check');
  });

  test.each([
    [[], 2, 'Usage: idents COMMAND'],
    [['typs'], 2, 'Did you mean `types`?'],
    [['types', '--chek'], 2, 'Did you mean `--check`?'],
    [['types', '--watch', '--check'], 2, 'cannot be combined'],
    [['expand'], 2, 'takes one file'],
    [['expand', '--max-depth', 'deep', 'a.ts'], 2, '`--max-depth` takes a number from 1 up, not `deep`.'],
    [['expand', 'gone.ts'], 1, 'gone.ts: There is no such file.'],
    [['expand', 'notes.txt'], 1, 'The extension has to name the language'],
    [['types', 'gone'], 1, 'gone: There is no such file or folder.'],
    [['types', '-p', 'gone.json'], 1, 'gone.json: There is no such configuration file.'],
    [['tsc'], 1, 'npm install --save-dev typescript'],
  ])('%j exits with %i', (args, status, message) => {
    expect(idents(project, args)).toMatchObject({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe('idents expand', () => {
  const head = ['#!/usr/bin/env node', "'use strict';"];
  const source = [
    ...head,
    "import { each } from 'idents.macro';",
    'function  café( ) { // kept',
    "\teach(['a', 'b'], (x) => {",
    '\t\tconst $x$: string = x;',
    '\t});',
    '}',
  ];
  const expanded = [
    ...head,
    'function  café( ) { // kept',
    "\tconst a: string = 'a';",
    "\tconst b: string = 'b';",
    '}',
  ];

  test.each([
    ['LF', (lines) => Buffer.from(lines.join('\n'))],
    ['CRLF', (lines) => Buffer.from(lines.join('\r\n'))],
    ['a byte-order mark', (lines) => Buffer.from(`\ufeff${lines.slice(1).join('\n')}`)],
    ['UTF-16LE', (lines) => Buffer.from(`\ufeff${lines.slice(1).join('\r\n')}`, 'utf16le')],
    ['UTF-16BE', (lines) => Buffer.from(`\ufeff${lines.slice(1).join('\n')}`, 'utf16le').swap16()],
  ])('keeps the bytes of a file with %s', (_name, save) => {
    const project = createProject({ 'a.ts': save(source) });
    const { stdout } = spawnSync(process.execPath, [IDENTS, 'expand', 'a.ts'], { cwd: project.root });
    expect(stdout.toString('latin1')).toBe(save(expanded).toString('latin1'));
  });

  test('prints a file with no macros as it is, unparsed', () => {
    expect(idents(createProject({ 'a.js': 'not ( code' }), ['expand', 'a.js']).stdout).toBe('not ( code');
  });

  test('refuses an encoding that it would have to guess', () => {
    const project = createProject({ 'a.ts': Buffer.from(source.join('\n'), 'latin1') });
    const stderr = 'a.ts:4: The file is neither UTF-8 nor UTF-16. Save it as UTF-8.\n';
    expect(idents(project, ['expand', 'a.ts'])).toMatchObject({ status: 1, stdout: '', stderr });
  });

  test('locates a macro error', () => {
    const result = idents(createProject({ 'a.ts': constants('[Math.random()]') }), ['expand', 'a.ts']);
    expect(result).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^a\.ts:2:\d+: [^]*> 2 \|/),
    });
  });

  test('appends a map on request', () => {
    const { stdout } = idents(createProject({ 'a.ts': source.join('\n') }), [
      'expand',
      '--source-map',
      'a.ts',
    ]);
    const map = new TraceMap(Buffer.from(stdout.split('base64,')[1], 'base64').toString());
    expect(originalPositionFor(map, { line: 5, column: 7 })).toMatchObject({
      source: 'a.ts',
      line: 6,
      column: 8,
    });
  });
});

describe('the limits', () => {
  const files = { 'a.ts': constants("['a', 'b', 'c']") };
  const refused = { status: 1, stderr: expect.stringContaining('maxExpansions') };

  test.each([[['--max-expansions', '2']], [['--maxExpansions=2']]])('come from %j', (flags) => {
    expect(idents(createProject(files), ['types', ...flags])).toMatchObject(refused);
  });

  test.each([
    ['package.json', '{ "babelMacros": { "idents": { "maxExpansions": 2 } } }'],
    ['babel-plugin-macros.config.js', 'module.exports = { idents: { maxExpansions: 2 } };'],
  ])('come from %s, unless a flag says otherwise', (name, text) => {
    const project = createProject({ ...files, [name]: text });
    expect(idents(project, ['expand', 'a.ts'])).toMatchObject(refused);
    expect(idents(project, ['expand', 'a.ts', '--max-expansions', '3']).status).toBe(0);
  });
});
