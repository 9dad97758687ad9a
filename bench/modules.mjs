// Times `idents sync` on a folder of SVG files, against a plain generator script that writes the same modules.
import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { interleave, median, printHeader, printRow, ratio } from './measure.mjs';

/** By the number of icons. */
const RUNS = new Map([
  [2_500, 9],
  [25_000, 3],
]);

const IDENTS = path.resolve(import.meta.dirname, '../dist/src/cli/index.js');

const TEMPLATE = `import { each, files } from 'idents.macro';
import { createIcon } from '../create-icon.js';

const { name, text } = each(files('../../svg/*.svg'));
const shapes = text.replace(/<\\/?svg[^>]*>/g, '').trim();

/** The $name$ icon. */
const $Name$ = createIcon(name, shapes);
export default $Name$;
`;

const SCRIPT = `const fs = require('node:fs');
for (const file of fs.readdirSync('svg')) {
  const name = file.slice(0, -4);
  const Name = name.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase());
  const shapes = fs.readFileSync('svg/' + file, 'utf8').replace(/<\\/?svg[^>]*>/g, '').trim();
  fs.writeFileSync('src/icons/' + name + '.ts', \`import { createIcon } from '../create-icon.js';

/** The \${name} icon. */
const \${Name} = createIcon('\${name}', '\${shapes}');
export default \${Name};
\`);
}
`;

const USAGE = `process.on('exit', () => console.error((process.cpuUsage().user + process.cpuUsage().system) / 1000));`;

const svgOf = (
  index,
) => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="currentColor">
  <path d="M${index % 24} 3l9 4.5v9l-9 4.5l-9 -4.5v-9z" /><path d="M12 12l${index % 9} -4.5" /><circle cx="12" cy="12" r="${index % 7}" />
</svg>
`;

function createProject(folder, count, files) {
  for (const name of ['svg', 'node_modules']) fs.mkdirSync(path.join(folder, name), { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  fs.writeFileSync(path.join(folder, 'usage.cjs'), USAGE);
  for (let index = 0; index < count; index++)
    fs.writeFileSync(path.join(folder, `svg/icon-n${index}.svg`), svgOf(index));
  const reset = () => {
    for (const name of ['src', 'node_modules/.cache'])
      fs.rmSync(path.join(folder, name), { recursive: true, force: true });
    fs.mkdirSync(path.join(folder, 'src/icons'), { recursive: true });
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  };
  return { folder, reset };
}

/** The time on the clock, and that of the processors in all threads, in milliseconds. */
function timesOf({ folder: cwd }, args) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['-r', './usage.cjs', ...args], {
    cwd,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${stderr}`);
  return [performance.now() - start, Number(stderr)];
}

/** A run in a project that has no modules, and then one with nothing changed. */
const twice = (project, args) => () => {
  project.reset();
  return [timesOf(project, args), timesOf(project, args)];
};

/** Ours also have a first line and a source map. */
const codeOf = ({ folder }) =>
  fs.readFileSync(path.join(folder, 'src/icons/icon-n7.ts'), 'utf8').replace(/^\/\/.*\n|^\n/gm, '');

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-bench-'));
try {
  printHeader(
    'One module for each SVG file',
    'Icons',
    'Run',
    'Time',
    'A generator script',
    '`idents sync`',
    'Ratio',
  );
  for (const [count, runs] of RUNS) {
    const plain = createProject(path.join(scratch, `plain-${count}`), count, { 'generate.cjs': SCRIPT });
    const ours = createProject(path.join(scratch, `ours-${count}`), count, {
      'src/icons/$name$.ts': TEMPLATE,
    });
    const sides = interleave([twice(plain, ['generate.cjs']), twice(ours, [IDENTS, 'sync'])], runs);
    assert.equal(codeOf(ours), codeOf(plain));
    for (const [index, name] of ['the first', 'with nothing changed'].entries()) {
      for (const [column, kind] of ['clock', 'processor'].entries()) {
        const times = sides.map((side) => median(side.map((run) => run[index][column])));
        const cells = times.map((time) => `${time.toFixed(0)} ms`);
        printRow(count.toLocaleString('en'), name, kind, ...cells, ratio(times[1], times[0]));
      }
    }
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
