export const PACKAGE = 'idents.macro';

export const MACRO_IMPORT = /\b(from|import|require\s*\()\s*(\/\*[^]*?\*\/\s*)?['"]idents\.macro['"]/;

/** Ends the name of each declaration file that `idents types` writes. */
export const DECLARATIONS_SUFFIX = '.idents.d.ts';

/** A quick test on the text, which spares parsing the files that cannot import the macros. */
export function mayImportMacros(text: string): boolean {
  return text.includes(PACKAGE) && MACRO_IMPORT.test(text);
}

/** A file that imports this is a build module. */
export const BUILD_ENTRY = `${PACKAGE}/build`;

/** A comment or a string, which hides what is in it, or else the import of `BUILD_ENTRY`. */
const BUILD_IMPORT =
  /\/\/.*|\/\*[^]*?\*\/|(["'])(?:\\[^]|(?!\1)[^\\\n])*\1|`(?:\\[^]|[^\\`])*`|(?<marker>(?<![>.\w$])(?:import(?!\s+type\b)\s*(?:[\w$\s,{}*]*\bfrom\s*)?|require\s*\(\s*)['"]idents\.macro\/build['"])/g;

/** Where the import that makes the text a build module starts, if it has one. It needs no parser. */
export function buildImportIn(text: string): number | undefined {
  if (!text.includes(BUILD_ENTRY)) return undefined;
  for (const match of text.matchAll(BUILD_IMPORT)) if (match.groups?.marker) return match.index;
  return undefined;
}

export function isBuildModule(text: string): boolean {
  return buildImportIn(text) !== undefined;
}

/** Whether the text has something between two dollar signs. Only its scope tells whether that names anything. */
export function mayHavePlaceholder(text: string): boolean {
  return text.lastIndexOf('$') - text.indexOf('$') > 1;
}

/** A quick test on the path, which spares reading the files that cannot be module templates. */
export function mayBeModuleTemplate(path: string): boolean {
  return /\$[\p{ID_Start}_]\p{ID_Continue}*\$/u.test(path);
}

/** Ends a sentence of advice, where the engine cannot compute a value that Node could. */
export const USE_A_BUILD_MODULE = `compute the value in a build module: a file with \`import '${BUILD_ENTRY}'\`, which Node really runs.`;
