// The bundler transform of a large file with one small call, against parsing it. This has a process of its own: after
// the work of expand.mjs, parsing takes twice as long, which would flatter the ratio.
import { parse } from '@babel/parser';
import { printHeader, printRow, race, ratio } from './measure.mjs';
import { sides } from './sides.mjs';
import { sourcesOf } from './workloads.mjs';

const ordinary = (n) => `export function total${n}(rows, rate) {
  const kept = rows.filter((row) => row.price > ${n} && !row.hidden);
  return { count: kept.length, sum: kept.reduce((sum, row) => sum + row.price * rate, 0) };
}
`;
let large = sourcesOf('constants', 8).ours;
for (let n = 0; large.length < 100_000; n++) large += ordinary(n);

const [small, parsed] = race(
  [() => sides.bundler({ ours: large }), () => parse(large, { sourceType: 'module' })],
  201,
);
printHeader('One small call in 100 kB', 'Parsing it', 'Our bundler transform');
printRow(`${parsed.toFixed(0)} ms`, `${small.toFixed(0)} ms (${ratio(small, parsed)})`);
