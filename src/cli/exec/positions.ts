// Makes the positions in what a tool prints lead to the sources. Only numbers and names change; colours stay.
import path from 'node:path';
import { LINE_BREAK } from '../../support/lines.js';
import { getOrCreate } from '../../support/maps.js';
import { FileNames } from './file-names.js';
import type { StandIn } from './stand-ins.js';

/** What may follow the name of a file. */
const SPELLINGS = [
  /:(?<line>\d+)(?::(?<column>\d+)(?:-(?<endLine>\d+):(?<endColumn>\d+))?)?/dy,
  / ?\((?<line>\d+)(?:[,:] ?(?<column>\d+)(?:,(?<endLine>\d+),(?<endColumn>\d+))?)?\)/dy,
  /(?:["']? +|\[)(?<line>\d+)(?::|, )(?<column>\d+)\b/dy,
  /#L(?<line>\d+)(?:-L(?<endLine>\d+))?/dy,
  /["']?[:,]? line (?<line>\d+)(?:,? col(?:umn)? (?<column>\d+))?/dy,
  // An annotation for GitHub Actions.
  /(?:,(?:line=(?<line>\d+)))(?:,endLine=(?<endLine>\d+))?(?:,col=(?<column>\d+))?(?:,endColumn=(?<endColumn>\d+))?/dy,
];

/** A finding below the name of its file, as ESLint lists them. */
const ROW = /\s+(?<line>\d+):(?<column>\d+)(?=\s)/dy;
/** A line of a code frame. */
const FRAME_LINE = /^[\s>]*?(?<line> *\d+)(?: ?[│┃|]| |$)(?<code>.*)/d;
/** Any file with a position, or alone on its line. */
const ANY_FILE = /\w\.[a-z]+[:(]\d|^\S+\.[a-z]+\s*$/;
/** A position that stands apart from the name of its file: in JSON, XML, prose or a report of coverage. */
const FIELD = /"(start_?)?(line|row)(_?number)?": ?\d|\bline(="| )\d|^DA:\d|Uncovered Line/im;
/** Colours and hyperlinks. */
// eslint-disable-next-line no-control-regex
const ESCAPE = /\x1b(?:\[[\d;?]*[a-zA-Z]|\][^\x07\x1b]*(?:\x07|\x1b\\))/g;

/** A change of a line's visible text. */
type LineChange = readonly [start: number, end: number, text: string];

interface ReadLine {
  readonly visible: string;
  readonly changes: LineChange[];
  /** The last file that it names, and `null` if that has no macros. */
  readonly named: StandIn | null | undefined;
}

export class Positions {
  /** The files with macros that were named in a way which could not be mapped. */
  readonly unmapped = new Set<string>();
  private readonly linesOf = new WeakMap<StandIn, string[]>();

  private readonly names: FileNames;

  /** `files` has all files of the project, and `standIns` those with macros. */
  constructor(
    private readonly standIns: ReadonlyMap<string, StandIn>,
    files: ReadonlyMap<string, unknown>,
  ) {
    this.names = new FileNames(standIns, files);
  }

  /** Gives a function for the pieces of one stream or file, in their order. */
  translator(): (text: string) => string {
    let current: StandIn | null | undefined;
    const bare = new Set<string>();
    return (text) => {
      const lines = text.split('\n');
      const visibles = lines.map((line) => line.replace(ESCAPE, ''));
      const read = visibles.map((visible, index) => this.read(visible, visibles[index + 1] ?? '', bare));
      if (read.some(({ visible, changes }) => changes.length === 0 && FIELD.test(visible)))
        for (const file of bare) this.unmapped.add(file);
      // Jest prints a frame before its position.
      let following: StandIn | null | undefined;
      const next = read
        .toReversed()
        .map(({ named }) => (following = named === undefined ? following : named));
      for (const [index, { visible, changes, named }] of read.entries()) {
        const renumbered =
          this.frameChange(visible, current) ?? this.frameChange(visible, next.at(-1 - index));
        if (renumbered) changes.splice(0, Infinity, renumbered);
        else if (current && changes.length === 0) changes.push(...this.changesAt(ROW, visible, 0, current));
        if (named !== undefined && !renumbered) current = named;
      }
      return lines.map((line, index) => applyChanges(line, read[index]?.changes ?? [])).join('\n');
    };
  }

  private read(visible: string, below: string, bare: Set<string>): ReadLine {
    const changes: LineChange[] = [];
    let named: ReadLine['named'] = ANY_FILE.test(visible) ? null : undefined;
    for (const { end, files } of this.names.in(visible)) {
      const standIn = files.length === 1 ? this.standIns.get(files[0] as string) : undefined;
      const spelling = SPELLINGS.find((each) => matchAt(each, visible, end));
      const mapped = standIn && spelling ? this.changesAt(spelling, visible, end, standIn) : [];
      if (mapped.length > 0) changes.push(...mapped);
      else for (const file of files) if (this.standIns.has(file)) (spelling ? this.unmapped : bare).add(file);
      if (!standIn || !(spelling || visible.slice(end).trim() === '')) continue;
      const renaming = renamingOf(visible, end, files[0] as string, standIn.source.path);
      // A module of a template keeps its name in a list of files, where no position follows.
      if (renaming && mapped.length === 0 && !matchAt(ROW, below, 0)) continue;
      if (renaming) changes.push(renaming);
      named = standIn;
    }
    return { visible, changes, named };
  }

  private changesAt(spelling: RegExp, text: string, index: number, standIn: StandIn): LineChange[] {
    const match = matchAt(spelling, text, index);
    if (!match) return [];
    const { line, column = '1', endLine, endColumn = '1' } = match.groups ?? {};
    if (this.lineOf(standIn, Number(line)) === undefined) return [];
    const start = standIn.locate({ line: Number(line), column: Math.max(0, Number(column) - 1) });
    const last = standIn.locate({
      line: Number(endLine ?? line),
      column: Math.max(0, Number(endColumn) - 1),
    });
    const end = (last.line - start.line || last.column - start.column) < 0 ? start : last;
    const numbers = {
      line: start.line,
      column: start.column + 1,
      endLine: end.line,
      endColumn: end.column + 1,
    };
    return Object.entries(numbers).flatMap(([name, number]): LineChange[] => {
      const span = match.indices?.groups?.[name];
      return span ? [[...span, String(number)]] : [];
    });
  }

  private lineOf(standIn: StandIn, line: number): string | undefined {
    return getOrCreate(this.linesOf, standIn, () => standIn.text.split(LINE_BREAK))[line - 1];
  }

  /** A frame goes on showing the expansion, which tells the items apart, and gets the numbers of the source. */
  private frameChange(visible: string, standIn: StandIn | null | undefined): LineChange | undefined {
    const match = standIn && FRAME_LINE.exec(visible);
    if (!match) return undefined;
    const { line: number = '', code = '' } = match.groups ?? {};
    const actual = this.lineOf(standIn, Number(number));
    // Some tools draw the blanks, or a bracket beside the lines.
    const essence = (text: string): string => text.replace(/[\s·→│╭╰├─▶┌└]/g, '');
    if (actual === undefined || essence(actual) !== essence(code) || visible.trim() === number.trim())
      return undefined;
    const line = String(standIn.locate({ line: Number(number), column: 0 }).line);
    const [, end] = match.indices?.groups?.line as [number, number];
    const width = Math.min(number.length, Math.max(line.length, number.trim().length));
    return [end - width, end, line.padStart(width)];
  }
}

/** Puts a template's path in the place of its module's, which ends at `end`, as far as they differ and it is spelled. */
function renamingOf(text: string, end: number, file: string, template: string): LineChange | undefined {
  if (file === template) return undefined;
  const [own, wanted] = [file.split(path.sep), template.split(path.sep)];
  const differing = own.length - own.findIndex((part, index) => part !== wanted[index]);
  const parts = text
    .slice(0, end)
    .split(/([\\/]+)/)
    .slice(1 - 2 * differing);
  const separator = parts[1] ?? '/';
  const [first = ''] = parts;
  const name = own.at(-(parts.length + 1) / 2) as string;
  const lead = first.endsWith(name) ? first.length - name.length : 0;
  return [end - parts.join('').length + lead, end, wanted.slice(-(parts.length + 1) / 2).join(separator)];
}

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** The changes count in the visible text, and `line` has escapes too. */
function applyChanges(line: string, changes: readonly LineChange[]): string {
  if (changes.length === 0) return line;
  const escapes = [...line.matchAll(ESCAPE)];
  const offsetOf = (visible: number): number =>
    escapes.reduce(
      (offset, escape) => (escape.index <= offset ? offset + escape[0].length : offset),
      visible,
    );
  let [result, done] = ['', 0];
  for (const [start, end, text] of changes.toSorted((a, b) => a[0] - b[0])) {
    const [from, to] = [offsetOf(start), offsetOf(end - 1) + 1];
    result += line.slice(done, from) + (line.slice(from, to).match(ESCAPE) ?? []).join('') + text;
    done = to;
  }
  return result + line.slice(done);
}
