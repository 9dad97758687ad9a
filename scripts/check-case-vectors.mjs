// Compares idents.macro/case with what the Rust crates gave: node scripts/check-case-vectors.mjs FOLDER
// Each line of a file there is a JSON object with an `input`, and its result under each case name.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toCase } from 'idents.macro/case';

const OPTIONS = {
  'heck.jsonl': undefined,
  'convert_case.jsonl': { rules: 'convert_case' },
  'paste.jsonl': undefined,
};
const MAX_SHOWN = 20;

const folder = process.argv[2];
if (!folder) {
  console.error('Usage: node scripts/check-case-vectors.mjs FOLDER');
  process.exit(2);
}

for (const [file, options] of Object.entries(OPTIONS)) {
  const lines = readFileSync(join(folder, file), 'utf8').split('\n').filter(Boolean);
  let checked = 0;
  let wrong = 0;
  for (const line of lines) {
    const { input, ...results } = JSON.parse(line);
    for (const [name, expected] of Object.entries(results)) {
      const actual = toCase(input, name, options);
      checked++;
      if (actual !== expected && wrong++ < MAX_SHOWN) {
        console.error(`${file}: ${JSON.stringify({ input, case: name, expected, actual })}`);
      }
    }
  }
  console.log(`${file}: ${checked - wrong} of ${checked} results agree, in ${lines.length} rows`);
  if (wrong > 0 || checked === 0) process.exitCode = 1;
}
