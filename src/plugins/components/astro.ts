// The script of an Astro file is its frontmatter. Each `<script>` in the markup reaches us later, as a module.
import { readExpression, readTemplateLiteral } from './expression.js';
import { HtmlReader } from './html.js';
import { parses } from './markup-code.js';
import { PartCollector, type Part } from './parts.js';

export function readAstro(text: string): Part[] {
  const cursor = new PartCollector(text);
  if (!cursor.take(/(?:\s|<!--[^]*?-->)*---/y)) return [];
  const start = cursor.position;
  const fences = [...text.slice(start).matchAll(/(?<=^[ \t]*)---|(?<!\/\/.*|-)---(?=[ \t]*$)/gm)].map(
    ({ index }) => start + index,
  );
  // A string or a comment may hold a fence.
  const end = fences.find((fence) => parses(text.slice(start, fence), '.ts')) ?? fences[0];
  if (end === undefined) return [];
  cursor.parts.push({ kind: 'script', start, end, language: '.ts' });
  cursor.position = end + '---'.length;

  const reader: HtmlReader = new HtmlReader(cursor, {
    readValue,
    readText() {
      const from = cursor.position;
      const code = cursor.take(/\{/y) && readExpression(cursor, readMarkup);
      if (code) cursor.use(from, `[${code}];`);
      return code !== null;
    },
    onTag({ attributes }) {
      for (const { value, isCode, start, end } of attributes)
        if (isCode) cursor.use(start, `[${value}];`, end);
      return attributes.some(({ name }) => name === 'is:raw');
    },
    onRawText() {},
  });

  function readValue(): string | undefined {
    if (cursor.take(/\{/y)) return readExpression(cursor, readMarkup);
    return cursor.take(/`/y) ? readTemplateLiteral(cursor) : undefined;
  }

  /** Elements inside an expression become a function that holds their own expressions. */
  function readMarkup(): string | undefined {
    const count = cursor.parts.length;
    const from = cursor.position;
    while (cursor.take(/\s*(?=<[a-z>!])/iy)) reader.readElement();
    if (cursor.position === from) return undefined;
    const uses = cursor.parts.splice(count).map((part) => (part.kind === 'use' ? part.code : ''));
    return `(() => { ${uses.join(' ')} })`;
  }

  reader.readAll();
  return cursor.parts;
}
