// The scripts of a Svelte file are the `<script>` elements that stand in no element or block.
import { readExpression } from './expression.js';
import { type Attribute, HtmlReader, languageOf } from './html.js';
import { PartCollector, declaring, loopOver, type Part } from './parts.js';

/** `list as pattern, index (key)`. The list may have an `as` of TypeScript. */
const EACH = /^([^]*)\sas\s+([^]*?)(?:\s*\(([^]*)\))?\s*$/;

export function readSvelte(text: string): Part[] {
  const cursor = new PartCollector(text);
  const reader: HtmlReader = new HtmlReader(cursor, {
    readValue(tag) {
      // As in `generics="T extends { id: string }"`, the braces of a script's tag are text.
      if (tag === 'script' && reader.isAtRoot) return undefined;
      return cursor.take(/\{/y) ? readExpression(cursor) : readQuoted();
    },
    readText,
    onTag({ attributes }) {
      attributes.forEach(addAttribute);
    },
    onRawText(tag, start, end, isRoot) {
      const language = isRoot && tag.name === 'script' && languageOf(tag);
      if (language) cursor.parts.push({ kind: 'script', start, end, language });
    },
  });

  /** `"a {b} {c}"` is `b, c`. The braces may hold a quote. */
  function readQuoted(): string | undefined {
    const quote = cursor.take(/"(?=[^"]*\{)|'(?=[^']*\{)/y)?.[0];
    if (!quote) return undefined;
    const codes: string[] = [];
    while (cursor.take(new RegExp(`[^${quote}{]*\\{`, 'y'))) codes.push(readExpression(cursor));
    cursor.take(new RegExp(`[^${quote}]*${quote}?`, 'y'));
    return codes.join(', ');
  }

  function addAttribute({ name, value, isCode, start, end }: Attribute): void {
    const [, directive, subject = ''] = /^(\w+):([^|]*)/.exec(name) ?? [];
    const code = isCode ? value : subject;
    if (directive === 'let') reader.scope(start, declaring(code), end);
    // `bind:value={get, set}` hands over two functions.
    else if (directive === 'bind' && !code.includes(',')) cursor.use(start, `(${code}) = _value;`, end);
    else if (directive === 'use') cursor.use(start, `${subject}(_value, ${isCode ? value : ''});`, end);
    else if (isCode) cursor.use(start, `[${value.replace(/^\s*@attach\b/, '')}];`, end);
  }

  function readText(): boolean {
    const start = cursor.position;
    const [opening, sign, word = ''] = cursor.take(/\{\s*(?:([#:@/])(\w+))?/y) ?? [];
    if (!opening) return false;
    const rest = readExpression(cursor);
    if (sign === '/' || sign === ':') reader.close('{}');
    if (sign === '#' || sign === ':') reader.open('{}');
    if (!rest.trim()) return true;

    const [, list, pattern = '', key = '0'] = word === 'each' ? (EACH.exec(rest) ?? []) : [];
    const [, awaited, result] = word === 'await' ? (/^([^]*)\s(?:then|catch)\b([^]*)/.exec(rest) ?? []) : [];
    if (list) {
      const [code, closer] = loopOver(list, pattern);
      reader.scope(start, [`${code} (${key});`, closer]);
    } else if (awaited) reader.scope(start, [`{ const [${result}] = [${awaited}];`, '}']);
    else if (word === 'then' || word === 'catch') reader.scope(start, declaring(rest));
    else if (word === 'snippet') reader.scope(start, [`function ${rest} {`, '}']);
    else if (word === 'const') reader.scope(start, [`{ const ${rest};`, '}']);
    else if (!sign && /^(const|let)\s/.test(rest)) reader.scope(start, [`{ ${rest};`, '}']);
    else cursor.use(start, `(${word === 'else' ? rest.replace(/^\s*if\b/, '') : rest});`);
    return true;
  }

  reader.readAll();
  return cursor.parts;
}
