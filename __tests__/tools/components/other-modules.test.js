// Modules that are no script on disk. None may reach the bundle with its macros unexpanded.
const { createProject } = require('../../support/project');
const { run } = require('../builds/support');

const MACROS = `import { range } from 'idents.macro';\nexport const numbers = range(1, 3);`;
const REFUSAL = /imports 'idents\.macro', but this build expands macros only in files of JavaScript/;

const rollupLike = (tool) => `const { ${tool} } = await import('${tool}');
  const bundle = await ${tool}({ input, external: [/^react/], plugins: [idents(), virtual, mdx.rollup()] });
  await bundle.write({ file: 'out/main.js', format: 'cjs' });`;

const webpackLike = (create) => `const config = {
    entry: input, mode: 'production', target: 'node', externals: [/^react/], output: { path: resolve('out') },
    module: { rules: [{ test: /\\.mdx$/, loader: '@mdx-js/loader' }] },
    plugins: [idents()],
  };
  const { errors } = (await promisify(${create})(config)).toJson();
  if (errors.length > 0) throw errors[0];`;

const BUILDS = {
  vite: `const lib = { entry: input, formats: ['cjs'], fileName: () => 'main.js' };
    const build = { lib, outDir: 'out', rolldownOptions: { external: [/^react/] } };
    await (await import('vite')).build({ logLevel: 'silent', build, plugins: [mdx.rollup(), virtual, idents()] });`,
  rollup: rollupLike('rollup'),
  rolldown: rollupLike('rolldown'),
  webpack: webpackLike(`(await import('webpack')).default`),
  rspack: webpackLike(`(await import('@rspack/core')).rspack`),
  esbuild: `const setup = (build) => {
      build.onResolve({ filter: /^virtual:/ }, ({ path }) => ({ path, namespace: 'virtual' }));
      build.onLoad({ filter: /./, namespace: 'virtual' }, () => ({ contents: code }));
    };
    const plugins = [idents(), mdx.esbuild(), { name: 'virtual', setup }];
    await (await import('esbuild')).build({ entryPoints: [input], bundle: true, external: ['react'], outfile: 'out/main.js', logLevel: 'silent', plugins });`,
};

const TOOLS = ['vite', 'rollup', 'rolldown', 'webpack', '@rspack/core', 'esbuild'];
const PACKAGES = [...TOOLS, '@mdx-js/rollup', '@mdx-js/loader', '@mdx-js/esbuild'];

test.each(Object.entries(BUILDS))('%s', (tool, build) => {
  const id = /pack$/.test(tool) ? `data:text/javascript;base64,${btoa(MACROS)}` : 'virtual:numbers';
  const project = createProject(
    {
      'quoted.mdx': `\`\`\`js\n${MACROS}\n\`\`\``,
      'page.mdx': `${MACROS}\n\n# {numbers}`,
      'page.js': `import * as page from './page.mdx';\nconsole.log(page);`,
      'quoted.js': `import * as page from './quoted.mdx';\nconsole.log(page);`,
      'virtual.js': `import { numbers } from '${id}';\nconsole.log(numbers.join());`,
      'build.mjs': `import { resolve } from 'node:path';
        import { promisify } from 'node:util';
        import idents from 'idents.macro/${tool}';
        import rollup from '@mdx-js/rollup';
        import esbuild from '@mdx-js/esbuild';
        const mdx = { rollup, esbuild };
        const code = ${JSON.stringify(MACROS)};
        const virtual = {
          resolveId: (id) => (id.startsWith('virtual:') ? '\\0' + id : null),
          load: (id) => (id.startsWith('\\0virtual:') ? code : null),
        };
        const build = async (input) => { ${build} };
        const errors = [];
        for (const name of ['quoted', 'page', 'virtual'])
          errors.push(await build(resolve(name + '.js')).catch(({ message }) => message));
        console.log(JSON.stringify(errors));`,
    },
    Object.fromEntries(PACKAGES.map((name) => [name, name])),
  );
  const [quoted, page, virtual] = JSON.parse(run(project, ['build.mjs']));
  expect(quoted).toBeNull();
  expect(page).toMatch(REFUSAL);
  if (/pack$|esbuild/.test(tool)) expect(virtual).toMatch(REFUSAL);
  else expect([virtual, run(project, ['out/main.js'])]).toEqual([null, '1,2,3']);
});

test('esbuild fails where another plugin has taken a file with macros', () => {
  const build = `import { build } from 'esbuild';
    import idents from 'idents.macro/esbuild';
    const setup = (build) => build.onLoad({ filter: /main/ }, () => ({ contents: ${JSON.stringify(MACROS)} }));
    await build({ entryPoints: ['main.js'], bundle: true, plugins: [{ name: 'first', setup }, idents()] });`;
  const project = createProject({ 'main.js': MACROS, 'build.mjs': build }, { esbuild: 'esbuild' });
  expect(project.node(['build.mjs']).stderr).toContain('List ours first');
});
