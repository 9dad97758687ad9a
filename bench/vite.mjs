// What the plugin costs a Vite build that has no macros in it. Each run is a whole process.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { interleave, median, printHeader, printRow, ratio, time } from './measure.mjs';

const FILES = 1_000;
// The difference is small beside the noise of starting a process.
const ROUNDS = 101;
const root = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-bench-'));
const write = (name, text) => fs.writeFileSync(path.join(root, name), text);

const names = Array.from({ length: FILES }, (_, index) => `module${index}`);
for (const [index, name] of names.entries()) {
  write(
    `${name}.ts`,
    `export function ${name}(list: number[]): number[] {\n  return list.map((n) => n * ${index});\n}\n`,
  );
}
write(
  'main.ts',
  `${names.map((name) => `import { ${name} } from './${name}';`).join('\n')}\nconsole.log(${names});\n`,
);
write(
  'build.mjs',
  `import { build } from ${JSON.stringify(import.meta.resolve('vite'))};
const outDir = process.argv[2];
const plugins = outDir === 'with' ? [(await import(${JSON.stringify(import.meta.resolve('idents.macro/vite'))})).default()] : [];
const start = performance.now();
await build({ plugins, logLevel: 'error', build: { outDir, sourcemap: true, rollupOptions: { input: 'main.ts' } } });
console.log(performance.now() - start);`,
);

try {
  const build = (outDir) => () => {
    let alone;
    const whole = time(
      () => (alone = Number(execFileSync(process.execPath, ['build.mjs', outDir], { cwd: root }))),
    );
    return [alone, whole];
  };
  const runs = interleave([build('without'), build('with')], ROUNDS);
  // The names of the assets hold a hash of their contents.
  assert.deepEqual(...['with', 'without'].map((outDir) => fs.readdirSync(path.join(root, outDir, 'assets'))));
  printHeader('A Vite build of 1,000 files without macros', 'Time of', 'Without our plugin', 'With it');
  for (const [column, label] of ['The build', 'The whole process, which also loads the plugin'].entries()) {
    const [without, withPlugin] = runs.map((times) => median(times.map((run) => run[column])));
    printRow(
      label,
      `${without.toFixed(0)} ms`,
      `${withPlugin.toFixed(0)} ms (${ratio(withPlugin, without)})`,
    );
  }
} finally {
  fs.rmSync(root, { recursive: true });
}
