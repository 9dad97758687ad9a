// A component's compiler finds the end of a script before it reads any JavaScript, so `</script>` ends it even in a
// string or a comment, and the rest of the data would be markup. Svelte's tools look for `<style>` in the same way.
// Where generated text helps to spell such a tag, it gets an escape that JavaScript reads as the same text:
//
//   const html = '</script>';   becomes   const html = '<\/script>';
import type * as t from '@babel/types';
import { MacroError, type SourceFile } from '../../support/errors.js';
import { parseFile } from '../../syntax/parse.js';
import { walk } from '../../syntax/tree.js';
import type { Edit } from '../../text/edits.js';
import { shifted } from '../../text/generate.js';
import { Output } from '../../text/output.js';
import type { Printed } from '../../text/print.js';
import type { ScriptPart } from './parts.js';
import type { Range } from './scripts.js';

const TAG = /<\/?(script|style)/gi;

/** The edits of a script, changed so that they add no tag to it. */
export function withTagsEscaped(file: SourceFile, script: ScriptPart, given: readonly Edit[]): Edit[] {
  const edits = given.filter(({ start, end }) => start >= script.start && end <= script.end);
  const output = new Output({ ...file, text: file.text.slice(0, script.end) }, edits);
  let shift = 0;
  /** Where each edit is in the output. */
  const placed = edits.map(({ start, end, printed }): Range => {
    const from = start + shift;
    shift += printed.text.length - (end - start);
    return { start: from, end: from + printed.text.length };
  });
  const tags = [...output.code.matchAll(TAG)].filter(({ index, 0: tag }) =>
    placed.some(({ start, end }) => start < index + tag.length && end > index),
  );
  if (tags.length === 0) return edits;

  const text = ' '.repeat(script.start) + output.code.slice(script.start);
  const escapeAt = escaperOf(parseFile({ ...file, text }, script.language));
  const added: Edit[] = [];
  // From the last to the first, so that no escape moves the place of the next.
  for (const { index, 0: tag } of tags.toReversed()) {
    const offset = index + 1;
    const escape = escapeAt(offset, tag.charAt(1));
    if (escape === undefined) {
      if (tag.toLowerCase() === '</script') throw cannotEscape(file, output, index);
      continue;
    }
    const at = placed.findLastIndex(({ start }) => start <= offset);
    const [edit, range] = [edits[at], placed[at]];
    if (edit && range && offset < range.end) {
      edits[at] = { ...edit, printed: replaced(edit.printed, offset - range.start, escape) };
    } else {
      const start = edit && range ? edit.end + offset - range.end : offset;
      added.push({ start, end: start + 1, printed: { text: escape } });
    }
  }
  return [...edits, ...added];
}

/** The result gives another spelling of the character at an offset, if there is one that means the same. */
function escaperOf(program: t.Program): (offset: number, character: string) => string | undefined {
  const backslash = (character: string): string => `\\${character}`;
  const entity = (character: string): string => `&#${character.charCodeAt(0)};`;
  const slashOnly = (character: string): string | undefined => (character === '/' ? '\\/' : undefined);
  const texts: [range: Range, escape: typeof slashOnly][] = [];
  // A tag function can see the backslash.
  const tagged = new Set<t.Node | undefined>();
  walk(program, (node, parent) => {
    const range = node as Range;
    for (const comments of [node.leadingComments, node.innerComments, node.trailingComments])
      for (const comment of comments ?? []) texts.push([comment as Range, backslash]);
    if (node.type === 'TaggedTemplateExpression') tagged.add(node.quasi);
    if (node.type === 'StringLiteral')
      texts.push([range, parent?.type === 'JSXAttribute' ? entity : backslash]);
    if (node.type === 'TemplateElement' && !tagged.has(parent)) texts.push([range, backslash]);
    if (node.type === 'DirectiveLiteral') texts.push([range, backslash]);
    if (node.type === 'RegExpLiteral') texts.push([range, slashOnly]);
  });
  return (offset, character) =>
    texts.find(([{ start, end }]) => start < offset && offset < end)?.[1](character);
}

/** The printed text, with `escape` in the place of one character. */
function replaced(printed: Printed, offset: number, escape: string): Printed {
  const before = printed.text.slice(0, offset);
  const line = before.split('\n').length - 1;
  const column = offset - before.lastIndexOf('\n') - 1;
  const mappings = printed.mappings?.map((segments, index) =>
    index === line
      ? segments.flatMap((segment) => shifted([segment], segment[0] > column ? escape.length - 1 : 0))
      : segments,
  );
  return { ...printed, text: before + escape + printed.text.slice(offset + 1), mappings };
}

function cannotEscape(file: SourceFile, output: Output, offset: number): MacroError {
  const lines = output.code.slice(0, offset).split('\n');
  const start = output.locate({ line: lines.length, column: (lines.at(-1) as string).length });
  return new MacroError(
    'This generates `</script` in a tagged template or in JSX, where it cannot be escaped, and would end the ' +
      "component's script. Generate it in a module of its own, and import that.",
    file,
    { loc: { start } },
  );
}
