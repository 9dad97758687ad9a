/** As JavaScript, Babel and TypeScript count lines. */
export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

/** Lines count from 1. One that the text lacks is empty. */
export function lineOf(text: string, line: number): string {
  return text.split(LINE_BREAK, line)[line - 1] ?? '';
}
