// What the benchmarks share: interleaved runs, medians, and Markdown tables.

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs each task `rounds` times, and returns each one's results. The order turns, so that none always goes first. */
export function interleave(tasks, rounds) {
  const results = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (let step = 0; step < tasks.length; step++) {
      const index = (round + step) % tasks.length;
      results[index].push(tasks[index]());
    }
  }
  return results;
}

export function time(task) {
  const start = performance.now();
  task();
  return performance.now() - start;
}

/** The median time of each task, in milliseconds. */
export function race(tasks, rounds) {
  return interleave(
    tasks.map((task) => () => time(task)),
    rounds,
  ).map(median);
}

export const ratio = (a, b) => (a / b).toFixed(2);

export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHeader(caption, ...columns) {
  console.log(`\n${caption}\n`);
  printRow(...columns);
  printRow(...columns.map(() => '---'));
}
