// Whoever imports one icon from a set in one module pays nothing for the macro, the barrel or the other icons.
const fs = require('node:fs');
const { ROOT, createProject } = require('../../support/project');
const { buildAndRun } = require('./support');

// All four icons, since a minifier picks its short names by the letters of the whole input.
const BY_HAND = {
  'icons/index.ts': `export { ArrowUpIcon, DotIcon, HouseIcon, StopIcon } from './icons.ts';
export { ArrowUpIcon as ArrowUp, DotIcon as Dot, HouseIcon as House, StopIcon as Stop } from './icons.ts';
`,
  'icons/icons.ts': `import { render, type IconOptions } from './render.ts';

/** Draws \`arrow-up.svg\`. */
export function ArrowUpIcon(options?: IconOptions): string {
  return render('<path d="M8 1l6 7h-4v7H6V8H2z" />', options);
}

/** Draws \`dot.svg\`. */
export function DotIcon(options?: IconOptions): string {
  return render('<circle cx="8" cy="8" r="3" />', options);
}

/** Draws \`house.svg\`. */
export function HouseIcon(options?: IconOptions): string {
  return render('<path d="M8 1l7 7h-2v7H3V8H1z" />', options);
}

/** Draws \`stop.svg\`. */
export function StopIcon(options?: IconOptions): string {
  return render('<rect x="3" y="3" width="10" height="10" />', options);
}
`,
};

test.each([
  ['vite', {}],
  ['rollup', {}],
  ['rolldown', {}],
  ['esbuild', {}],
  // webpack leaves dead code to its minifier.
  ['webpack', { minify: true }],
])('%s makes the same bundle of one icon as from a library written by hand', (tool, options) => {
  function bundle(replacements) {
    const project = createProject({
      'main.js': `import { DotIcon } from './icons/index.ts';\nconsole.log(DotIcon({ size: 8 }));\n`,
    });
    fs.cpSync(`${ROOT}/__tests__/compatibility/770c7d1/examples/icons`, project.path('icons'), {
      recursive: true,
    });
    project.write(replacements);
    return { printed: buildAndRun(project, tool, options), code: project.read('out/main.js') };
  }

  const generated = bundle({});
  expect(generated.printed).toBe(
    '<svg viewBox="0 0 16 16" width="8" height="8"><circle cx="8" cy="8" r="3" /></svg>',
  );
  expect(generated.code).not.toMatch(/<path|<rect/);
  expect(generated).toEqual(bundle(BY_HAND));
});
