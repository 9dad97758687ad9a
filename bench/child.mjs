// One compilation in a fresh process. Prints its time and the peak memory of the process, as JSON.
import { time } from './measure.mjs';
import { sides } from './sides.mjs';
import { chess, sourcesOf } from './workloads.mjs';

const [side, kind, size, perCall = size] = process.argv.slice(2);
if (kind === 'chess') {
  sides[side](chess);
  console.log('{}');
} else {
  sides[side](sourcesOf(kind, 1)); // Loading is no part of how the time grows.
  const sources = sourcesOf(kind, Number(size), Number(perCall));
  const ms = time(() => sides[side](sources));
  console.log(JSON.stringify({ ms, peakMb: process.resourceUsage().maxRSS / 1024 }));
}
