import { each, fold } from 'idents.macro';
export function scale(a, factor) {
  each([0, 1], (i) => {
    a[i] *= factor;
  });
}

export function dot(a, b) {
  return fold(
    '+',
    each([0, 1], (i) => a[i] * b[i]),
  );
}
