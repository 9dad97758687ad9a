const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*(?:\/\*[^]*?\*\/\s*)?(['"])([^'"\n]+)\1/g;

/** The modules that a text may import, found without parsing it. A comment or a string can add false ones. */
export function specifiersIn(text: string): string[] {
  return [...new Set([...text.matchAll(SPECIFIER)].map((match) => match[2] as string))];
}
