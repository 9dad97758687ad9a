const topics = require('../../programs');
const { ROOT, createProject } = require('../../support/project');
const { withImport } = require('../../support/source');
const { EARNED, linesOf } = require('../../support/warnings');

const SENSITIVE = `
  import names from './names.json';
  each.export([...names].sort(), (name) => {
    const id = gensym(name);
    const $NAME$ = [name.toUpperCase(), new Date(0).toISOString(), id, toCase(name, 'random'), new Error().stack];
  });
  export const stack = paste(new Error('e').stack, (text) => text);`;

function bytesIn(env) {
  const rows = [...Object.values(topics).flat(), ['', SENSITIVE]];
  const jobs = rows.map(([, source, , { lang = 'js' } = {}]) => [withImport(source), `input.${lang}`]);
  const project = createProject({
    'names.json': '["title", "Zebra", "ärger"]',
    'jobs.json': JSON.stringify(jobs),
    'run.js': `
      const { ADAPTERS } = require(${JSON.stringify(`${ROOT}/__tests__/support/engine`)});
      for (const [source, name] of require('./jobs.json')) {
        for (const expand of [ADAPTERS.text, ADAPTERS.macro]) console.log(expand(source, { filename: __dirname + '/' + name }));
      }`,
  });
  const { stdout, stderr, status } = project.node(['run.js'], env);
  expect({ status, stderr: linesOf(stderr) }).toEqual({ status: 0, stderr: EARNED });
  return stdout;
}

test('the same input gives the same bytes in another folder, locale and time zone', () => {
  const first = bytesIn({ LC_ALL: 'en_US.UTF-8', TZ: 'UTC' });
  expect(first).toContain('export const TITLE');
  expect(bytesIn({ LC_ALL: 'tr_TR.UTF-8', TZ: 'Pacific/Kiritimati' })).toBe(first);
});
