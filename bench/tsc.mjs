// Times `idents tsc --noEmit` on 1,000 files of which 20 use macros, against the same tsc on the same
// project written by hand.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { median, printHeader, printRow, ratio } from './measure.mjs';
import { BY_HAND, createProject, FILES, IDENTS, MACRO_FILES, WITH_MACROS } from './thousand-files.mjs';
import { folderOfTool } from './tools.mjs';

/** By compiler. A busy moment of the machine outlasts several runs of the fast one. */
const RUNS = { typescript5: 9, typescript: 9, typescript70: 15, typescript7: 45 };

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-bench-'));
const MIRRORS = path.join(scratch, 'mirrors');

function secondsOf(cwd, ...args) {
  fs.mkdirSync(MIRRORS, { recursive: true });
  const env = { ...process.env, TMPDIR: MIRRORS };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', env });
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${stdout}${stderr}`);
  return (performance.now() - start) / 1000;
}

function measure(compiler) {
  const byHand = createProject(path.join(scratch, compiler, 'by-hand'), BY_HAND, compiler);
  const withMacros = createProject(path.join(scratch, compiler, 'with-macros'), WITH_MACROS, compiler);
  // They take turns, so that a busy moment of the machine slows them all.
  const runs = Array.from({ length: RUNS[compiler] }, () => {
    fs.rmSync(path.join(withMacros, 'node_modules/.cache'), { recursive: true, force: true });
    fs.rmSync(MIRRORS, { recursive: true, force: true });
    return [
      secondsOf(byHand, 'node_modules/typescript/bin/tsc', '--noEmit'),
      secondsOf(withMacros, IDENTS, 'tsc', '--noEmit'),
      secondsOf(withMacros, IDENTS, 'tsc', '--noEmit'),
    ];
  });
  return runs[0].map((_, column) => median(runs.map((run) => run[column])));
}

try {
  const caption = `\`--noEmit\` on ${FILES} files, ${MACRO_FILES} with macros`;
  printHeader(
    caption,
    'TypeScript',
    '`tsc`, by hand',
    '`idents tsc`, first run',
    'Ratio',
    'Later runs',
    'Ratio',
  );
  for (const compiler of Object.keys(RUNS)) {
    const { version } = JSON.parse(fs.readFileSync(path.join(folderOfTool(compiler), 'package.json')));
    const [stock, ...ours] = measure(compiler);
    const cell = (seconds) => `${seconds.toFixed(2)} s`;
    printRow(version, cell(stock), ...ours.flatMap((seconds) => [cell(seconds), ratio(seconds, stock)]));
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
