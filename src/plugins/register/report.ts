/** What an expansion has to tell the program's own thread. */
export interface Report {
  readonly warnings: readonly string[];
  /** What it read, or looked for. */
  readonly paths: readonly string[];
}

/** Node may load a file twice: once to find its exports, and once to run it. */
const shown = new Set<string>();

export function show({ warnings, paths }: Report): void {
  for (const warning of warnings) {
    if (!shown.has(warning)) process.emitWarning(warning, 'MacroWarning');
    shown.add(warning);
  }
  // This is how `node --watch` learns from its child which files to follow.
  if (process.env.WATCH_REPORT_DEPENDENCIES && paths.length > 0) process.send?.({ 'watch:require': paths });
}
