// Doc comments from parts. Placeholders do for plain values, and `doc` for anything computed.
import { doc, each } from 'idents.macro';

const UNITS = [
  { unit: 'minute', seconds: 60 },
  { unit: 'hour', seconds: 3600 },
];

each.export(UNITS, ({ unit, seconds }) => {
  /** The length of one $unit$, in seconds. */
  const $UNIT$ = seconds;

  doc('Converts ', unit, 's to milliseconds: one is ', seconds * 1000, ' ms.');
  function from$Unit$s(count: number): number {
    return count * $UNIT$ * 1000;
  }
});

console.log(`An hour is ${HOUR} s, and two minutes are ${fromMinutes(2)} ms`);
