const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const { transformSync } = require('esbuild');
const { createProject } = require('../../support/project');
const { BUNDLERS, build, buildAndRun, run } = require('./support');

const JSX = `/** @jsxRuntime classic */
/** @jsx h */
import { each } from 'idents.macro';
const h = (tag, props, ...children) => \`<\${tag}>\${children.join('')}</\${tag}>\`;
`;

const SOURCES = {
  'main.js': `
    import { E4 } from './squares.js';
    import { fail, getName, Point } from './user.ts';
    import { List } from './list.jsx';
    import { Bold } from './tags.tsx';
    import { note } from './untouched.js';
    console.log(E4, getName({ name: 'ada' }), new Point({ x: 3 }).getX(), List(), Bold('b'), note);
    if (process.argv[2]) fail();
  `,
  'squares.js': `\uFEFFimport { board, range } from 'idents.macro';\r\nboard.export(range('A', 'H'), range(1, 8));\r\n`,
  'user.ts': `import { each, ident, makeStructAndGetters } from 'idents.macro';
import fields from './fields.json';
import { shout } from './shout.ts';

makeStructAndGetters.export<{ x: number }>('Point');

each.export(fields, (field) => {
  function get$Field$(user: Record<string, string>): string {
    if (!user) throw new Error(\`no \${field}\`);
    return ident('sh', 'out')(user[field]);
  }
});

export function fail(): void {
  throw new Error('by hand');
}
`,
  'fields.json': '["id", "name"]',
  'shout.ts': 'export const shout = (text: string) => text.toUpperCase();',
  'list.jsx': `${JSX}export const List = () => <ul>{each([1, 2], (n) => <li>{n}</li>)}</ul>;`,
  'tags.tsx': `${JSX}export const $Name$ = each(['bold'], (name) => (text: string) => <b>{text}</b>);`,
  'untouched.js': `export const note = "from 'idents.macro'".length;`,
};

/** The file and line that the source map gives for a text of the bundle. */
function originOf(project, text) {
  const lines = project.read('out/main.js').split('\n');
  const index = lines.findIndex((line) => line.includes(text));
  const position = { line: index + 1, column: lines[index].indexOf('throw') };
  const { source, line } = originalPositionFor(new TraceMap(project.read('out/main.js.map')), position);
  return `${source.split('/').at(-1)}:${line}`;
}

describe.each(BUNDLERS)('%s', (tool) => {
  test('builds JS, JSX, TS and TSX, with a map that leads to the template', () => {
    const project = createProject(SOURCES);
    expect(buildAndRun(project, tool, { sourcemap: true })).toBe(
      '[ 4, 3 ] ADA 3 <ul><li>1</li><li>2</li></ul> <b>b</b> 19',
    );
    expect(project.read('out/main.js')).not.toMatch(/without a build step|\$Field\$/);
    expect(originOf(project, 'no name')).toBe('user.ts:9');
    expect(originOf(project, 'by hand')).toBe('user.ts:15');
    expect(JSON.parse(project.read('out/main.js.map')).sourcesContent).toContain(SOURCES['user.ts']);
  });

  test('takes options, and reports an error in its own form', () => {
    const line = `const é = 1; export const $x$ = each(['a', 'b', 'c'], (x) => é);`;
    const project = createProject({ 'main.js': `import { each } from 'idents.macro';\n\n${line}\n` });
    const { errors } = build(project, tool, { idents: { maxExpansions: 2 } });
    const file = project.path('main.js');
    const column = line.indexOf('[');

    expect(errors).toHaveLength(1);
    const [error] = errors;
    expect(error.message).toContain('maxExpansions');
    if (tool === 'esbuild') {
      expect(error.loc).toMatchObject({ file: 'main.js', line: 3, column: column + 1, lineText: line });
    } else if (tool.endsWith('pack')) {
      expect(error.message).toContain(`${file}:3:${column + 1}`);
      expect(error.message).toContain(`> 3 | ${line}`);
      expect(error.message).not.toMatch(/\bat .*\.js:\d+/);
    } else {
      expect(error).toMatchObject({ plugin: 'idents.macro', loc: { file, line: 3, column } });
      expect(error.frame).toContain(`> 3 | ${line}`);
    }
  });
});

