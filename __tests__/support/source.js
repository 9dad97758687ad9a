const MACROS =
  'board defineMacro doc each env files fold gensym ident inline makeStructAndGetters membersOf paste range read rename renamed toCase';

function dedent(text) {
  const lines = text.replace(/^\n|\n *$/g, '').split('\n');
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/[^ ]/)));
  return lines.map((line) => line.slice(indent)).join('\n');
}

/** Programs also have variables and methods of their own that are called `read` or `files`. */
function mentions(text, name) {
  if (!['read', 'files', 'fold'].includes(name)) return new RegExp(`\\b${name}\\b`).test(text);
  return (
    new RegExp(`\\b${name}\\((?!\\))`).test(text) && !new RegExp(`(const|function) ${name}\\b`).test(text)
  );
}

/** A test's source, with a first line that imports the macros it mentions, unless it does that itself. */
function withImport(source) {
  const text = dedent(source);
  if (text.includes('idents.macro')) return `${text}\n`;
  const used = MACROS.split(' ').filter((name) => mentions(text, name));
  return `import { ${used.join(', ')} } from 'idents.macro';\n${text}\n`;
}

module.exports = { dedent, withImport };
