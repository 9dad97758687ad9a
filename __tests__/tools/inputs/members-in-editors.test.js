const { withImport } = require('../../support/source');
const { openProject, soon, VERSIONS } = require('../editor/support');

test.each(VERSIONS)(
  'an editor on TypeScript %s follows what the checker says',
  async (_version, typescript) => {
    const api = (states) => `export interface Api { schemas: { State: ${states} } }\n`;
    const { project, editor } = await openProject(typescript, {
      'api.ts': api(`'open'`),
      'states.ts': withImport(`import type { Api } from './api';
      const state = each(membersOf<Api['schemas']['State']>());
      export const $STATE$ = state;`),
      'main.ts': `import { OPEN, PAID } from './states';\nexport const all = [OPEN, PAID];\n`,
    });
    await soon(async () =>
      expect(await editor.problems('main.ts')).toEqual([expect.stringContaining('PAID')]),
    );
    project.write({ 'api.ts': api(`'open' | 'paid'`) });
    await soon(async () => expect(await editor.problems('main.ts')).toEqual([]));
    expect(await editor.problems('states.ts')).toEqual([]);
  },
);