test('esbuild keeps to the configured loaders and to tsconfig.json', () => {
  const project = createProject({
    'tsconfig.json': JSON.stringify({ compilerOptions: { jsxFactory: 'tag', paths: { '~/*': ['./*'] } } }),
    'main.js': `
      import { each } from 'idents.macro';
      import sample from './sample.txt.js';
      import { bold } from './100% typed.tsx';
      const React = { createElement: (name) => name };
      const tag = React.createElement;
      console.log(...each(['i'], ($) => <i />), bold, sample);
    `,
    '100% typed.tsx': `
      import { each } from 'idents.macro';
      import { tag } from '~/100% plain';
      export const $name$ = each(['bold'], (name) => <b />);
    `,
    '100% plain.ts': 'export const tag = (name: string) => name;',
    'sample.txt.js': `import { each } from 'idents.macro';`,
  });
  const more = { loader: { '.js': 'jsx', '.txt.js': 'text' } };
  expect(buildAndRun(project, 'esbuild', { more, sourcemap: true })).toBe(
    `i b import { each } from 'idents.macro';`,
  );
  const { sources } = JSON.parse(project.read('out/main.js.map'));
  const plain = sources.find((source) => source.includes('plain'));
  expect(sources).toContain(plain.replace('plain.ts', 'typed.tsx'));
});

test.each(['esbuild', 'loader'])("an input's own source map survives %s", (entry) => {
  const written = `import { each } from 'idents.macro';

    interface Gone { when: 'compiled' }

    each(['a', 'b'], (x) => {
      function $x$(): never { throw new Error(\`no \${x}\`); }
    });
    console.log(a, b);`;
  const { code, map } = transformSync(written, { loader: 'ts', sourcemap: true, sourcefile: 'written.ts' });
  const project = createProject({
    'main.js': `${code}//# sourceMappingURL=maps/main.js.map\n`,
    'maps/main.js.map': map,
    'read-map.js': `module.exports = function (code) { this.callback(null, code, ${map}); };`,
  });
  const use = [{ loader: 'idents.macro/loader', options: { maxDepth: 9 } }, './read-map.js'];
  const more = { plugins: [], module: { rules: [{ test: project.path('main.js'), use }] } };
  if (entry === 'esbuild') buildAndRun(project, 'esbuild', { sourcemap: true });
  else buildAndRun(project, 'webpack', { sourcemap: true, more });
  expect(originOf(project, 'no b')).toBe('written.ts:6');
});

test('Rollup warns of the plugin that compiles TypeScript too early', () => {
  const project = createProject(
    {
      'main.js': 'console.log(1);',
      'build.mjs': `
        import idents from 'idents.macro/rollup';
        import { rollup } from 'rollup';
        for (const name of ['esbuild', 'typescript']) {
          const onwarn = ({ message }) => console.log(name, message);
          await rollup({ input: 'main.js', plugins: [idents(), { name }], onwarn });
        }
      `,
    },
    { rollup: 'rollup' },
  );
  expect(run(project, ['build.mjs'])).toMatch(
    /^typescript .*@rollup\/plugin-typescript compiles.*instead\.$/,
  );
});

test.each(['vite', 'webpack', 'rspack'])('%s leaves a file alone that is imported as text', (tool) => {
  const sample = `<script>import { each } from 'idents.macro'; each([1], () => {});</script>`;
  const project = createProject({
    'main.js': `import text from './sample.vue?raw';\nconsole.log(text);`,
    'sample.vue': sample,
  });
  const more = { module: { rules: [{ resourceQuery: '?raw', type: 'asset/source' }] } };
  expect(buildAndRun(project, tool, { more })).toBe(sample);
});

test('a build without macros does not load the engine, let alone parse a file', () => {
  const project = createProject({
    'main.js': `// Not idents.macro.\nconsole.log('plain');`,
    'spy.cjs': `process.on('exit', () => {
      const engine = Object.keys(require.cache).filter((file) => /dist.src.(core|text)/.test(file));
      require('fs').appendFileSync('loaded.txt', engine.length + ' ');
    });`,
  });
  for (const tool of ['vite', 'rspack', 'esbuild']) {
    expect(buildAndRun(project, tool, {}, { NODE_OPTIONS: '--require ./spy.cjs' })).toBe('plain');
  }
  expect(project.read('loaded.txt')).toMatch(/^(0 ){3,}$/);
});

test('each entry works by import, by require and by its default, and checks its options', () => {
  const project = createProject({
    'entries.mjs': `
      import assert from 'node:assert';
      import { createRequire } from 'node:module';
      for (const tool of ${JSON.stringify([...BUNDLERS, 'jest', 'next', 'metro', 'bun'])}) {
        const required = createRequire(import.meta.url)('idents.macro/' + tool);
        const imported = await import('idents.macro/' + tool);
        for (const entry of [required, required.default, imported.default]) {
          const create = entry.createTransformer ?? entry;
          assert.equal(typeof create(), 'object');
          const before = /next|metro/.test(tool) ? [{}] : [];
          assert.throws(() => create(...before, { maxDepth: 0 }), /must be a number from 1 up/);
        }
        console.log(tool);
      }
    `,
  });
  expect(run(project, ['entries.mjs']).split('\n')).toEqual([...BUNDLERS, 'jest', 'next', 'metro', 'bun']);
});
