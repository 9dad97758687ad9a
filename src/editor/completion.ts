// What to offer after a `$`. The source is being typed, and so is often malformed.
import type { SourceFile } from '../support/errors.js';
import { Outline } from './outline.js';
import type { Span } from './spans.js';
import { MODIFIERS, modifiersOf, spell } from './spellings.js';

export interface PlaceholderOffers {
  /** What an offer replaces: from the opening `$` to the cursor, or to the closing one if that is there. */
  readonly span: Span;
  readonly offers: readonly string[];
}

const BRACKETS = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(['"])(?:\\.|(?!\1).)*\1|`(?:\\.|[^`\\])*`|[()[\]{};\n]/g;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
const MAX_CUTS = 12;

export function placeholderOffers(file: SourceFile, offset: number): PlaceholderOffers | undefined {
  const { text } = file;
  const word = /[\p{ID_Continue}$]*$/u.exec(text.slice(Math.max(0, offset - 200), offset))?.[0] ?? '';
  if (!word.includes('$')) return undefined;
  const names = namesNear(file, offset - word.length, offset);
  const typed = openPlaceholder(word, names);
  if (typed === undefined || names.length === 0) return undefined;

  const spellings = names.flatMap((name) =>
    (['plain', 'pascal', 'constant'] as const).map((how) => spell(name, how)),
  );
  // `field_lower_` may go on as `field_lower` and a modifier, or as `field` and `lower_camel`.
  const heads = [...typed.matchAll(/_/g)].map(({ index }) => typed.slice(0, index));
  const modified = heads
    .filter((head) => modifiersOf(head, names))
    .flatMap((head) => MODIFIERS.map((modifier) => `${head}_${modifier}`))
    .filter((each) => each.startsWith(typed.slice(0, typed.lastIndexOf('_') + 1)));
  const rest = /^\p{ID_Continue}*\$/u.exec(text.slice(offset, offset + 200))?.[0] ?? '';
  const isClosed = rest !== '' && modifiersOf(typed + rest.slice(0, -1), names) !== undefined;
  return {
    span: { start: offset - typed.length - 1, end: offset + (isClosed || rest === '$' ? rest.length : 0) },
    offers: [...new Set([...modified, ...spellings])].map((each) => `$${each}$`),
  };
}

/** Whether the name looks like `total_1`, which hygiene makes for one copy of a template, and no user can write. */
export function isForHygiene(name: string): boolean {
  return /[^\p{Lu}\d_]_\d+$/u.test(name);
}

/** What follows the last `$` of a word, unless that one closes a placeholder. */
function openPlaceholder(word: string, names: readonly string[]): string | undefined {
  let isOpen = false;
  const parts = word.split('$');
  for (const part of parts.slice(0, -1)) isOpen = !(isOpen && modifiersOf(part, names));
  return isOpen ? parts.at(-1) : undefined;
}

/** The names in reach of the word between the offsets, from the first repair of the source that is well-formed. */
function namesNear({ path, text }: SourceFile, start: number, end: number): string[] {
  const rest = /^[\p{ID_Continue}$]*/u.exec(text.slice(end))?.[0].length ?? 0;
  const [before, after] = [text.slice(0, start), text.slice(end + rest)];
  const word = '_'.repeat(end + rest - start);
  const whole = Outline.of({ path, text: before + word + after });
  if (whole) return whole.namesAt(start);
  for (const [cut, closers] of cutsOf(before)) {
    const outline = Outline.of({ path, text: `${before.slice(0, cut)}\n${closers}` });
    if (outline) return outline.namesAt(cut);
    // `(x) => (` needs something inside.
    const filled = Outline.of({ path, text: `${before.slice(0, cut)}\n_${closers}` });
    if (filled) return filled.namesAt(cut + 1);
  }
  return [];
}

/** The places where the text might end, the last first, each with the brackets that would then close it. */
function cutsOf(text: string): [number, string][] {
  const cuts: [number, string][] = [];
  let closers = '';
  for (const { 0: token, index } of text.matchAll(BRACKETS)) {
    if (token.length > 1) continue;
    if (token in CLOSERS) closers = CLOSERS[token] + closers;
    else if (token === closers[0]) closers = closers.slice(1);
    cuts.push([index + 1, closers]);
  }
  return [...cuts.slice(-MAX_CUTS), [text.length, closers] as [number, string]].reverse();
}
