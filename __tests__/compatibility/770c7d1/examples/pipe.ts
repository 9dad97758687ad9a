// `pipe` with twenty overloads, in which each step takes what the step before it gives.
import { each, range } from 'idents.macro';

each(range(1, 20), (n) => {
  const i = each(range(1, n));
  const before = i - 1;
  function pipe<T0, T$i$>(value: T0, step$i$: (input: T$before$) => T$i$): T$n$;
});
export function pipe(value: unknown, ...steps: ((input: unknown) => unknown)[]): unknown {
  return steps.reduce((result, step) => step(result), value);
}

const longest: number = pipe(
  'write a family once',
  (text) => text.split(' '),
  (words) => words.map((word) => word.length),
  (lengths) => Math.max(...lengths),
);

console.log(`The longest word has ${longest} letters`);
