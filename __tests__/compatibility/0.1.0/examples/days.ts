// Twenty-five numbered functions, and a table that dispatches to them.
import { each, range } from 'idents.macro';

each.export(range(1, 25), (n) => {
  function day$n_pad2$(input: string): string {
    return `day ${n} read ${input.length} characters`;
  }
});

const solvers: ((input: string) => string)[] = each(range(1, 25), (n) => day$n_pad2$);

function solve(day: number, input: string): string {
  return solvers[day - 1]?.(input) ?? `there is no day ${day}`;
}

console.log(day01('abc'));
console.log(solve(25, 'abcde'));
console.log(solve(26, ''));
