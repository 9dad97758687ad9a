// The processor time that `idents exec` adds to a command, on 1,000 files of which 20 use macros.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { median, printHeader, printRow } from './measure.mjs';
import { createProject, FILES, IDENTS, MACRO_FILES, WITH_MACROS } from './thousand-files.mjs';

const RUNS = 9;

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-bench-'));
const mirrors = path.join(scratch, 'mirrors');
const project = createProject(path.join(scratch, 'project'), WITH_MACROS, 'typescript');

/** The second line of the shell's `times` has the user and system time of its children. */
function secondsOfRun() {
  const args = ['-c', '"$@" && times', 'sh', process.execPath, IDENTS, 'exec', 'true'];
  const printed = execFileSync('sh', args, {
    cwd: project,
    encoding: 'utf8',
    env: { ...process.env, TMPDIR: mirrors },
  });
  const times = [...printed.split('\n')[1].matchAll(/(\d+)m([\d.]+)s/g)];
  return times.reduce((sum, [, minutes, seconds]) => sum + 60 * minutes + Number(seconds), 0);
}

try {
  const runs = Array.from({ length: RUNS }, (_, round) => {
    fs.rmSync(mirrors, { recursive: true, force: true });
    fs.mkdirSync(mirrors);
    const unchanged = [secondsOfRun(), secondsOfRun()];
    fs.appendFileSync(path.join(project, 'family0.ts'), `// ${round}\n`);
    return [...unchanged, secondsOfRun()];
  });
  const columns = ['First run', 'A later run', 'After an edit of a template'];
  printHeader(`\`idents exec true\` on ${FILES} files, ${MACRO_FILES} with macros`, ...columns);
  printRow(...columns.map((_, column) => `${median(runs.map((run) => run[column])).toFixed(2)} s`));
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
