// Runs every benchmark, or those that are named: npm run bench -- expand cold
import { execFileSync } from 'node:child_process';
import os from 'node:os';

const ALL = [
  'expand',
  'small-call',
  'scale',
  'shared',
  'cold',
  'vite',
  'tsc',
  'exec',
  'modules',
  'editor',
  'case',
];
const named = process.argv.slice(2);
const unknown = named.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`There is no benchmark '${unknown}'. There are: ${ALL.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${os.cpus().length} × ${os.cpus()[0]?.model}`);
// Each has a process of its own, so that none inherits another's heap.
for (const name of named.length > 0 ? named : ALL) {
  const args = ['--max-old-space-size=8192', `${import.meta.dirname}/${name}.mjs`];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
}
