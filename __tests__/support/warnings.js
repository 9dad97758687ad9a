// The warnings that Babel prints for the programs of the table.

/** Two programs earn one each. As `FILE:LINE:COLUMN: REASON`, in the order of the table. */
const EARNED = [
  'input.js:5:53: `$x$` stays as it is here, because placeholders are pasted only into names and comments. Write `${x}`.',
  'input.js:7:71: This declares `Map`, which hides the global that line 8 seems to mean. Add a prefix or a suffix to the name, or write `globalThis.Map` there.',
];

/** The lines of `stderr`, without the code frames of the warnings and the folders of their files. */
function linesOf(stderr) {
  const warning = /^Warning from idents\.macro: \S*[\\/](.*)\n\n(?:[ >] *\d* \|.*\n)+/gm;
  return stderr.replace(warning, '$1').split('\n').filter(Boolean);
}

module.exports = { EARNED, linesOf };
