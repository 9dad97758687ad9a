// How time and peak memory grow, each run in a fresh process.
import { compileFresh } from './fresh.mjs';
import { interleave, median, printHeader, printRow, ratio } from './measure.mjs';
import { kinds, repeatedKinds } from './workloads.mjs';

const ROUNDS = 3;
const OURS = ['macro', 'bundler'];

function measure(jobs) {
  return interleave(
    jobs.map((job) => () => compileFresh(...job)),
    ROUNDS,
  ).map((runs) => ({
    ms: median(runs.map(({ ms }) => ms)),
    peakMb: median(runs.map(({ peakMb }) => peakMb)),
  }));
}

printHeader(
  'From 10,000 to 100,000 declarations: the factor in time, and in peak memory',
  'Declarations',
  'Our macro',
  'Our bundler transform',
);
for (const kind of kinds) {
  for (const [label, perCall] of [
    ['one call', (size) => size],
    ['calls of ten', () => 10],
  ]) {
    const cells = OURS.map((side) => {
      const [small, large] = measure([10_000, 100_000].map((size) => [side, kind, size, perCall(size)]));
      return `${(large.ms / small.ms).toFixed(1)}×, ${(large.peakMb / small.peakMb).toFixed(1)}×`;
    });
    printRow(`${kind}, in ${label}`, ...cells);
  }
}

printHeader(
  'From 1,000 to 10,000 copies by a repeating variable: both times, and the factor',
  'Copies',
  'Our macro',
  'Our bundler transform',
);
for (const kind of repeatedKinds) {
  const cells = OURS.map((side) => {
    const [small, large] = measure([1_000, 10_000].map((size) => [side, kind, size]));
    return `${small.ms.toFixed(0)} ms, ${large.ms.toFixed(0)} ms (${(large.ms / small.ms).toFixed(1)}×)`;
  });
  printRow(kind, ...cells);
}

printHeader(
  'Peak memory, and in brackets as a share of the first',
  'Declarations',
  'By hand, in Babel',
  'Our macro',
  'Our bundler transform',
);
for (const kind of kinds) {
  const [written, ...ours] = measure(['written', ...OURS].map((side) => [side, kind, 10_000]));
  const cells = ours.map(({ peakMb }) => `${peakMb.toFixed(0)} MB (${ratio(peakMb, written.peakMb)})`);
  printRow(`10,000 ${kind}`, `${written.peakMb.toFixed(0)} MB`, ...cells);
}
