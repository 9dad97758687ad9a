// Every example in the docs goes through the engine, and must give what the docs say it gives.
const fs = require('node:fs');
const path = require('node:path');
const { generate } = require('@babel/generator');
const { ADAPTERS, failure, normalize, transform } = require('./support/engine');
const { ROOT, createProject } = require('./support/project');
const { runProgram } = require('./support/scenarios');
const { withImport } = require('./support/source');

const pages = [
  'README.md',
  ...fs
    .readdirSync(`${ROOT}/docs`)
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8');

function blocksOf(page) {
  const text = textOf(page);
  return [...text.matchAll(/(expands to\n\n)?^```(\w+)(?: title=(\S+))?\n([^]*?)^```/gm)].map((match) => {
    const [, isExpansion, lang, title, code] = match;
    return { isExpansion, lang, title, code, line: text.slice(0, match.index).split('\n').length };
  });
}

/** The statements of a program, each with the comments before it. */
function statementsOf(code, settings) {
  const { body } = transform(code, settings, { ast: true, code: false }).ast.program;
  return body.map((node) => {
    const comments = (node.leadingComments ?? []).map(({ value }) => value);
    const inner = code.slice(node.start, node.end).match(/\/\*\*.*?\*\//g) ?? [];
    return [...comments, ...inner, generate(node, { comments: false, compact: true }).code].join(' ');
  });
}

/** The page on case conversion is about run time. Its lines are `call; // result`. */
function checkResults(code) {
  const lines = [...code.matchAll(/^(.+); \/\/ ('.*'|\[.*\]|true|false)/gm)];
  const api = require('idents.macro/case');
  const constants = code.match(/^const .*/gm)?.join('\n') ?? '';
  const evaluate = (expression) =>
    new Function(...Object.keys(api), `${constants}\nreturn ${expression}`)(...Object.values(api));
  expect(lines).not.toEqual([]);
  expect(lines.map(([, call]) => evaluate(call))).toEqual(lines.map(([, , result]) => evaluate(result)));
}

/** The names that examples use, and do not declare. */
const GIVEN = "const user = { name: 'Ada' }, pair = { tmp: 1, other: 2 };";
/** The modules that they import, and do not show. */
const IMPORTED = ['pages/home.js', 'pages/sign-in.js', 'src/icons/arrow-up.js'];
const expandFile = (text, filename) => ADAPTERS.text(withImport(text), { filename });

describe.each(pages)('%s', (page) => {
  const blocks = blocksOf(page);
  const files = Object.fromEntries([
    ...IMPORTED.map((file) => [file, `export default '${file}';`]),
    ...blocks.flatMap(({ title, code }) => (title ? [[title, code]] : [])),
  ]);

  for (const [index, { isExpansion, lang, title, code, line }] of blocks.entries()) {
    // The guide has steps, which tools/init/guide.test.js follows.
    if (isExpansion || !/^[jt]sx?$/.test(lang) || page === 'docs/guide.md') continue;
    test(`the example on line ${line}`, () => {
      if (page === 'docs/case.md') return checkResults(code);
      const settings = {
        filename: createProject(files, { 'csv-parse': 'csv-parse' }).path(title ?? `example.${lang}`),
      };
      const expanded = ADAPTERS.text(withImport(code), settings);
      expect(normalize(expanded, settings)).not.toMatch(/['"]idents\.macro['"]|\$\w+\$/);
      if (!blocks[index + 1]?.isExpansion) return;
      expect(expanded).not.toBe(code);
      const run = (text) => runProgram(settings.filename, `${GIVEN}\n${text}`, expandFile).exports;
      expect(run(expanded)).toMatchObject(run(blocks[index + 1].code));
      // A line of `// …` stands for statements that are left out.
      const [head, tail = []] = blocks[index + 1].code
        .split('// …\n')
        .map((part) => statementsOf(part, settings));
      const actual = statementsOf(expanded, settings);
      expect(
        tail.length > 0 ? [...actual.slice(0, head.length), ...actual.slice(-tail.length)] : actual,
      ).toEqual([...head, ...tail]);
    });
  }

  test('links lead to a page and a heading', () => {
    const links = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
    const broken = links.filter(([, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      if (!fs.existsSync(path.join(ROOT, target))) return true;
      const headings = anchor ? (textOf(target).match(/^#+ .*/gm) ?? []) : [];
      return (
        anchor &&
        !headings.some(
          (heading) =>
            heading
              .toLowerCase()
              .replace(/^#+ |[^\w -]/g, '')
              .replaceAll(' ', '-') === anchor,
        )
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('the error in the docs is a real one', () => {
  const { code } = blocksOf('docs/evaluation.md').find(({ lang }) => lang === 'text');
  const source = [...code.matchAll(/^[ >] \d \| (.*)/gm)].map(([, line]) => line).join('\n');
  expect(`${failure(() => ADAPTERS.text(source, { filename: 'squares.ts' })).message}\n`).toBe(code);
});
