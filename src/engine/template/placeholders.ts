// Reading `$name_modifier$`. Writing the value is in pasting.ts.
import type * as t from '@babel/types';
import { toCase } from '../../case/index.js';
import { caseNames } from '../../case/names.js';
import { nearest } from '../../case/nearest.js';
import { replacing, type Fix, type SourceFile } from '../../support/errors.js';
import type { Binding } from '../../syntax/analysis.js';

export interface Placeholder {
  /** As written, between the dollar signs. */
  readonly word: string;
  readonly binding: Binding;
  readonly modifiers: readonly string[];
}

export interface Pattern {
  readonly parts: readonly (string | Placeholder)[];
  readonly placeholders: readonly Placeholder[];
  /** The first `$word$` that names nothing. It stays among the parts as text. */
  readonly unknown: string | undefined;
}

export const RADIXES: Readonly<Record<string, number>> = { hex: 16, oct: 8, bin: 2 };
const MODIFIERS: ReadonlySet<string> = new Set([...caseNames, ...Object.keys(RADIXES)]);
const PAD = /^pad\d{1,3}$/;

/** `names` are what a placeholder can name, the innermost first. */
export function parsePattern(text: string, names: readonly Binding[]): Pattern {
  const parts: (string | Placeholder)[] = [];
  const strays: { word: string; end: number }[] = [];
  // The closing sign is left unread, since it may open the next placeholder if this word names nothing.
  const words = /\$([\p{ID_Start}_]\p{ID_Continue}*)(?=\$)/gu;
  let done = 0;
  for (let match; (match = words.exec(text));) {
    const word = match[1] as string;
    const placeholder = resolveWord(word, names);
    if (!placeholder) {
      strays.push({ word, end: words.lastIndex });
      continue;
    }
    // In `$el_$name$`, the first sign is just a letter.
    if (strays.at(-1)?.end === match.index) strays.pop();
    if (match.index > done) parts.push(text.slice(done, match.index));
    parts.push(placeholder);
    done = ++words.lastIndex;
  }
  if (done < text.length) parts.push(text.slice(done));
  const placeholders = parts.filter((part) => typeof part !== 'string');
  return { parts, placeholders, unknown: strays[0]?.word };
}

interface Spelling {
  readonly text: string;
  readonly binding: Binding;
  readonly modifiers: readonly string[];
}

/** The ways to write each name. Every exact name comes before any shorthand, and so wins over it. */
function spellingsOf(names: readonly Binding[]): Spelling[] {
  const shorthands = names.flatMap((binding) => {
    const { name } = binding;
    const pascal = [toCase(name, 'capitalize'), toCase(name, 'pascal')];
    const constant = [name.toUpperCase(), toCase(name, 'constant')];
    return [
      ...pascal.map((text) => ({ text, binding, modifiers: ['pascal'] })),
      ...constant.map((text) => ({ text, binding, modifiers: ['constant'] })),
    ];
  });
  return [...names.map((binding) => ({ text: binding.name, binding, modifiers: [] })), ...shorthands];
}

/** The spellings that the word starts with, the longest first. */
function headsOf(word: string, names: readonly Binding[]): Spelling[] {
  return spellingsOf(names)
    .filter(({ text }) => word === text || word.startsWith(`${text}_`))
    .sort((a, b) => b.text.length - a.text.length);
}

function resolveWord(word: string, names: readonly Binding[]): Placeholder | undefined {
  const exact = names.find(({ name }) => name === word);
  if (exact) return { word, binding: exact, modifiers: [] };
  for (const { text, binding, modifiers } of headsOf(word, names)) {
    const rest = modifiersOf(word.slice(text.length));
    if (rest.every(isModifier)) return { word, binding, modifiers: [...modifiers, ...rest] };
  }
  return undefined;
}

function isModifier(name: string): boolean {
  return MODIFIERS.has(name) || PAD.test(name);
}

/** Splits `_a_b`. A case name with an underscore in it, such as `lower_camel`, stays whole. */
function modifiersOf(tail: string): string[] {
  const pieces = tail.split('_').slice(1);
  const modifiers: string[] = [];
  while (pieces.length > 0) {
    const isPair = MODIFIERS.has(pieces.slice(0, 2).join('_'));
    modifiers.push(pieces.splice(0, isPair ? 2 : 1).join('_'));
  }
  return modifiers;
}

/** `$row.help$`, which only a comment can have. */
export const PATH_IN_COMMENT = /\$([\p{ID_Start}_]\p{ID_Continue}*)((?:\.\p{ID_Continue}+)+)\$/gu;

/** What is wrong with a `$word$` that names nothing, and what was probably meant. */
export interface UnknownWord {
  readonly word: string;
  readonly reason: string;
  readonly meant?: string;
}

export function fixOfWord(file: SourceFile, node: t.Node, { word, meant }: UnknownWord): Fix | undefined {
  const start = file.text.indexOf(`$${word}$`, node.start ?? Infinity) + 1;
  return meant && start > 0
    ? replacing({ loc: node.loc, start, end: start + word.length }, meant)
    : undefined;
}

export function explainUnknown(word: string, names: readonly Binding[]): UnknownWord {
  const [head] = headsOf(word, names);
  if (head) {
    const modifiers = modifiersOf(word.slice(head.text.length));
    const mend = (name: string): string =>
      isModifier(name) ? name : (nearest(name, [...MODIFIERS, 'pad2']) as string);
    const wrong = modifiers.find((name) => !isModifier(name));
    const meant = [head.text, ...modifiers.map(mend)].join('_');
    const reason = `\`$${word}$\` has the unknown modifier \`${wrong}\`. Did you mean \`$${meant}$\`? Plain text goes after the closing \`$\`.`;
    return { word, reason, meant };
  }
  if (names.length === 0) {
    const reason =
      `\`$${word}$\` names nothing: no template parameter is in reach. ` +
      `Let the name's value be the macro call itself, as in \`const $${word}$ = each(list, (${word}) => …)\`.`;
    return { word, reason };
  }
  const pieces = word.split('_');
  const end = pieces.findLastIndex((piece, index) => index === 0 || !isModifier(piece)) + 1;
  const name = pieces.slice(0, end).join('_');
  const style = (text: string): string => `${/^\p{Lu}/u.test(text)} ${/\p{Ll}/u.test(text)}`;
  const spellings = spellingsOf(names).map(({ text }) => text);
  const alike = spellings.filter((text) => style(text) === style(name));
  const meant = [nearest(name, [...alike, ...spellings]), ...pieces.slice(end)].join('_');
  return {
    word,
    meant,
    reason: `\`$${word}$\` names no parameter or constant of a template. Did you mean \`$${meant}$\`?`,
  };
}
