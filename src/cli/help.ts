const LIMITS = `Limits:
  --max-expansions N    The most template expansions in one file (250000)
  --max-depth N         The deepest nesting of expansions (64)
  --timeout-ms N        The longest that one build-time evaluation may take (5000)
  --build-timeout-ms N  The longest that a build module may take to load or answer (120000)
  --trust NAME          Let the build modules of this installed package run; may be repeated
  The defaults come from the "idents" options of babel-plugin-macros, if you have any.
`;

export const HELP = {
  idents: `Usage: idents COMMAND [OPTIONS]

Commands:
  init             Set up the project's build, type check, linter and editor
  expand FILE      Print a source with its macros expanded, or with --out-dir, write a folder so
  exec COMMAND     Run any tool on the expanded project
  eject [PATH...]  Replace the sources by their expansions, for good
  sync [FOLDER...] Write the modules that each module template stands for
  types [PATH...]  Write NAME.idents.d.ts beside each source that generates names
  tsc [ARGS...]    Run the project's TypeScript on the expanded sources
  lsp --stdio      Run the project's TypeScript 7 language server on the expanded sources

Options:
  -h, --help       Print this help, or after a command, that command's
  -v, --version    Print the version

${LIMITS}
Exit codes: 0 for success, 1 for a fault in a file or stale output, 2 for a wrong command line.
\`idents tsc\` exits as tsc does.
`,

  init: `Usage: idents init [OPTIONS]

Adds idents.macro to the project's build, type check, linter and editor settings, and prints each edit.
A file that it does not understand is left as it is, and you get the lines to add. At the root of a
workspace it sets up the members too.

Options:
  --dry-run  Print the edits, and write nothing
  --check    Write nothing, and fail if anything is missing
`,

  expand: `Usage: idents expand [OPTIONS] FILE
       idents expand [OPTIONS] PATH... --out-dir DIR

Prints a source with its macros expanded. Types stay, and so does every byte that no macro touched.

Options:
  --out-dir DIR       Write the files of each PATH there: sources expanded, and the others as they are
  --source-map        Append an inline source map

${LIMITS}`,

  exec: `Usage: idents exec [LIMITS] COMMAND [ARGS...]

Runs a tool on an expanded copy of the project, as in \`idents exec oxlint\`, and exits as the tool does.
Positions in what it prints lead to the sources. What it writes lands in the project, but for a change
to a file with macros. Nothing is deleted. With --watch or -w among the ARGS, the copy follows your edits.

${LIMITS}`,

  eject: `Usage: idents eject [OPTIONS] [PATH...]

Replaces the sources in each PATH, or in the current folder, by their expansions, formatted by the
project's Prettier. It changes all or nothing, and says what is left to remove.

Options:
  --dry-run           List the changes, and make none
  --force             Also change files that git could not bring back

${LIMITS}`,

  sync: `Usage: idents sync [OPTIONS] [FOLDER...]

Writes one module for each item beside each module template, such as src/icons/$name$.ts, and removes
those whose item or template is gone. With no FOLDER, it searches the package that holds the current one.

Options:
  -w, --watch         Keep the modules current
  --check             Write nothing, and fail if a module is missing, stale or left over

${LIMITS}`,

  types: `Usage: idents types [OPTIONS] [PATH...]

Writes NAME.idents.d.ts beside each source that generates names, for typed lint rules and stock tsc.
A PATH is a source, a folder or a configuration file. With none, the sources are those of the
nearest tsconfig.json or jsconfig.json, or else all in the current folder.

Options:
  -p, --project PATH  Take the sources from this configuration file, or the one in this folder
  -w, --watch         Keep the files current
  --check             Write nothing, and fail if a file is missing, stale or left over

${LIMITS}`,

  tsc: `Usage: idents tsc [ARGS...]

Runs the project's TypeScript on the expanded sources, with the flags, output and exit codes of tsc.
\`tsc --help\` lists the flags.

${LIMITS}`,

  lsp: `Usage: idents lsp --stdio

Runs the language server of the project's TypeScript 7, with the macros expanded. An editor starts
it in the place of \`tsc --lsp --stdio\`. For TypeScript 5.9 and 6, use the plugin idents.macro/typescript.

${LIMITS}`,
};
