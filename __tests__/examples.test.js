const { execFileSync } = require('node:child_process');
const { readdirSync, readFileSync } = require('node:fs');
const { ROOT } = require('./support/project');

/** The lines that examples/run.js prints under the name of each file. */
const linesByFile = (output) =>
  Object.fromEntries(
    output
      .split('\n# ')
      .slice(1)
      .map((section) => section.trimEnd().split('\n'))
      .map(([file, ...lines]) => [file, lines]),
  );

const printed = linesByFile(
  execFileSync(process.execPath, ['examples/run.js'], { cwd: ROOT, encoding: 'utf8' }),
);
// scripts/check-package.sh expects the same of the packed package.
const expected = linesByFile(readFileSync(`${__dirname}/support/examples-output.txt`, 'utf8'));

test.each(Object.entries(expected))('%s prints what it should', (file, lines) => {
  expect(printed[file]).toEqual(lines);
});

test('every example is checked', () => {
  const files = readdirSync(`${ROOT}/examples`).filter((file) => /^[\w-]+\.ts$/.test(file));
  expect(files.sort()).toEqual(Object.keys(expected).sort());
});
