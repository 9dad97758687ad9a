// Every program of the engine's tables, as the editor and `idents tsc` present it to TypeScript.
const ts = require('typescript');
const { renameParameter } = require('../../../dist/src/editor/rename');
const { applyChanges } = require('../../../dist/src/editor/spans');
const { Workspace } = require('../../../dist/src/editor/workspace');
const { resolveLimits } = require('../../../dist/src/support/options');
const { expandText } = require('../../../dist/src/text');
const { substituteFor } = require('../../../dist/src/typescript/tsc/substitute');
const topics = require('../../programs');
const { createProject } = require('../../support/project');
const { readScenarios } = require('../../support/scenarios');
const { withImport } = require('../../support/source');

const limits = resolveLimits({});

/** Syntax errors, names that are missing, and names that are declared twice. */
const CODES = /^(1\d{3}|2300|2304|2440|2451|2552)$/;

/** In these, a parameter's own spelling is part of the program, so that renaming it is rightly refused. */
const SPELLING_MATTERS = [
  'properties, fields and enum members',
  'other dollar signs are letters',
  'awkward keys',
];

/** Each as TypeScript, since only there does `idents tsc` add its checks. */
const PROGRAMS = [
  ...Object.values(topics)
    .flat()
    .map(([title, source]) => [title, { source, files: {} }]),
  ...readScenarios()
    .flatMap(([, scenarios]) => scenarios)
    .filter(({ name, refused }) => refused === undefined && !name.endsWith('.cjs'))
    // An editor does not wait for the type checker. inputs/members-in-editors.test.js does.
    .filter(({ links }) => !links.typescript)
    .map((scenario) => [scenario.name, scenario]),
];

function faultsOf(path, text) {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  const options = {
    noLib: true,
    noResolve: true,
    types: [],
    jsx: ts.JsxEmit.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
  };
  const program = ts.createProgram([path], options, {
    ...ts.createCompilerHost(options),
    getSourceFile: () => file,
  });
  // The programs are checked with no library, which is many times faster.
  const isGlobal = ({ start, length }) => {
    const name = text.slice(start, start + length);
    return name in globalThis || /^(Iterable|Iterator|Exclude|Extract|Omit|Pick)$/.test(name);
  };
  return [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()]
    .filter((each) => CODES.test(each.code) && !isGlobal(each))
    .map(({ start, messageText }) => ({ start, message: ts.flattenDiagnosticMessageText(messageText, ' ') }));
}

const emitted = (fileName, text) =>
  ts.transpileModule(text, {
    fileName,
    compilerOptions: { target: 'esnext', module: 'preserve', jsx: 'preserve', moduleDetection: 'force' },
  }).outputText;

test.each(PROGRAMS)('%s', (title, { source, files }) => {
  const text = withImport(source);
  const name = /<\/|\/>/.test(text) ? 'a.tsx' : 'a.ts';
  const path = createProject({ ...files, [name]: text }).path(name);
  const file = { path, text };
  const workspace = new Workspace({
    limitsFor: () => limits,
    openFiles: () => [],
    bufferOf() {},
    onStale() {},
    log: console.error,
  });
  const document = workspace.documentOf(path, text);
  expect(document.problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  const { view } = document;
  const { code } = expandText(file, { limits, isChecked: true }).output;

  // Putting back what only the build uses adds no fault, and changes nothing that is emitted.
  const known = faultsOf(path, code).map(({ message }) => message);
  const checked = substituteFor(file, { limits }).text;
  const inView = faultsOf(path, view.text).filter(({ start }) => view.toSource({ start, end: start + 1 }));
  expect([...inView, ...faultsOf(path, checked)].filter(({ message }) => !known.includes(message))).toEqual(
    [],
  );
  expect(emitted(path, checked).replace(/export \{\};\n$/, '')).toBe(
    emitted(path, code).replace(/export \{\};\n$/, ''),
  );

  // The map leads both ways.
  for (const token of view.tokens.filter(({ kind }) => kind !== 'generated')) {
    expect(view.toSource(token)).toMatchObject({ source: token.source });
    expect(view.copiesAt(token.source.start)).toContain(token);
  }

  // Each parameter can be renamed, which is refused unless the expansion stays as it is.
  const sources = { workspace, documentOf: () => document, textOf: () => text };
  const expandedWith = (changes) =>
    workspace.documentOf(path, applyChanges(text, changes)).expansion.view.text;
  for (const parameter of SPELLING_MATTERS.includes(title) ? [] : document.outline.parameters()) {
    workspace.documentOf(path, text);
    const changes = renameParameter(sources, document, parameter, 'brandNew');
    expect([parameter.name, changes]).toEqual([parameter.name, expect.any(Array)]);
    // What tsserver's plugin has to write for `$BrandNew$` means the same.
    const spelled = changes.map((change, index) => {
      const { spelling = 'plain' } = parameter.mentions[index];
      return spelling === 'plain' ? change : { ...change, text: `brandNew_${spelling}` };
    });
    expect(expandedWith(spelled)).toBe(expandedWith(changes));
  }
  workspace.close();
});
