// Makes the compiler's messages point at the source. This works on the printed text, which is the one
// form that all versions share, and the only one that the classic command line lets us see.
/* eslint-disable no-control-regex -- `--pretty` output is told apart by its colours */
import { lineOf } from '../../lines.js';
import { shown } from '../files.js';
import type { Overlay } from './overlay.js';

const PLAIN = /^(.+?)\((\d+),(\d+)\): (\w+) TS(\d+): (.*)/;
const PLACE = /^\x1b\[96m(.+?)\x1b\[0m:\x1b\[93m(\d+)\x1b\[0m:\x1b\[93m(\d+)\x1b\[0m(.*)/;
const BEFORE_PLACE = /(?=\x1b\[96m[^\x1b]+\x1b\[0m:\x1b\[93m)/;
/** The numbered lines of code, each with its line of squiggles. */
const EXCERPT = /^( *)\x1b\[7m.*(\r?\n) *\x1b\[7m.*?(\x1b\[9\dm) *(~*).*(?:\r?\n *\x1b\[7m.*)*/m;
const SUMMARY = /^(.*)\x1b\[90m:(\d+)(?=\x1b\[0m)/gm;
const TOKEN = /^(?:[\p{ID_Continue}$]+|(['"]).*?\1)/u;

/** TypeScript has no such code, and tools that read its output expect one. */
const MACRO_ERROR_CODE = '0';

/** A place in a source, counted from 1. */
interface Place {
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
  /** For each file, the lines that were reported, and what they became. The summary repeats some. */
  private readonly lines = new Map<string, Map<number, number>>();

  constructor(private readonly overlay: Overlay) {}

  /** `text` is one diagnostic, or anything else that the compiler prints in one piece. */
  translate(text: string): string {
    if (!text.includes('\x1b')) return this.translatePlain(text);
    if (!PLACE.test(text) && !BEFORE_PLACE.test(text)) return this.translateSummary(text);
    return text
      .split(BEFORE_PLACE)
      .map((part) => this.translatePretty(part))
      .join('');
  }

  private translatePlain(text: string): string {
    const [whole, name = '', line, column, category, code, message] = PLAIN.exec(text) ?? [];
    const place = whole && this.locate(name, Number(line), Number(column));
    if (!place) return text;
    const body = place.reason
      ? `TS${MACRO_ERROR_CODE}: ${place.reason}`
      : `TS${code}: ${message}${place.note}`;
    return `${place.name}(${place.line},${place.column}): ${category} ${body}${text.slice(whole.length)}`;
  }

  private translatePretty(text: string): string {
    const [whole, name = '', line, column, message = ''] = PLACE.exec(text) ?? [];
    const place = whole && this.locate(name, Number(line), Number(column));
    if (!place) return text;
    const head = `\x1b[96m${place.name}\x1b[0m:\x1b[93m${place.line}\x1b[0m:\x1b[93m${place.column}\x1b[0m`;
    const body = place.reason
      ? message.replace(/TS\d+: .*/, () => `TS${MACRO_ERROR_CODE}: \x1b[0m${place.reason}`)
      : message + place.note;
    return head + body + redrawExcerpt(text.slice(whole.length), place);
  }

  private translateSummary(text: string): string {
    return text.replace(SUMMARY, (whole, before: string, line: string) => {
      const [, lines] = [...this.lines].find(([name]) => before.endsWith(` ${name}`)) ?? [];
      const original = lines?.get(Number(line));
      return original === undefined ? whole : `${before}\x1b[90m:${original}`;
    });
  }

  private locate(name: string, line: number, column: number): Place | undefined {
    const place = this.placeOf(name, line, column);
    if (place?.name !== name) return place;
    const lines = this.lines.get(name) ?? new Map<number, number>();
    this.lines.set(name, lines.set(line, place.line));
    return place;
  }

  private placeOf(name: string, line: number, column: number): Place | undefined {
    const substitute = this.overlay.get(name);
    if (!substitute) return undefined;
    const { source, error } = substitute;
    if (error) {
      const isHere = error.file === source.path;
      return {
        name: isHere ? name : shown(error.file ?? name),
        line: error.line,
        column: error.column,
        code: isHere ? lineOf(source.text, error.line) : (/^>.*?\| (.*)/m.exec(error.frame)?.[1] ?? ''),
        width: error.end.column - error.column,
        note: '',
        reason: `MacroError: ${error.reason.replaceAll('\n', '\n  ')}`,
      };
    }
    const position = { line, column: column - 1 };
    const origin = this.overlay.locate(substitute, position);
    if (!origin) return undefined;
    const place = {
      name,
      line: origin.line,
      column: origin.column + 1,
      code: lineOf(source.text, origin.line),
      note: '',
    };
    if (!origin.isGenerated) return place;
    const width = TOKEN.exec(place.code.slice(origin.column))?.[0].length ?? 1;
    return {
      ...place,
      width,
      note: ` (in ${this.overlay.itemAt(substitute, position) ?? 'generated code'})`,
    };
  }
}

function redrawExcerpt(text: string, { line, column, code, width }: Place): string {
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
