const MACROS =
  'board defineMacro doc each env gensym ident makeStructAndGetters paste range rename renamed toCase';
/** These are also common names of variables, so only a call counts as a mention. */
const PLAIN_WORDS = ['files', 'read'];

function dedent(text) {
  const lines = text.replace(/^\n|\n *$/g, '').split('\n');
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/[^ ]/)));
  return lines.map((line) => line.slice(indent)).join('\n');
}

/** A test's source, with a first line that imports the macros it mentions, unless it does that itself. */
function withImport(source) {
  const text = dedent(source);
  if (text.includes('idents.macro')) return `${text}\n`;
  const used = MACROS.split(' ').filter((name) => new RegExp(`\\b${name}\\b`).test(text));
  used.push(...PLAIN_WORDS.filter((name) => new RegExp(`(?<![.\\w$])${name}\\(['"\`[\\d]`).test(text)));
  return `import { ${used.join(', ')} } from 'idents.macro';\n${text}\n`;
}

module.exports = { dedent, withImport };
