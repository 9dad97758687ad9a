const { Linter } = require('eslint');
const idents = require('idents.macro/eslint');
const tseslint = require('typescript-eslint');
const topics = require('./programs');
const { idents: command } = require('./cli/support');
const { ADAPTERS, run } = require('./support/engine');
const { createProject } = require('./support/project');
const { withImport } = require('./support/source');

const languageOptions = { parserOptions: { ecmaFeatures: { jsx: true } }, globals: { console: 'readonly' } };
const PARSERS = {
  espree: { files: ['*.js'], languageOptions, rules: { 'no-undef': 'error', 'no-unused-vars': 'error' } },
  'typescript-eslint': {
    files: ['*.tsx'],
    languageOptions: { ...languageOptions, parser: tseslint.parser },
    plugins: { ts: tseslint.plugin },
    rules: { 'no-undef': 'error', 'ts/no-unused-vars': 'error' },
  },
};

function lint(parser, source, more = {}) {
  const config = PARSERS[parser];
  const filename = config.files[0].replace('*', 'input');
  return new Linter().verify(withImport(source), [config, idents.configs.recommended, more], filename);
}

/** As in "no-undef missing". */
const findings = (...args) =>
  lint(...args).map(
    ({ ruleId, message }) => `${ruleId?.replace(/^ts\//, '')} ${/'(.*?)'/.exec(message)?.[1]}`,
  );

describe.each(Object.keys(PARSERS))('with %s', (parser) => {
  test('generated names and placeholders raise nothing', () => {
    const source = `
      const a_KEYS = ['x'];
      function helperA() {}
      /** The square $file$$rank$. */
      export const $file$$rank$ = board(range('A', 'B'), range(1, 2), (file, rank) => 0);
      each.export(['a'], (group, index) => {
        const name = group + 'Name';
        /** Number $index$. */
        const $name$ = [each($group$_KEYS, (key) => key), helper$Group$];
      });
      each([1, 2], (n) => { function Local$n$() {} });
      each([], (n) => { const never$n$ = 0; });
      makeStructAndGetters('Point', ['x']);
      rename({ name: 'new name' });
      function old() {}
      console.log(A1, aName, Point, <Local1 />, renamed({ name: 'new name', case: 'camel' }), paste('math', (x) => $X$));
    `;
    expect(findings(parser, source)).toEqual([]);
  });

  test('real findings stay', () => {
    const source = `
      const unused = 1;
      board.export(['A'], [1]);
      each(['a'], (x, index) => {
        const $x$Unused = missing + missing$X$;
        const local = 1;
      });
      function f() { each(['inner'], (x) => { const $x$ = 1; console.log($x$); }); }
      console.log(A1, A2, inner, f);
    `;
    expect(findings(parser, source)).toEqual([
      'no-unused-vars unused',
      'no-unused-vars index',
      'no-unused-vars $x$Unused',
      'no-undef missing',
      'no-undef missing$X$',
      'no-unused-vars local',
      'no-undef A2',
      'no-undef inner',
    ]);
  });

  test('a pasted name uses a global, but does not use a variable by assigning to it', () => {
    const source = `
      /* global aGlobal, bGlobal */
      let aCount = 0;
      each(['a'], (x) => { $x$Count = $x$Global; });
    `;
    expect(findings(parser, source)).toEqual(['no-unused-vars bGlobal', 'no-unused-vars aCount']);
  });

  test('a macro error is reported in place, and alone', () => {
    expect(lint(parser, `each(['a'], (field) => { const get$Feild$ = 1; });\nconsole.log(getA);`)).toEqual([
      expect.objectContaining({
        ruleId: 'idents/expand',
        message: expect.stringContaining('Did you mean `$Field$`?'),
        line: 2,
        column: 32,
        endColumn: 42,
      }),
    ]);
  });

  test('a warning is reported in place, and --fix gives the program that was meant', () => {
    const source = `export const $name$ = each(['a', 'b'], (name) => 'x/$name$');`;
    const rules = { 'no-unused-vars': 'off', 'ts/no-unused-vars': 'off' };
    expect(lint(parser, source, { rules })).toEqual([
      expect.objectContaining({ ruleId: 'idents/warnings', severity: 1, line: 2, column: 53, endColumn: 59 }),
    ]);
    expect(lint(parser, `// idents-ignore\n${source}`, { rules })).toEqual([]);

    const config = [PARSERS[parser], idents.configs.recommended];
    const filename = PARSERS[parser].files[0].replace('*', 'input');
    const { output, messages } = new Linter().verifyAndFix(`\uFEFF${withImport(source)}`, config, filename);
    expect(messages).toEqual([]);
    expect(run(ADAPTERS.text(output, {}))).toEqual({ a: 'x/a', b: 'x/b' });
  });

  test('the rule takes the limits', () => {
    const rules = { 'idents/expand': ['error', { maxExpansions: 1 }] };
    expect(lint(parser, `board.export('ab', '12');`, { rules })[0].message).toContain('`maxExpansions` (1)');
  });

  test('a file without macros is left alone', () => {
    const source = `// Not from idents.macro.\nconst a = $b$;`;
    expect(findings(parser, source)).toEqual(['no-unused-vars a', 'no-undef $b$']);
  });
});

test('no program of the table has an undefined name', () => {
  const globals = { process: 'readonly', require: 'readonly', exports: 'readonly' };
  const rows = Object.values(topics)
    .flat()
    .filter(([, , , settings]) => settings?.lang !== 'ts');
  const found = rows.flatMap(([title, source]) =>
    findings('typescript-eslint', source, { languageOptions: { globals } })
      .filter((finding) => !/^(no-unused-vars|idents\/warnings) /.test(finding))
      .map((finding) => `${title}: ${finding}`),
  );
  expect(found).toEqual([]);
});

test('the plugin can be registered beside its preset', () => {
  expect(lint('espree', `board.export('a', '1');`, { plugins: { idents: idents.default } })).toEqual([]);
});

test.each([
  ['strict rules', tseslint.configs.strict],
  ['no rules', [tseslint.configs.base]],
])('a declaration file raises nothing under %s', (_rules, configs) => {
  const project = createProject({ 'a.ts': withImport("export const $X$ = each(['a'], (x) => x);") });
  command(project, ['types']);
  const config = [...configs, { files: ['*.ts'] }, idents.configs.recommended];
  expect(new Linter().verify(project.read('a.idents.d.ts'), config, 'a.idents.d.ts')).toEqual([]);
});
