const WINDOW = 128;

/** Made on first use: it is slow to make, and only convert_case's rules need it, beyond ASCII. */
let segmenter: Intl.Segmenter | undefined;

/**
 * The grapheme clusters of a text, in linear time. In Node 20 each step of `Intl.Segmenter` costs the length
 * of its whole input, so it is shown one window at a time. A window always starts where a grapheme does.
 */
export function graphemes(text: string): string[] {
  segmenter ??= new Intl.Segmenter('en');
  const found = [];
  for (let at = 0, size = WINDOW; at < text.length;) {
    const start = at;
    for (const { segment, index } of segmenter.segment(text.slice(start, start + size))) {
      // A grapheme is known to be over only if the next code point, up to two units, is in the window too.
      if (index > WINDOW || index + segment.length + 2 > size) break;
      found.push(segment);
      at += segment.length;
    }
    // The window grows only for as long as one grapheme fills it.
    size = at > start ? WINDOW : size * 2;
  }
  return found;
}
