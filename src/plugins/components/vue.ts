// The scripts of a Vue file are the `<script>` blocks at its root. All other root blocks but the template are text.
import { type Attribute, HtmlReader, languageOf, type Tag } from './html.js';
import { PartCollector, declaring, loopOver, type Part } from './parts.js';

const LOOP = /^\s*\(?([^]*?)\)?\s+(?:in|of)\s+([^]*)$/;

export function readVue(text: string): Part[] {
  const cursor = new PartCollector(text);
  let hasSetup = false;
  const reader: HtmlReader = new HtmlReader(cursor, {
    readText() {
      const start = cursor.position;
      const code = reader.isAtRoot ? undefined : cursor.take(/\{\{([^]*?)\}\}/y)?.[1];
      if (code !== undefined) cursor.use(start, `(${code});`);
      return code !== undefined;
    },
    onTag(tag, isRoot) {
      if (isRoot) return tag.name !== 'template' || !isHtml(tag);
      // The names of a loop are in reach of the attributes before it too.
      const isLoop = ({ name }: Attribute): number => Number(name === 'v-for');
      for (const attribute of tag.attributes.toSorted((a, b) => isLoop(b) - isLoop(a)))
        addDirective(attribute);
      return false;
    },
    onRawText(tag, start, end, isRoot) {
      const language = languageOf(tag);
      // Pug is not read, and so may do anything with the names in it.
      if (isRoot && tag.name === 'template') cursor.use(start, '<unknown>');
      if (!isRoot || tag.name !== 'script' || !language) return;
      cursor.parts.push({ kind: 'script', start, end, language });
      hasSetup ||= tag.attributes.some(({ name }) => name === 'setup');
    },
  });

  function addDirective({ name, value, start, end }: Attribute): void {
    if (!/^(v-|[:.@#])/.test(name) || !value.trim()) return;
    const [, pattern = '', list = ''] = LOOP.exec(value) ?? [];
    if (name === 'v-for') reader.scope(start, loopOver(list, pattern), end);
    else if (/^(#|v-slot)/.test(name)) reader.scope(start, declaring(value), end);
    else if (/^v-model\b/.test(name)) cursor.use(start, `(${value}) = _value;`, end);
    else if (/^(@|v-on:)/.test(name)) cursor.use(start, `{ ${value}; }`, end);
    else cursor.use(start, `(${value});`, end);
  }

  reader.readAll();
  // Without `setup`, the template sees only what the component's options give it.
  return cursor.parts.filter(({ kind }) => hasSetup || kind === 'script');
}

function isHtml({ attributes }: Tag): boolean {
  return attributes.every(({ name, value }) => name !== 'lang' || value === 'html' || value === '');
}
