// Passes on what a tool prints, in pieces that do not cut a position in two.
import { isUtf8 } from 'node:buffer';
import type { Readable, Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';

/** How long the rest of a line is waited for: after a blank, as in a prompt, and in the middle of a word. */
const PAUSE_MS = 100;
const PAUSE_IN_WORD_MS = 2000;
const MAX_HELD_BYTES = 2 ** 23;

/** The whole lines, or all if the rest is only signs, like the dots of a test runner. */
function wholeLines(printed: Buffer): number {
  const length = printed.lastIndexOf('\n') + 1;
  const rest =
    printed.length - length < 100 ? stripVTControlCharacters(printed.toString('latin1', length)) : '';
  return /^[.*!+-]+$/.test(rest) ? printed.length : length;
}

/** Call the result once the tool has ended, to wait for the rest. */
export function relay(
  from: Readable,
  to: Writable,
  translate: (text: string) => string,
  wholeLength = wholeLines,
): () => Promise<void> {
  let held = Buffer.alloc(0);
  let timer: NodeJS.Timeout | undefined;
  let onEnd: (() => void) | undefined;

  function pass(length: number): void {
    const bytes = held.subarray(0, length);
    held = held.subarray(length);
    // Latin-1 keeps each byte of what is not UTF-8.
    const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
    if (length > 0) to.write(translate(bytes.toString(encoding)), encoding);
  }

  function awaitPause(): void {
    const isInWord =
      !onEnd &&
      /[\w./\\:(,]$/.test(stripVTControlCharacters(held.toString('latin1', Math.max(0, held.length - 100))));
    const onPause = (): void => {
      if (timer !== own) return;
      pass(held.length);
      onEnd?.();
    };
    clearTimeout(timer);
    // It can be due only because we were busy, so the pipe gets its turn first.
    const own = (timer = setTimeout(() => setImmediate(onPause), isInWord ? PAUSE_IN_WORD_MS : PAUSE_MS));
  }

  from.on('data', (chunk: Buffer) => {
    held = Buffer.concat([held, chunk]);
    pass(held.length > MAX_HELD_BYTES ? held.length : wholeLength(held));
    awaitPause();
  });
  to.once('error', () => from.destroy());

  return async () => {
    // A process that the tool has left behind may hold the pipe open for good.
    await new Promise<void>((resolve) => {
      onEnd = resolve;
      if (from.closed) resolve();
      from.once('close', resolve);
      awaitPause();
    });
    clearTimeout(timer);
    from.destroy();
    pass(held.length);
  };
}
