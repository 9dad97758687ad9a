// Expands the `<script>` blocks of a Vue or Svelte file before its compiler runs, so that the markup can
// use generated names.
import { MacroError, type SourceFile } from '../../errors.js';
import { expandText, type TextOptions } from '../../text/index.js';
import { Output } from '../../text/output.js';

/** Comments match too, which skips the blocks inside them. A quoted attribute may hold a `>`. */
const BLOCK = /<!--.*?-->|<script(?<attributes>\s(?:"[^"]*"|'[^']*'|[^"'>])*)?>(?<code>.*?)<\/script\s*>/dgs;
const LANGUAGE = /\slang\s*=\s*["']?(?<name>tsx?|typescript)\b/;

interface Script {
  readonly start: number;
  readonly end: number;
  readonly language: string;
}

export function expandComponent(file: SourceFile, options: TextOptions): Output | undefined {
  const scripts = scriptsOf(file.text).map((script) => expandScript(file, script, options));
  const edits = scripts.flatMap((script) => script.edits);
  const warnings = scripts.flatMap((script) => script.warnings);
  return edits.length > 0 ? new Output(file, edits, warnings) : undefined;
}

function scriptsOf(text: string): Script[] {
  return [...text.matchAll(BLOCK)].flatMap(({ groups, indices }) => {
    const range = indices?.groups?.code;
    if (!range) return [];
    const name = LANGUAGE.exec(groups?.attributes ?? '')?.groups?.name ?? 'js';
    return { start: range[0], end: range[1], language: name === 'typescript' ? '.ts' : `.${name}` };
  });
}

function expandScript(
  file: SourceFile,
  { start, end, language }: Script,
  options: TextOptions,
): Pick<Output, 'edits' | 'warnings'> {
  // With blanks in place of the markup, each position in the script is the same as in the file.
  const text = file.text.slice(0, start).replace(/[^\r\n]/g, ' ') + file.text.slice(start, end);
  try {
    const { edits = [], warnings = [] } =
      expandText({ path: file.path, text }, { ...options, language })?.output ?? {};
    // A statement that is removed takes the blanks before it along.
    return { edits: edits.map((edit) => ({ ...edit, start: Math.max(edit.start, start) })), warnings };
  } catch (thrown) {
    throw thrown instanceof MacroError && thrown.file === file.path ? withFrameOf(file, thrown) : thrown;
  }
}

function withFrameOf(file: SourceFile, { reason, loc, end }: MacroError): MacroError {
  return new MacroError(reason, file, { loc: { start: loc, end: { ...end, column: end.column - 1 } } });
}
