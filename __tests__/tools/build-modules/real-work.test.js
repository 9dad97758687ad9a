// What projects keep a generator script for, from real packages.
const fs = require('node:fs');
const { parseSync } = require('svgson');
const { idents } = require('../../cli/support');
const { createProject } = require('../../support/project');
const { buildAndRun, run } = require('../builds/support');
const { CLEAN, tsconfig } = require('../typescript/support');

describe('the icons of @tabler/icons, through an SVG parser', () => {
  const SHARED = {
    'create-icon.js': `export const createIcon = (name, nodes) => () =>
      \`<svg class="\${name}">\${nodes.map(([tag, { d }]) => \`<\${tag} d="\${d}"/>\`).join('')}</svg>\`;`,
    'main.js': `import { IconHome } from './icons.js';\nconsole.log(IconHome());`,
  };

  const GENERATED = {
    'model.ts': `import 'idents.macro/build';
      import { readdir, readFile } from 'node:fs/promises';
      import { parse } from 'svgson';
      const folder = new URL('.', import.meta.resolve('@tabler/icons/outline/home.svg'));
      export const ICONS = [];
      for (const file of (await readdir(folder)).sort()) {
        const { children } = await parse(await readFile(new URL(file, folder), 'utf8'));
        ICONS.push({ name: file.slice(0, -4), nodes: children.slice(1).map(({ name, attributes }) => [name, attributes]) });
      }`,
    'icons.js': `import { each, inline } from 'idents.macro';
      import { createIcon } from './create-icon.js';
      import { ICONS } from './model.ts';
      const { name, nodes } = each(ICONS);
      export const Icon$Name$ = /* @__PURE__ */ createIcon(name, inline(nodes));`,
  };

  const folder = `${__dirname}/node_modules/@tabler/icons/icons/outline`;
  const links = { '@tabler/icons': '@tabler/icons', svgson: 'svgson' };

  test('one imported icon bundles as the line written by hand does', () => {
    const { children } = parseSync(fs.readFileSync(`${folder}/home.svg`, 'utf8'));
    const nodes = children.slice(1).map(({ name, attributes }) => [name, attributes]);
    const BY_HAND = {
      'icons.js': `import { createIcon } from './create-icon.js';
        export const IconHome = /* @__PURE__ */ createIcon('home', ${JSON.stringify(nodes)});`,
    };
    const [generated, byHand] = [GENERATED, BY_HAND].map((files) => {
      const project = createProject({ ...SHARED, ...files }, links);
      // Short names would depend on the letters of all the input.
      const printed = buildAndRun(project, 'esbuild', {
        more: { minifyWhitespace: true, minifySyntax: true },
      });
      return { printed, code: project.read('out/main.js') };
    });
    expect(byHand.printed).toMatch(/^<svg class="home">(<path d="M[^"]+"\/>)+<\/svg>$/);
    expect(generated).toEqual(byHand);
  });
});

test('constants from a zod schema have their types, and ship without zod', () => {
  const project = createProject(
    {
      'package.json': '{ "type": "module" }',
      'tsconfig.json': tsconfig(
        { lib: ['es2022', 'dom'], outDir: 'dist', rootDir: 'src' },
        { include: ['src'] },
      ),
      'src/schema.ts': `import 'idents.macro/build';
        import { z } from 'zod';
        const User = z.object({
          nickName: z.string().max(20).describe('What others see.'),
          biography: z.string().max(400).describe('Free text.'),
          role: z.enum(['admin', 'guest']).default('guest'),
        });
        export const ROLES = User.shape.role.unwrap().options;
        export const TEXTS = Object.entries(User.shape).flatMap(([field, type]) =>
          type instanceof z.ZodString ? { field, limit: type.maxLength ?? 0, help: type.description } : []);
        export const withDefaults = (user: z.input<typeof User>) => User.parseAsync(user);`,
      'src/user.ts': `import { each, inline } from 'idents.macro';
        import { ROLES, TEXTS, withDefaults } from './schema.js';
        const { field, limit, help } = each(TEXTS);
        /** $help$ */
        export const MAX_$FIELD$ = limit;
        const role = each(ROLES);
        export const $ROLE$ = role;
        export const BLANK = inline(await withDefaults({ nickName: '', biography: '' }));`,
      'src/main.ts': `import { ADMIN, BLANK, GUEST, MAX_BIOGRAPHY, MAX_NICK_NAME } from './user.js';
        const all: [20, 400, 'admin', 'guest'] = [MAX_NICK_NAME, MAX_BIOGRAPHY, ADMIN, GUEST];
        console.log(all.join(), BLANK.role);`,
    },
    { zod: 'zod', typescript: 'typescript7' },
  );
  expect(idents(project, ['tsc'])).toMatchObject(CLEAN);
  expect(fs.readdirSync(project.path('dist'))).toEqual(['main.js', 'user.js']);
  expect(project.read('dist/user.js')).toContain('/** What others see. */\nexport const MAX_NICK_NAME = 20;');
  project.remove('node_modules/zod');
  expect(run(project, ['dist/main.js'])).toBe('20,400,admin,guest guest');
});
