// A generated import is a real one.
const { idents } = require('../../cli/support');
const { createProject } = require('../../support/project');
const { tsconfig, typedProject } = require('../typescript/support');
const { BUNDLERS, build, buildAndRun, eventually, installCopy, serve } = require('./support');

/** The re-export is on line 3, and its copies push the later lines down. */
const barrelOf = (list) => `import { each, files } from 'idents.macro';
const name = each(${list});
export { default as $Name$Icon } from './icons/$name$.js';
`;
const WITH_MISSING = barrelOf(`['home', 'menu', 'star', 'absent']`);

const ICONS = {
  ...Object.fromEntries(
    ['home', 'menu', 'star'].map((name) => [
      `icons/${name}.js`,
      `export default () => 'the ${name} path';\n`,
    ]),
  ),
  'main.js': `import { MenuIcon } from './barrel.js';\nconsole.log(MenuIcon());\n`,
};

describe.each(BUNDLERS)('%s', (tool) => {
  test('resolves a generated barrel, and shakes it as it does one by hand', () => {
    function bundle(barrel) {
      const project = createProject({ ...ICONS, 'barrel.js': barrel });
      // webpack and Rspack leave dead code to their minifiers.
      const printed = buildAndRun(project, tool, { minify: /pack$/.test(tool) });
      return { printed, code: project.read('out/main.js') };
    }
    const generated = bundle(barrelOf(`files('./icons/*.js').map((file) => file.name)`));
    expect(generated.printed).toBe('the menu path');
    expect(generated.code).not.toMatch(/home|star/);
    const lines = ['Home', 'Menu', 'Star'].map(
      (name) => `export { default as ${name}Icon } from './icons/${name.toLowerCase()}.js';\n`,
    );
    expect(generated).toEqual(bundle(lines.join('')));
  });

  test('reports a missing file at the line that was written', () => {
    const { errors, warnings } = build(createProject({ ...ICONS, 'barrel.js': WITH_MISSING }), tool);
    expect(errors).toHaveLength(1);
    const { message, loc } = warnings.find((each) => each.message.includes('where there is no file'));
    expect(message).toContain('./icons/absent.js');
    expect(`${message} barrel.js:${loc?.line ?? loc}:`).toMatch(/barrel\.js[:(]3\b/);
  });
});

test('idents tsc reports a missing file at the line that was written', () => {
  const project = typedProject('typescript', {
    ...ICONS,
    'tsconfig.json': tsconfig({ noEmit: true, allowJs: true }),
    'barrel.ts': WITH_MISSING,
  });
  expect(idents(project, ['tsc']).stdout).toMatch(/^barrel\.ts\(3,\d+\): error .*\.\/icons\/absent\.js/);
});

test("Vite's scan finds a generated import of a package", async () => {
  const project = createProject({
    'package.json': '{}',
    'vite.config.mjs': `import idents from 'idents.macro/vite';\nexport default { plugins: [idents()] };`,
    'index.html': '<script type="module" src="./main.js"></script>',
    'main.js': `
      import { each } from 'idents.macro';
      import $language$ from 'words-$language$';
      const language = each(['en', 'fr']);
      console.log({ $language$ });`,
    'node_modules/words-en/package.json': '{}',
    'node_modules/words-en/index.js': `module.exports = 'yes';`,
    'node_modules/words-fr/package.json': '{}',
    'node_modules/words-fr/index.js': `module.exports = 'oui';`,
  });
  installCopy(project);
  // No page is asked for, so only the scan can have found them.
  const { printed } = await serve(project);
  const { optimized } = await eventually(() =>
    JSON.parse(project.read('node_modules/.vite/deps/_metadata.json')),
  );
  expect(Object.keys(optimized).sort()).toEqual(['words-en', 'words-fr']);
  expect(printed()).not.toMatch(/failed/i);
});
