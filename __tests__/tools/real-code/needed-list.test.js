// To use an exported list, the build follows it through the whole file. That must end, and find no change where there
// is none. The command does it here, because a child process can be stopped.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, createProject } = require('../../support/project');

const COMMAND = path.join(ROOT, require('../../../package.json').bin.idents);

const FAMILY = `
  import { each } from 'idents.macro';
  export const PIECES = [{ piece: 'rook' }, { piece: 'pawn' }];
  console.log(PIECES);
  each.export(PIECES, ({ piece }) => { const $PIECE$ = piece; });`;

function expandBeside(file, more = '') {
  const library = fs.readFileSync(path.join(__dirname, 'node_modules', file), 'utf8');
  return createProject({ 'main.js': library + FAMILY + more }).node([COMMAND, 'expand', 'main.js']);
}

describe.each(['semver/semver.js', 'postcss/lib/container.js', 'acorn/dist/acorn.mjs'])('in %s', (file) => {
  test('a list that nothing changes is used', () => {
    const { stdout, stderr } = expandBeside(file);
    expect(stderr).toBe('');
    expect(stdout).toMatch(/export const ROOK = 'rook';\s+export const PAWN = 'pawn';/);
  });

  test('a list that a function changes is refused', () => {
    const { status, stderr } = expandBeside(file, '((list) => list.pop())(PIECES);');
    expect(stderr).toMatch(/`PIECES` is mutated on line \d+/);
    expect(status).toBe(1);
  });
});
