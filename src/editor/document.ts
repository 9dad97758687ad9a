// One version of a source that imports the macros.
import { type Diagnostic, MacroError, messageOf } from '../support/errors.js';
import { LINE_BREAK } from '../support/lines.js';
import { StillRunning } from './at-once.js';
import { engine } from './engine.js';
import type { ExpandedDocument } from './expansion.js';
import type { Outline, Parameter } from './outline.js';
import { type Change, Lines, type Span, touches } from './spans.js';
import { suggestedFix } from './suggestion.js';
import { View } from './view.js';

/** Editors want a number. TypeScript's own stay far below these. */
export const CODES = { error: 990001, warning: 990002, information: 990003 };

/** An error or a warning of the macros, or the news that a build module is running. */
export interface Problem extends Span {
  readonly severity: keyof typeof CODES;
  readonly message: string;
  readonly fix?: Change | undefined;
}

const NAMES_SHOWN = 5;
const TITLE_LENGTH = 60;

export class Document {
  /** What importers see: the expansion, or else the last good one, or else the source. */
  readonly view: View;
  readonly written: View;
  readonly problems: readonly Problem[];
  /** Absent while the source has an error. While a build module runs, an unchanged source keeps the one that it had. */
  readonly expansion: ExpandedDocument | undefined;
  readonly lastGood: View | undefined;
  private marked: Span[] | undefined;
  private outlined: { outline: Outline | undefined } | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    outcome: { expansion: ExpandedDocument } | { error: unknown },
    previous?: Document,
  ) {
    const isWaiting = 'error' in outcome && outcome.error instanceof StillRunning;
    const kept = isWaiting && previous?.text === text ? previous.expansion : undefined;
    this.expansion = 'expansion' in outcome ? outcome.expansion : kept;
    this.lastGood = this.expansion?.view ?? previous?.lastGood;
    this.written = View.asWritten(text);
    this.view = this.expansion?.view ?? this.lastGood?.frozenFor(text) ?? this.written;
    this.problems = [
      ...('error' in outcome ? [this.problemOf(outcome.error)] : []),
      ...(this.expansion?.warnings ?? []).map((warning) => this.locate(warning, 'warning')),
    ];
  }

  /** Whether the expansion is that of this text and of today's inputs. */
  get isCurrent(): boolean {
    return this.problems.every(({ severity }) => severity === 'warning');
  }

  /** Whether it may export a macro. */
  get definesMacros(): boolean {
    return /\bexport\b.*\bdefineMacro\b|\bdefineMacro\b[^]*\bexport (default \w+;?$|\{)/m.test(this.text);
  }

  get outline(): Outline | undefined {
    return (this.outlined ??= { outline: engine().Outline.of(this) }).outline;
  }

  /** In order, each with its dollar signs. Nothing, while the source is malformed. */
  get placeholders(): readonly Span[] | undefined {
    if (this.marked || !this.outline) return this.marked;
    const mentions = this.outline.parameters().flatMap(({ mentions }) => mentions);
    const starts = new Set(mentions.flatMap(({ spelling, start }) => (spelling ? start : [])));
    return (this.marked = [...starts]
      .sort((a, b) => a - b)
      .map((start) => ({ start: start - 1, end: this.text.indexOf('$', start) + 1 })));
  }

  /** The parameter that is named at a cursor, with that mention. Anywhere on `$Field_snake$`, it is `field`. */
  parameterAt(offset: number): { parameter: Parameter; span: Span } | undefined {
    const placeholder = this.placeholders?.findLast((each) => touches(each, offset));
    const at = placeholder ? placeholder.start + 1 : offset;
    for (const parameter of this.outline?.parameters() ?? []) {
      const span = parameter.mentions.find((each) => touches(each, at));
      if (span) return { parameter, span };
    }
    return undefined;
  }

  /** The view in which to complete what is typed at a cursor. Outside the templates, it has the generated names. */
  viewForTyping(offset: number): View {
    const view = this.expansion?.view ?? this.lastGood?.editedFor(this.text);
    return view?.keptOffset(offset) === undefined ? this.written : view;
  }

  /** The cursor in the first copy of a word of a template, where completion knows the generated names too. */
  copyForTyping(offset: number): number | undefined {
    const view = this.expansion?.view;
    if (!view || view.keptOffset(offset) !== undefined) return undefined;
    // At the end of a word, the cursor also touches the token after it.
    const [copy] = view.copiesAt(offset - 1);
    const isWord = copy?.kind === 'copied' && /[\p{ID_Continue}$]/u.test(this.text[offset - 1] ?? '');
    return isWord ? copy.start + offset - copy.source.start : undefined;
  }

  /** The quick fixes for the problems that a selection touches. */
  fixesAt({ start, end }: Span): { problem: Problem; fix: Change; title: string }[] {
    return this.problems.flatMap((problem) => {
      const { fix } = problem;
      if (!fix || problem.end < start || end < problem.start) return [];
      const text = fix.text.length > TITLE_LENGTH ? `${fix.text.slice(0, TITLE_LENGTH)}…` : fix.text;
      return { problem, fix, title: text ? `Change to ${text}` : 'Remove it' };
    });
  }

  /** Says in Markdown what the placeholder or the macro call at a cursor gives. */
  hoverAt(offset: number): { span: Span; text: string } | undefined {
    const pasted = this.describeNameAt(offset);
    const { span = pasted?.span, code } = this.firstCopyAt(offset, pasted?.span) ?? {};
    if (!code || !span) return pasted;
    const fence = '`'.repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
    const block = `${fence}${this.path.endsWith('x') ? 'tsx' : 'typescript'}\n${code}\n${fence}`;
    return { span, text: `${pasted?.text ?? 'The expansion begins:'}\n\n${block}` };
  }

  /** Says in Markdown what the pasted name at a cursor expands to. */
  describeNameAt(offset: number): { span: Span; text: string } | undefined {
    if (this.view.keptOffset(offset) !== undefined) return undefined;
    const copies = this.view.copiesAt(offset).filter(({ kind }) => kind === 'pasted');
    const names = [...new Set(copies.map(({ start, end }) => this.view.text.slice(start, end)))];
    if (!copies[0]) return undefined;
    const shown = names.slice(0, NAMES_SHOWN).map((name) => `\`${name}\``);
    const count = names.length === 1 ? '1 name' : `${names.length} names`;
    const more = names.length > shown.length ? ', …' : '.';
    return { span: copies[0].source, text: `Expands to ${count}: ${shown.join(', ')}${more}` };
  }

  private firstCopyAt(offset: number, name?: Span): { span: Span; code: string | undefined } | undefined {
    const { path, view } = this;
    if (!this.expansion) return undefined;
    const span = name ?? this.placeholders?.find((each) => touches(each, offset));
    if (span) return { span, code: engine().firstCopyAround(path, view, span) };
    return this.outline && engine().firstCopyOfCall(path, view, this.outline, offset);
  }

  problemOf(error: unknown): Problem {
    if (error instanceof StillRunning) {
      const { cause, message } = error;
      const problem = cause instanceof MacroError ? this.problemOf(cause) : this.atImport(message, 'error');
      return { ...problem, severity: 'information' };
    }
    if (error instanceof MacroError) {
      const { call, file, line, reason } = error;
      const isInSharedMacro = file !== this.path && call?.file === this.path;
      if (!isInSharedMacro) return this.locate(error, 'error');
      return this.locate({ ...call, reason: `${file}:${line}: ${reason}` }, 'error');
    }
    return this.atImport(`idents.macro could not expand this file: ${messageOf(error)}`, 'error');
  }

  private locate(found: Diagnostic, severity: Problem['severity']): Problem {
    const { reason, file, line, column, end } = found;
    if (file !== this.path) return this.atImport(`${file}:${line}:${column}: ${reason}`, severity);
    const lines = new Lines(this.text, LINE_BREAK);
    const span = {
      start: lines.offsetAt({ line: line - 1, character: column - 1 }),
      end: lines.offsetAt({ line: end.line - 1, character: end.column - 1 }),
    };
    return { ...span, severity, message: reason, fix: found.fix ?? suggestedFix(reason, this.text, span) };
  }

  /** For a problem that has no place in this file. */
  private atImport(message: string, severity: Problem['severity']): Problem {
    const { index = 0, 0: specifier = '' } = /(['"])idents\.macro\1/.exec(this.text) ?? {};
    return { start: index, end: index + specifier.length, severity, message };
  }
}
