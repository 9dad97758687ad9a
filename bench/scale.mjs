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

/** The factors in time and in peak memory, for each of our sides. */
function growth(kind, sizes, perCall = (size) => size) {
  return OURS.map((side) => {
    const [small, large] = measure(sizes.map((size) => [side, kind, size, perCall(size)]));
    return `${(large.ms / small.ms).toFixed(1)}×, ${(large.peakMb / small.peakMb).toFixed(1)}×`;
  });
}

printHeader(
  'Ten times as many: the factor in time, and in peak memory',
  'From 10,000',
  'Our macro',
  'Our bundler transform',
);
for (const kind of kinds) {
  printRow(`${kind}, in one call`, ...growth(kind, [10_000, 100_000]));
  printRow(`${kind}, in calls of ten`, ...growth(kind, [10_000, 100_000], () => 10));
}
printHeader('The same, by a repeating variable', 'From 1,000', 'Our macro', 'Our bundler transform');
for (const kind of repeatedKinds) printRow(kind, ...growth(kind, [1_000, 10_000]));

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
