import type * as t from '@babel/types';
import { replacing, type Fix } from '../../../support/errors.js';
import { describe } from '../../evaluate/data.js';
import type { HelperMacro } from '../macro.js';

const isLetter = (value: unknown): value is string => typeof value === 'string' && /^\p{L}$/u.test(value);

export const range: HelperMacro = {
  kind: 'helper',
  usage: "range(1, 8)`, `range('A', 'H')` or `range(8, 1, -1)",
  arguments: [2, 3],
  evaluate([from, to, step = 1], context) {
    const { limits } = context;
    const ofLetters = isLetter(from);
    if (!ofLetters && !Number.isSafeInteger(from))
      throw context.mismatch(context.node(0), from, 'an integer or a single letter');
    if (ofLetters ? !isLetter(to) : !Number.isSafeInteger(to)) {
      throw context.mismatch(
        context.node(1),
        to,
        `${ofLetters ? 'a single letter' : 'an integer'} at both ends`,
      );
    }
    if (typeof step !== 'number' || !Number.isSafeInteger(step) || step === 0) {
      throw context.mismatch(context.node(2), step, 'an integer other than 0 as its step');
    }
    const [first, last] = [from, to].map((end) => (isLetter(end) ? end.codePointAt(0) : end)) as [
      number,
      number,
    ];
    const ends = `${describe(from)}, ${describe(to)}`;
    const isUpper = (letter: unknown): boolean => /\p{Lu}/u.test(String(letter));
    if (ofLetters && isUpper(from) !== isUpper(to)) {
      throw context.error(
        context.call.node,
        `range(${ends}) mixes capital and small letters. Take both ends from one case.`,
      );
    }
    // One short is the empty range, so that `range(0, list.length - 1)` holds for an empty list.
    const distance = (last - first) * Math.sign(step);
    if (distance < -1) {
      const direction = step > 0 ? 'down' : 'up';
      throw context.error(
        context.call.node,
        `This range goes ${direction}, against its step. To count ${direction}, write \`range(${ends}, ${-step})\`.`,
        stepFix(context.call.args, -step),
      );
    }
    const length = distance < 0 ? 0 : Math.floor(distance / Math.abs(step)) + 1;
    if (length > limits.maxExpansions) {
      throw context.error(
        context.call.node,
        `This range has ${length} items, more than \`maxExpansions\` (${limits.maxExpansions}). Make it shorter, or raise that option.`,
      );
    }
    const numbers = Array.from({ length }, (_, index) => first + index * step);
    if (!ofLetters) return context.array(numbers);
    const letters = numbers.map((point) => String.fromCodePoint(point));
    const stray = letters.find((letter) => !isLetter(letter));
    if (stray === undefined) return context.array(letters);
    throw context.error(
      context.call.node,
      `range(${ends}) passes ${describe(stray)}, which is no letter. Take both ends from one alphabet.`,
    );
  },
};

function stepFix([, to, written]: readonly t.Node[], step: number): Fix | undefined {
  if (written) return replacing(written, String(step));
  return to && !to.extra?.parenthesized ? replacing({ ...to, start: to.end }, `, ${step}`) : undefined;
}
