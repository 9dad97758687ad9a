// Makes a quick fix of a "Did you mean …?" that has none: those of the case library reach the engine as mere text.
import { nearest } from '../case/nearest.js';
import type { Change, Span } from './spans.js';

const QUOTED = /`([^`\n]+)`|'([^'\n]+)'/g;

const quotedIn = (text: string): string[] => [...text.matchAll(QUOTED)].map(([, a, b]) => (a ?? b) as string);

/** For "There is no `nmae`. Did you mean `name`?", if the span of the error has `nmae`, and has it once. */
export function suggestedFix(reason: string, source: string, span: Span): Change | undefined {
  const [complaint = '', remedy = ''] = reason.split(' Did you mean ');
  const [text] = quotedIn(remedy);
  const wrong = text && nearest(text, quotedIn(complaint));
  if (!wrong) return undefined;
  const [before = '', ...after] = source.slice(span.start, span.end).split(wrong);
  if (after.length !== 1) return undefined;
  if (/[\w$]$/.test(before) || /^[\w$]/.test(after.join(''))) return undefined;
  const start = span.start + before.length;
  return { start, end: start + wrong.length, text };
}
