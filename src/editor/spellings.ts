// The ways to write a name between dollar signs.
import { toCase } from '../case/index.js';
import { caseNames } from '../case/names.js';
import type { Binding } from '../syntax/analysis.js';
import { isIdentifierName, isReserved } from '../syntax/names.js';
import { parsePattern, RADIXES } from '../engine/template/placeholders.js';
import type { Mention } from './outline.js';
import type { Change } from './spans.js';

export const MODIFIERS = [...caseNames, ...Object.keys(RADIXES), 'pad2'];

/** `field`, `Field` or `FIELD`. Where the shorthand would mean something else, as `X` does, it is `x_constant`. */
export function spell(name: string, spelling: NonNullable<Mention['spelling']>): string {
  if (spelling === 'plain') return name;
  const shorthand = toCase(name, spelling);
  return String(modifiersOf(shorthand, [name])) === spelling ? shorthand : `${name}_${spelling}`;
}

/** Gives nothing for a name that no placeholder can hold. */
export function renameMentions(mentions: readonly Mention[], name: string): Change[] | undefined {
  if (!isIdentifierName(name) || isReserved(name) || name.includes('$')) return undefined;
  return mentions.map(({ start, end, prefix = '', spelling = 'plain' }) => ({
    start,
    end,
    text: prefix + spell(name, spelling),
  }));
}

/** Gives nothing if the word is no placeholder for any of the names. */
export function modifiersOf(word: string, names: readonly string[]): readonly string[] | undefined {
  const bindings = names.map((name) => ({ name }) as Binding);
  return parsePattern(`$${word}$`, bindings).placeholders[0]?.modifiers;
}
