// Finds where an expression in braces ends. A parser cannot, since Astro's markup is not quite JSX.
import type { PartCollector } from './parts.js';

const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const STRING = /'(?:\\[^]|[^'\\\n])*'|"(?:\\[^]|[^"\\\n])*"/y;
const REGEXP = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//y;
const TEMPLATE_TEXT = /(?:\\[^]|\$(?!\{)|[^`\\$])*/y;
const TOKEN = /[\w$]+|[^]/y;

/** After these, `/` and `<` start a value, and are no operators. */
const BEFORE_VALUE = /^([(,=>?:&|[{;]|return|)$/;

/**
 * Reads from after a `{` to after its `}`, and gives the code between them. `readMarkup` is offered each place
 * where a value starts, and gives the code that stands for the markup there, if there is any.
 */
export function readExpression(cursor: PartCollector, readMarkup?: () => string | undefined): string {
  let code = '';
  for (let last = ''; cursor.position < cursor.text.length;) {
    const blank = cursor.take(/\s+/y) ?? cursor.take(COMMENT);
    if (blank) {
      code += blank[0];
      continue;
    }
    const value = BEFORE_VALUE.test(last) ? (readMarkup?.() ?? cursor.take(REGEXP)?.[0]) : undefined;
    last = value ?? (cursor.take(STRING) ?? cursor.take(TOKEN))?.[0] ?? '';
    if (last === '}') break;
    if (last === '{') last = `{${readExpression(cursor, readMarkup)}}`;
    if (last === '`') last = readTemplateLiteral(cursor);
    code += last;
  }
  return code;
}

/** Reads from after the opening backtick. */
export function readTemplateLiteral(cursor: PartCollector): string {
  let code = `\`${cursor.take(TEMPLATE_TEXT)?.[0]}`;
  while (cursor.take(/\$\{/y)) code += `\${${readExpression(cursor)}}${cursor.take(TEMPLATE_TEXT)?.[0]}`;
  cursor.take(/`/y);
  return `${code}\``;
}
