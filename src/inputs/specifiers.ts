const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*(?:\/\*[^]*?\*\/\s*)?(['"])([^'"\n]+)\1/g;

/** The modules that a text may import, found without parsing it. A comment or a string can add false ones. */
export function specifiersIn(text: string): string[] {
  return [...new Set([...text.matchAll(SPECIFIER)].map((match) => match[2] as string))];
}

/** In an outline, it comes before the specifier of a `declare module`. */
export const AUGMENTS = 'declare module ';

/** In an outline, it stands for declarations that need no import: those of `declare global`, or of a script. */
export const HAS_GLOBALS = 'declare global';

/** All by which a source can change the types of a file that does not import it, also found without parsing. */
export function outlineOf(text: string): string[] {
  const modules = [...text.matchAll(/\bdeclare\s+module\s*(['"])([^'"\n*]+)\1/g)];
  const hasGlobals =
    /\bdeclare\s+(global\b|module\s*['"].*\*)|\bexport\s+as\s+namespace\b|^\/\/\/\s*<reference/m.test(text) ||
    !/^\s*(import|export)[\s{*'"]/m.test(text);
  return [
    ...modules.map((match) => AUGMENTS + match[2]),
    ...(hasGlobals ? [HAS_GLOBALS] : []),
    ...specifiersIn(text),
  ];
}

/** Whether a path leads into a folder, and there through no hidden folder or package, which `include` passes over. */
export function isPlainlyIn(folder: string, file: string): boolean {
  return (
    file.startsWith(folder) && /^(?![^]*[\\/](\.|node_modules[\\/]))[\\/]/.test(file.slice(folder.length))
  );
}
