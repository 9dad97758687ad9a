// One named function for each case, so that a failure's stack trace says which case it was.
import { each } from 'idents.macro';

const add = (a: number, b: number): number => a + b;

const CASES = [
  { name: 'positive', a: 1, b: 2, sum: 3 },
  { name: 'negative', a: -1, b: -2, sum: -3 },
  { name: 'zero', a: 7, b: 0, sum: 7 },
];

each(CASES, ({ name, a, b, sum }) => {
  function shouldAdd_$name$(): void {
    if (add(a, b) !== sum) throw new Error(`${a} + ${b} should be ${sum}`);
  }

  shouldAdd_$name$();
  console.log(`ok ${shouldAdd_$name$.name}`);
});
