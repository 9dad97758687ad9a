export const PACKAGE = 'idents.macro';

/** A quick test on the text, which spares parsing the files that cannot import the macros. */
export function mayImportMacros(text: string): boolean {
  return (
    text.includes(PACKAGE) &&
    /\b(from|import|require\s*\()\s*(\/\*[^]*?\*\/\s*)?['"]idents\.macro['"]/.test(text)
  );
}
