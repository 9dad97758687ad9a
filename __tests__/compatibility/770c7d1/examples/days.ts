// Twenty-five numbered modules, each with a real import, and a `switch` that dispatches to them.
import { each, range } from 'idents.macro';
import * as day$n_pad2$ from './days/day$n_pad2$.ts';

const n = each(range(1, 25));

function solve(day: number, input: string): string {
  switch (day) {
    case n:
      return day$n_pad2$.solve(input);
    default:
      return `there is no day ${day}`;
  }
}

console.log(day01.solve('abc'));
console.log(solve(25, 'abcde'));
console.log(solve(26, ''));
