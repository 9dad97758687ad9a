// The one table of cases, through tsserver 5.9 and 6 with the plugin, and through `idents lsp` with 7.1.
const { idents } = require('../../cli/support');
const { CASES } = require('./cases');
const { editorProject, openProject, VERSIONS } = require('./support');

/** All cases share a project, each in a folder that is named by its index. */
const FILES = Object.fromEntries(
  CASES.flatMap(({ files }, index) =>
    Object.entries(files).map(([file, text]) => [`${index}/${file}`, text]),
  ),
);
const OPTIONS = { jsx: 'react-jsx', checkJs: true, module: 'preserve', types: ['node'] };
const LINKS = { '@types/react': '@types/react', '@types/node': '@types/node' };

async function problemsByCase(editor) {
  const found = {};
  for (const [index, { name, files }] of CASES.entries()) {
    found[name] = [];
    for (const file of Object.keys(files).filter((each) => !each.endsWith('.json'))) {
      const problems = await editor.problems(`${index}/${file}`);
      found[name].push(...problems.map((each) => each.slice(`${index}/`.length)).sort());
    }
    // TypeScript suggests this of any CommonJS file.
    found[name] = found[name].filter((each) => !each.includes('converted to an ES module'));
  }
  return found;
}

const EXPECTED = Object.fromEntries(
  CASES.map(({ name, problems }) => [name, problems.map((each) => expect.stringMatching(each))]),
);

describe.each(VERSIONS)('TypeScript %s', (_version, typescript) => {
  test('shows the real problems of each case, and no others', async () => {
    const { editor } = await openProject(typescript, FILES, OPTIONS, LINKS);
    expect(await problemsByCase(editor)).toEqual(EXPECTED);
  });

  test('shows the same beside the files of `idents types`', async () => {
    const { project, editor } = await openProject(typescript, FILES, OPTIONS, LINKS);
    idents(project, ['types']);
    expect(project.exists('0/a.idents.d.ts')).toBe(true);
    expect(await problemsByCase(editor)).toEqual(EXPECTED);
  });
});

describe.each(VERSIONS)('`idents tsc` with TypeScript %s', (_version, typescript) => {
  function linesWithErrors(cases) {
    const files = Object.entries(FILES).filter(([file]) => cases.includes(CASES[parseInt(file)]));
    const project = editorProject(typescript, Object.fromEntries(files), OPTIONS, LINKS);
    const { status, stdout } = idents(project, ['tsc']);
    const lines = stdout.match(/^\S.*/gm) ?? [];
    return { status, lines: lines.map((line) => line.replace(/\((\d+),.*/, ':$1')).sort() };
  }

  test('accepts each case in which the editor shows nothing', () => {
    expect(linesWithErrors(CASES.filter(({ problems }) => problems.length === 0))).toEqual({
      status: 0,
      lines: [],
    });
  });

  test('finds the errors in lists and arguments on the same lines as the editor', () => {
    const cases = CASES.filter(({ name }) => /^(an error|errors) in .*(list|argument)/.test(name));
    const lines = cases.flatMap((each) =>
      each.problems.map(
        ({ source }) => `${CASES.indexOf(each)}/${source.slice(1).split(' ')[0].replace('\\', '')}`,
      ),
    );
    expect(linesWithErrors(cases).lines).toEqual(lines.sort());
  });
});
