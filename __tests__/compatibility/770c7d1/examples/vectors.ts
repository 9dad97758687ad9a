// Vectors of two, three and four numbers, whose arithmetic has no loops.
import { each, fold, range } from 'idents.macro';

const n = each(range(2, 4));
const axes = ['x', 'y', 'z', 'w'].slice(0, n);
const axis = each(axes);

export interface Vec$n$ {
  $axis$: number;
}

export function vec$n$($axis$: number): Vec$n$ {
  return { $axis$ };
}

export function add$n$(a: Vec$n$, b: Vec$n$): Vec$n$ {
  return { $axis$: a.$axis$ + b.$axis$ };
}

export function dot$n$(a: Vec$n$, b: Vec$n$): number {
  return fold(
    '+',
    each(axes, (key) => a.$key$ * b.$key$),
  );
}

console.log(JSON.stringify(add2(vec2(1, 2), vec2(10, 20))));
console.log(dot3(vec3(1, 2, 3), vec3(4, 5, 6)), dot4(vec4(1, 1, 1, 1), vec4(1, 2, 3, 4)));
