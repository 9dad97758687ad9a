// Turns the markup between two scripts into one function, so that the engine sees what it does with their names.
import { LINE_BREAK } from '../../support/lines.js';
import { parseFile } from '../../syntax/parse.js';
import type { Close, MarkupPart } from './parts.js';

interface MarkupCode {
  /** Has as many lines as the markup, and each use on its own line where that is possible. */
  readonly code: string;
  /** The uses that we could not read. */
  readonly unread: readonly MarkupPart[];
}

export function parses(text: string, language: string): boolean {
  try {
    parseFile({ path: undefined, text }, language);
    return true;
  } catch {
    return false;
  }
}

export function countBreaks(text: string): number {
  return text.match(LINE_BREAK)?.length ?? 0;
}

/** Lines count from 1. */
export function lineAt(text: string, offset: number): number {
  return countBreaks(text.slice(0, offset)) + 1;
}

/** `markup` starts at `offset` in the file. */
export function markupCode(
  markup: string,
  offset: number,
  parts: readonly (MarkupPart | Close)[],
  language: string,
): MarkupCode {
  const unread: MarkupPart[] = [];
  const closers: string[] = [];
  let code = '';
  let position = 0;
  /** By how many lines the code is behind the markup. */
  let behind = 0;
  for (const part of parts) {
    if (part.kind === 'close') {
      code += closers.pop();
      continue;
    }
    const isRead = parses(`async () => { ${part.code}${part.closer} }`, language);
    if (part.closer) closers.push(isRead ? part.closer : '');
    if (!isRead) {
      unread.push(part);
      continue;
    }
    const start = Math.max(position, part.start - offset);
    behind += countBreaks(markup.slice(position, start));
    position = start;
    code += '\n'.repeat(Math.max(behind, 0)) + part.code;
    behind = Math.min(behind, 0) - countBreaks(part.code);
  }
  return { code: code + '\n'.repeat(Math.max(behind + countBreaks(markup.slice(position)), 0)), unread };
}
