// How a check of the code that only the build uses is recognized in messages, in maps and in emitted JavaScript.

/** Stands where a message about generated code names the item. */
export const CHECK_ITEM = 'code that only the build uses';

/** Around a check that is a statement. The comment excuses it where it follows a `return`. */
export const STATEMENT_FRAME = [
  '// @ts-ignore\nvoid function $buildCheck() {',
  'void $buildCheck;\n};',
] as const;

/** The lines of such a statement, as TypeScript emits them. */
export const EMITTED_CHECK =
  /^(?:[ \t]*\/\/ @ts-ignore\r?\n)?[ \t]*void function \$buildCheck\(\) \{[^]*?void \$buildCheck;\s*\};\r?\n/gm;
