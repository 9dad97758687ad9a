// The text that the engine gets for a component: its scripts, with the markup between them as code. Each script
// keeps its lines and columns, so that positions in maps and messages hold. Only its offset differs.
import { LINE_BREAK } from '../../support/lines.js';
import { countBreaks, markupCode } from './markup-code.js';
import type { Part, ScriptPart, MarkupPart } from './parts.js';
import { blank, type Replacement } from './scripts.js';

export interface ComponentModule {
  readonly text: string;
  readonly language: string;
  /** Each script, with what to add to an offset in the file to get the one in this text. */
  readonly scripts: readonly (ScriptPart & { readonly shift: number })[];
  readonly unread: readonly MarkupPart[];
}

/** `shadowed` holds names that mean something else in the markup than in the scripts. */
export function moduleOf(
  source: string,
  parts: readonly Part[],
  hidden: readonly Replacement[],
  shadowed: readonly string[],
): ComponentModule {
  for (const { start, end, text } of hidden) source = source.slice(0, start) + text + source.slice(end);
  const blocks = parts.filter((part) => part.kind === 'script');
  const language =
    (blocks.find((script) => script.language.startsWith('.ts')) ?? blocks[0])?.language ?? '.js';
  const asFunction = (code: string): string =>
    code.trim() ? `;(async (${shadowed.join()}) => {${code}});` : `;${code}`;

  const scripts: (ScriptPart & { shift: number })[] = [];
  const unread: MarkupPart[] = [];
  let text = '';
  let postponed = '';
  let position = 0;
  let next = 0;
  for (const script of [...blocks, undefined]) {
    const index = script ? parts.indexOf(script) : parts.length;
    const markup = source.slice(position, script?.start);
    const uses = parts.slice(next, index).filter((part) => part.kind !== 'script');
    const translated = markupCode(markup, position, uses, language);
    unread.push(...translated.unread);
    const code = translated.code.replace(/\n+$/, '');
    const spare = countBreaks(markup) - countBreaks(code);
    // The code can stand in the markup's place only on lines of its own: the script before it may end in a `//`
    // comment, and the one after it has to keep its column. Otherwise it goes to the end of the module.
    const fits = (position === 0 || code.startsWith('\n')) && (spare > 0 || !script);
    if (code && fits) {
      const [lead = ''] = /^\n*/.exec(code) ?? [];
      text += lead + asFunction(code.slice(lead.length)) + '\n'.repeat(Math.max(spare, 0));
      text += blank(markup.split(LINE_BREAK).at(-1) as string);
    } else {
      if (code) postponed += `\n${asFunction(code.trim())}`;
      text += blank(markup);
    }
    if (!script) break;
    // In place of the tag's `>`, this keeps the script apart from what is before it.
    if (position > 0) text = `${text.slice(0, -1)};`;
    scripts.push({ ...script, shift: text.length - script.start });
    text += source.slice(script.start, script.end);
    position = script.end;
    next = index + 1;
  }
  return { text: text + postponed, language, scripts, unread };
}
