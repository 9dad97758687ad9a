// Module templates under `idents tsc`, and in the editor.
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { eventually, idents, watching } = require('../../cli/support');
const { connect, editorProject, openProject, soon } = require('../editor/support');
const { CLEAN, VERSIONS, tsconfig, typedProject } = require('../typescript/support');
const { filesIn } = require('./support');

const TEMPLATE = 'src/icons/$name$.ts';

const SOURCES = {
  'src/sizes.json': '[{ "name": "dot", "size": 1 }, { "name": "arrow-up", "size": 2 }]',
  'src/create.ts': `export const create = (size: number) => ({ size });\n`,
  [TEMPLATE]: `import { each } from 'idents.macro';
import { create } from '../create.js';
import sizes from '../sizes.json';

const { name, size } = each(sizes);

/** The $name$ icon. */
export const $Name$Icon = create(size);
`,
  'src/icons/index.ts': `import { each } from 'idents.macro';
import sizes from '../sizes.json';
const { name } = each(sizes);
export { $Name$Icon } from './$name$.js';
`,
  'src/main.ts': `import { DotIcon } from './icons/dot.js';
import { ArrowUpIcon } from './icons/index.js';
export const sizes: number[] = [DotIcon.size, ArrowUpIcon.size];
`,
};

const LATE_FAULTS = {
  'src/sizes.json': SOURCES['src/sizes.json'].replace('2 }', '"x" }, { "name": "zip", "size": "y" }'),
};

describe.each(VERSIONS)('TypeScript %s', (_version, typescript) => {
  const emitting = {
    rootDir: 'src',
    outDir: 'dist',
    declaration: true,
    declarationMap: true,
    sourceMap: true,
  };
  const createLibrary = () =>
    typedProject(typescript, { ...SOURCES, 'tsconfig.json': tsconfig(emitting, { include: ['src'] }) });

  test('idents tsc emits the modules and not the template, and leads maps and errors to the template', () => {
    const project = createLibrary();
    expect(idents(project, ['tsc'])).toMatchObject(CLEAN);
    expect(filesIn(project, 'dist/icons').filter((name) => !/^(arrow-up|dot|index)\./.test(name))).toEqual(
      [],
    );
    for (const name of ['dot.js', 'dot.d.ts']) {
      const text = project.read(`dist/icons/${name}`);
      expect(text).toMatch(/^(import.*\n)?\/\*\* The dot icon\. \*\/\n/);
      expect(text).not.toContain('base64');
      const before = text.slice(0, text.indexOf('DotIcon')).split('\n');
      const position = { line: before.length, column: before.at(-1).length };
      const origin = originalPositionFor(new TraceMap(project.read(`dist/icons/${name}.map`)), position);
      expect(origin).toMatchObject({ source: `../../${TEMPLATE}`, line: 8, column: 13 });
    }
    project.write(LATE_FAULTS);
    const { status, stdout } = idents(project, ['tsc', '--noEmit']);
    expect(status).not.toBe(0);
    expect(stdout).toBe(
      `${TEMPLATE}(8,34): error TS2345: Argument of type 'string' is not assignable to parameter of type 'number'. (in the module arrow-up.ts)\n`,
    );
  });

  test('idents tsc --watch emits the module of a new item', async () => {
    const project = createLibrary();
    const watcher = watching(project, ['tsc', '--watch']);
    await eventually(() => expect(watcher.output).toContain('Found 0 errors'));
    project.write({
      'src/sizes.json': SOURCES['src/sizes.json'].replace('[', '[{ "name": "zip", "size": 7 }, '),
    });
    await eventually(() => expect(project.read('dist/icons/zip.js')).toContain('create(7)'));
  });

  test('in the editor, an importer has types and leads to the template, which shows the errors of all its modules', async () => {
    const { project, editor } = await openProject(typescript, SOURCES);
    await soon(async () => expect(await editor.problems('src/main.ts')).toEqual([]));
    expect(await editor.problems(TEMPLATE)).toEqual([]);
    expect(await editor.hover(['src/main.ts', 'Dot|Icon.size'])).toContain('The dot icon.');
    for (const use of ['Dot|Icon.size', 'ArrowUp|Icon.size'])
      expect(await editor.definitions(['src/main.ts', use])).toEqual([`${TEMPLATE}:8 $Name$Icon`]);
    expect(await editor.references(['src/create.ts', 'cre|ate'])).toEqual([
      'src/create.ts:1 create',
      `${TEMPLATE}:2 create`,
      `${TEMPLATE}:8 create`,
    ]);

    expect(await editor.rename(['src/main.ts', 'Dot|Icon.size'], 'Point')).toContain('is generated from');

    project.write(LATE_FAULTS);
    await soon(async () =>
      expect(await editor.problems(TEMPLATE)).toEqual([
        expect.stringMatching(
          /^src\/icons\/\$name\$\.ts:8 size: Argument .* \(in the module arrow-up\.ts, and 1 more\)$/,
        ),
      ]),
    );
    editor.replace('src/main.ts', 'ArrowUpIcon.size', 'ZipIc');
    await soon(async () => expect(await editor.completions(['src/main.ts', 'ZipIc|'])).toContain('ZipIcon'));
    project.write({ 'src/sizes.json': SOURCES['src/sizes.json'].replace('arrow-up', 'nul') });
    await soon(async () =>
      expect(await editor.problems(TEMPLATE)).toEqual([expect.stringContaining('is a device')]),
    );
  });
});

test('the editor leaves the modules alone that a build has written with other variables', async () => {
  const template = `import { each, env } from 'idents.macro';\nconst name = each([env('NAME', 'a')]);\nexport default name;\n`;
  const project = editorProject('typescript7', { 'src/$name$.ts': template });
  idents(project, ['sync'], { NAME: 'b' });
  const editor = await connect(project, 'typescript7');
  expect(await editor.problems('src/$name$.ts')).toEqual([]);
  expect(filesIn(project, 'src')).toEqual(['$name$.ts', '.gitignore', 'b.ts']);
});
