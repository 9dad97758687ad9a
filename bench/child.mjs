// One compilation in a fresh process. Prints its time and the memory that it added, as JSON.
import { sides } from './sides.mjs';
import { chess, sourcesOf } from './workloads.mjs';

const [side, kind, size, perCall = size] = process.argv.slice(2);
const sources = kind === 'chess' ? chess : sourcesOf(kind, Number(size), Number(perCall));
const start = performance.now();
sides[side](sources);
console.log(JSON.stringify({ ms: performance.now() - start, peakMb: process.resourceUsage().maxRSS / 1024 }));
