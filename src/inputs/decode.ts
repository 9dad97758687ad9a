/**
 * The text of a file as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark.
 * Nothing for any other encoding, where a guess could silently give wrong letters.
 */
export function decode(bytes: Uint8Array, options?: { keepMark: boolean }): string | undefined {
  const [first, second] = bytes;
  // Source and JSON start with an ASCII character, so unmarked UTF-16 shows in a zero byte.
  const isLittle = (first === 0xff && second === 0xfe) || second === 0;
  const isBig = (first === 0xfe && second === 0xff) || first === 0;
  try {
    const decoder = new TextDecoder(isLittle ? 'utf-16le' : isBig ? 'utf-16be' : 'utf-8', {
      fatal: true,
      ignoreBOM: options?.keepMark,
    });
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
