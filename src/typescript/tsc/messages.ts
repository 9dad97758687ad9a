// Makes the compiler's messages point at the source. This works on the printed text, which is the one
// form that all versions share, and the only one that the classic command line lets us see.
/* eslint-disable no-control-regex -- `--pretty` output is told apart by its colours */
import { displayPath } from '../../support/files.js';
import { lineOf } from '../../support/lines.js';
import { mayBeModuleTemplate } from '../../support/package.js';
import type { Overlay } from './overlay.js';

const PLAIN = /^(.+?)\((\d+),(\d+)\): (\w+) TS(\d+): (.*)/;
const PRETTY = /^\x1b\[96m(.+?)\x1b\[0m:\x1b\[93m(\d+)\x1b\[0m:\x1b\[93m(\d+)\x1b\[0m(.*)/;
const BEFORE_PRETTY = /(?=\x1b\[96m[^\x1b]+\x1b\[0m:\x1b\[93m)/;
/** The numbered lines of code, each with its line of squiggles. */
const EXCERPT = /^( *)\x1b\[7m.*(\r?\n) *\x1b\[7m.*?(\x1b\[9\dm) *(~*).*(?:\r?\n *\x1b\[7m.*)*/m;
const SUMMARY = /^(.*)\x1b\[90m:(\d+)(?=\x1b\[0m)/gm;
const SUMMARY_ROW = /^ +\d+ {2}(.+)\x1b\[90m:\d+\x1b\[0m\r?\n/gm;
const TOKEN = /^(?:[\p{ID_Continue}$]+|(['"]).*?\1)/u;

/** TypeScript has no such code, and tools that read its output expect one. */
const MACRO_ERROR_CODE = '0';

/** Where a message is to point. Lines and columns count from 1. */
interface SourceLocation {
  readonly name: string;
  readonly line: number;
  readonly column: number;
  /** The text of the line. */
  readonly code: string;
  /** How much of it to underline, if that differs from the expanded text. */
  readonly width?: number;
  /** To follow the message. */
  readonly note: string;
  /** A macro error, to print instead of the message. */
  readonly reason?: string;
}

export class Messages {
  /** For each file, from a reported line of the expansion to that of the source, for the closing summary. */
  private readonly lines = new Map<string, Map<number, number>>();
  private readonly printed = new Set<string>();

  constructor(private readonly overlay: Overlay) {}

  /** `text` is one diagnostic, or anything else that the compiler prints in one piece. */
  translate(text: string): string {
    if (!text.includes('\x1b')) return this.translatePlain(text);
    return text
      .split(BEFORE_PRETTY)
      .map((part) => this.translateSummary(this.translatePretty(part)))
      .join('');
  }

  private translatePlain(text: string): string {
    const [whole, name = '', line, column, category, code, message] = PLAIN.exec(text) ?? [];
    const location = whole && this.locate(name, Number(line), Number(column));
    if (!location) return this.pass(text, whole);
    if (this.isRepeat(location, `${code} ${message}`)) return '';
    const body = location.reason
      ? `TS${MACRO_ERROR_CODE}: ${location.reason}`
      : `TS${code}: ${message}${location.note}`;
    return `${location.name}(${location.line},${location.column}): ${category} ${body}${text.slice(whole.length)}`;
  }

  private translatePretty(text: string): string {
    const [whole, name = '', line, column, message = ''] = PRETTY.exec(text) ?? [];
    const location = whole && this.locate(name, Number(line), Number(column));
    if (!location) return this.pass(text, whole);
    if (this.isRepeat(location, message)) return '';
    const head = `\x1b[96m${location.name}\x1b[0m:\x1b[93m${location.line}\x1b[0m:\x1b[93m${location.column}\x1b[0m`;
    const body = location.reason
      ? message.replace(/TS\d+: .*/, () => `TS${MACRO_ERROR_CODE}: \x1b[0m${location.reason}`)
      : message + location.note;
    return head + body + redrawExcerpt(text.slice(whole.length), location);
  }

  /** Text that is no message may start the next round of watch mode. */
  private pass(text: string, message: string | undefined): string {
    if (!message && /Starting (incremental )?compilation/.test(text)) this.printed.clear();
    return text;
  }

  /** A fault of a module template is printed once, and not for each of its modules. */
  private isRepeat({ name, line, column }: SourceLocation, message: string): boolean {
    if (!mayBeModuleTemplate(name)) return false;
    const key = `${name}:${line}:${column} ${message}`;
    return this.printed.size === this.printed.add(key).size;
  }

  private translateSummary(text: string): string {
    // The faults of a template's modules were printed as those of the template.
    const short = text.replace(SUMMARY_ROW, (row, name: string) =>
      this.overlay.get(name)?.written ? '' : row,
    );
    return short.replace(SUMMARY, (whole, before: string, line: string) => {
      const [, lines] = [...this.lines].find(([name]) => before.endsWith(` ${name}`)) ?? [];
      const original = lines?.get(Number(line));
      return original === undefined ? whole : `${before}\x1b[90m:${original}`;
    });
  }

  private locate(name: string, line: number, column: number): SourceLocation | undefined {
    const location = this.locationOf(name, line, column);
    if (location?.name !== name) return location;
    const lines = this.lines.get(name) ?? new Map<number, number>();
    this.lines.set(name, lines.set(line, location.line));
    return location;
  }

  private locationOf(name: string, line: number, column: number): SourceLocation | undefined {
    const substitute = this.overlay.get(name);
    if (!substitute) return undefined;
    const { source, error } = substitute;
    if (error) {
      const isHere = error.file === source.path;
      return {
        name: isHere ? name : displayPath(error.file ?? name),
        line: error.line,
        column: error.column,
        code: isHere ? lineOf(source.text, error.line) : (/^>.*?\| (.*)/m.exec(error.frame)?.[1] ?? ''),
        width: error.end.column - error.column,
        note: '',
        reason: `MacroError: ${error.reason.replaceAll('\n', '\n  ')}`,
      };
    }
    const position = { line, column: column - 1 };
    const origin = this.overlay.locate(name, position);
    if (!origin) return undefined;
    const location = {
      name: substitute.written ? displayPath(substitute.written.template) : name,
      line: origin.line,
      column: origin.column + 1,
      code: lineOf(source.text, origin.line),
      note: '',
    };
    if (!origin.isGenerated) return location;
    const width = TOKEN.exec(location.code.slice(origin.column))?.[0].length ?? 1;
    return {
      ...location,
      width,
      note: ` (in ${this.overlay.itemAt(substitute, position) ?? 'generated code'})`,
    };
  }
}

function redrawExcerpt(text: string, { line, column, code, width }: SourceLocation): string {
  return text.replace(
    EXCERPT,
    (_whole, indent: string, newline: string, colour: string, squiggles: string) => {
      const gutter = (label: string): string =>
        `${indent}\x1b[7m${label.padStart(String(line).length)}\x1b[0m `;
      const visible = code.trimEnd().replaceAll('\t', ' ');
      const length = Math.max(1, Math.min(width ?? squiggles.length, visible.length - column + 1));
      const underline = `${colour}${' '.repeat(column - 1)}${'~'.repeat(length)}\x1b[0m`;
      return gutter(String(line)) + visible + newline + gutter('') + underline;
    },
  );
}
