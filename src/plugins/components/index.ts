// Expands a Vue, Svelte or Astro file before its compiler runs. A component is one module: the engine gets all its
// scripts at once, and the markup too, which may use and change any name at their top level.
import { extname } from 'node:path';
import {
  type Diagnostic,
  diagnostic,
  type Located,
  MacroError,
  type MacroWarning,
  type SourceFile,
} from '../../support/errors.js';
import { lineOf } from '../../support/lines.js';
import { mayImportMacros } from '../../support/package.js';
import type { Edit } from '../../text/edits.js';
import { expandText, type TextOptions } from '../../text/index.js';
import { Output } from '../../text/output.js';
import { readAstro } from './astro.js';
import { withTagsEscaped } from './escape.js';
import { lineAt } from './markup-code.js';
import { type ComponentModule, moduleOf } from './module.js';
import type { Part } from './parts.js';
import {
  macroNames,
  overlapOf,
  type ParsedScript,
  parseScript,
  type Range,
  type Replacement,
} from './scripts.js';
import { readSvelte } from './svelte.js';
import { readVue } from './vue.js';

const READERS: Record<string, (text: string) => Part[]> = {
  '.vue': readVue,
  '.svelte': readSvelte,
  '.astro': readAstro,
};

interface ComponentEdits {
  readonly edits: readonly Edit[];
  readonly warnings: readonly MacroWarning[];
}

const byStart = (a: Range, b: Range): number => a.start - b.start;

export function expandComponent(file: SourceFile, options: TextOptions): Output | undefined {
  const parts = READERS[extname(options.language ?? file.path ?? '')]?.(file.text) ?? [];
  const blocks = parts.filter((part) => part.kind === 'script');
  if (!blocks.some(({ start, end }) => mayImportMacros(file.text.slice(start, end)))) return undefined;
  try {
    const scripts = blocks.map((script) => parseScript(file, script));
    const overlap = overlapOf(scripts, file.text);
    const changes = (overlap ? [scripts] : scripts.map((script) => [script])).map((group) => {
      const others = scripts.filter((script) => !group.includes(script));
      return expandScripts(file, parts, { group, others, hidden: overlap?.hidden ?? [] }, options);
    });
    const removals = overlap?.removed.map(({ start, end }) => ({ start, end, printed: { text: '' } })) ?? [];
    const all = [...changes.flatMap((each) => each.edits), ...removals].sort(byStart);
    const edits = blocks.flatMap((script) => withTagsEscaped(file, script, all)).sort(byStart);
    const warnings = changes.flatMap((each) => each.warnings);
    return edits.length > 0 ? new Output(file, edits, warnings) : undefined;
  } catch (thrown) {
    throw thrown instanceof MacroError && thrown.file === file.path
      ? new MacroError(thrown.reason, file, placeOf(thrown, file))
      : thrown;
  }
}

interface Grouping {
  /** The scripts that form the module. */
  readonly group: readonly ParsedScript[];
  /** Those that declare a name of the group again, and so are modules of their own. */
  readonly others: readonly ParsedScript[];
  readonly hidden: readonly Replacement[];
}

function expandScripts(
  file: SourceFile,
  parts: readonly Part[],
  { group, others, hidden }: Grouping,
  options: TextOptions,
): ComponentEdits {
  const macros = [...new Set(group.flatMap(macroNames))];
  refuseMacrosOutside(file, parts, others, macros);
  const kept = parts.filter(
    (part) => part.kind !== 'script' || group.some(({ start }) => start === part.start),
  );
  // The import of a macro leaves no code, so `range` in the markup means something else, such as a prop.
  const module = moduleOf(file.text, kept, hidden, macros);

  /** Code that the engine does not get may do anything with a name that it mentions. */
  function lineThatMayChange(name: string): number | undefined {
    const offsets = module.unread.flatMap(({ start, end }) => offsetOf(name, file.text, start, end) ?? []);
    const [offset] = [
      ...offsets,
      ...others.flatMap(({ analysis }) => analysis.free.get(name)?.[0]?.node.start ?? []),
    ];
    return offset === undefined ? undefined : lineAt(file.text, offset);
  }

  const { language, text } = module;
  const output = expandText(
    { path: file.path, text },
    { ...options, language, component: { lineThatMayChange } },
  )?.output;
  return {
    edits:
      output?.edits.flatMap((edit) => inFile(edit, module) ?? refuseEditOfMarkup(edit, module, file)) ?? [],
    warnings: (output?.warnings ?? []).map((warning) => ({
      ...diagnostic(warning.reason, file, placeOf(warning, file)),
      fix: warning.fix && inFile(warning.fix, module),
    })),
  };
}

function offsetOf(name: string, text: string, start: number, end: number): number | undefined {
  const match = [...text.slice(start, end).matchAll(/[\p{ID_Continue}$]+/gu)].find(([word]) => word === name);
  return match && start + match.index;
}

function refuseMacrosOutside(
  file: SourceFile,
  parts: readonly Part[],
  others: readonly ParsedScript[],
  macros: readonly string[],
): void {
  for (const name of macros) {
    const use = others.find(({ analysis }) => analysis.free.has(name))?.analysis.free.get(name)?.[0];
    if (use) {
      const reason = `The scripts declare some name twice, so they do not share their imports. Import \`${name}\` in this one too.`;
      throw new MacroError(reason, file, use.node);
    }
    const call = new RegExp(`(?<![\\w$.'"])${name.replaceAll('$', '\\$')}\\(`);
    const part = parts.find((each) => each.kind === 'use' && call.test(each.code));
    if (part?.kind !== 'use') continue;
    const line = lineAt(file.text, offsetOf(name, file.text, part.start, part.end) ?? part.start);
    throw new MacroError(
      `\`${name}\` is a macro, and markup is not expanded. Give its result a name in the script, and use that here.`,
      file,
      wholeLine(file, line),
    );
  }
}

/**
 * Turns a range of the module's text into one of the file, if it touches a script. It is cut to that script, because
 * the removal of a statement also takes the blanks around it, which may stand for the `<script>` tag.
 */
function inFile<R extends Range>(range: R, { scripts }: ComponentModule): R | undefined {
  const script = scripts.find(
    ({ start, end, shift }) => range.start - shift <= end && range.end - shift >= start,
  );
  if (!script) return undefined;
  const { start, end, shift } = script;
  return { ...range, start: Math.max(range.start - shift, start), end: Math.min(range.end - shift, end) };
}

function refuseEditOfMarkup({ start, end, printed }: Edit, module: ComponentModule, file: SourceFile): Edit {
  const [first] = module.scripts;
  // An import that the engine adds goes before all else.
  if (first && start === end && start < first.start + first.shift)
    return { start: first.start, end: first.start, printed };
  throw new MacroError(
    'The markup uses a name that the macros remove or rename, but markup is not expanded. Use the name that the script ends up with.',
    file,
    wholeLine(file, lineAt(module.text, start)),
  );
}

function wholeLine({ text }: SourceFile, line: number): Located {
  const content = lineOf(text, line);
  return {
    loc: {
      start: { line, column: Math.max(0, content.search(/\S/)) },
      end: { line, column: content.length },
    },
  };
}

function placeOf({ loc, end }: Diagnostic, file: SourceFile): Located {
  // Only the scripts keep their columns.
  if (end.column - 1 > lineOf(file.text, loc.line).length) return wholeLine(file, loc.line);
  return { loc: { start: loc, end: { line: end.line, column: end.column - 1 } } };
}
