// An editor does not wait for a build module. This one ends only once the test has opened its gate.
const { constants } = require('../../cli/support');
const { openProject, soon, VERSIONS } = require('./support');

const modelOf = (list, gate) => `// @ts-nocheck
import 'idents.macro/build';
import { execFileSync } from 'node:child_process';
execFileSync('sh', ['-c', 'until [ -e ${gate} ]; do sleep 0.05; done'], { cwd: import.meta.dirname });
export const WAYS = ${list};
`;

const FILES = {
  'model.ts': modelOf("['up']", 'first'),
  'a.ts': `import { WAYS } from './model';\n${constants('WAYS')}`,
  'b.ts': "import { UP } from './a';\nexport const up: 'up' = UP;\n",
};

const RUNNING = [expect.stringMatching(/^a\.ts:.*model\.ts is still running/)];

test.each(VERSIONS.slice(1))(
  'TypeScript %s answers while it runs, from the last good expansion',
  async (_version, typescript) => {
    const { project, editor } = await openProject(typescript, FILES);
    expect(await editor.problems('a.ts')).toEqual(RUNNING);
    expect((await editor.diagnostics('a.ts'))[0].severity).toMatch(/information|hint/);
    project.write({ first: '' });
    // The editor has to be told that it is time to ask again.
    await soon(() => expect(editor.refreshes).toBeGreaterThan(0));
    await soon(async () => expect(await editor.problems('a.ts')).toEqual([]));

    project.write({ 'model.ts': modelOf("['down']", 'second') });
    await soon(async () => expect(await editor.problems('a.ts')).toEqual(RUNNING));
    expect(await editor.problems('b.ts')).toEqual([]);
    expect(await editor.hover(['a.ts', '$NA|ME$'])).toContain('`UP`');
    editor.replace('a.ts', 'export const', '\nexport const');
    expect([await editor.problems('a.ts'), await editor.problems('b.ts')]).toEqual([RUNNING, []]);

    project.write({ second: '' });
    await soon(async () =>
      expect(await editor.problems('b.ts')).toEqual([expect.stringContaining("no exported member 'UP'")]),
    );
    expect(await editor.problems('a.ts')).toEqual([]);

    expect(await editor.rename(['model.ts', 'WA|YS'], 'SIDES')).toBeUndefined();
    project.write(Object.fromEntries(editor.buffers));
    await soon(async () => expect(await editor.problems('a.ts')).toEqual([]));
    expect(editor.text('a.ts')).not.toContain('WAYS');

    project.write({ 'model.ts': `${modelOf('[]', 'second')}throw new Error('No list today.');` });
    await soon(async () =>
      expect(await editor.problems('a.ts')).toEqual([expect.stringContaining('No list today.')]),
    );
    editor.replace('b.ts', FILES['b.ts'], "export { DOWN } from './a';");
    expect(await editor.problems('b.ts')).toEqual([]);
  },
);
