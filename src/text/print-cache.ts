// Most of the printer's time goes into the source map, and the copies of a template differ only in their
// names, literals and comments. So one copy is printed with holes in those places, and the rest fill them.
import type * as t from '@babel/types';
import { getOrCreate } from '../support/maps.js';
import {
  generateMapped,
  generateSpaced,
  programOf,
  SpacedLines,
  type MappedCode,
  type Segments,
} from './generate.js';

/** With fewer copies, filling the cache costs more than it saves. */
const MIN_COPIES = 32;
/** A template's conditions can give its copies several shapes. */
const MAX_SHAPES = 4;
const LINES_PER_CHUNK = 256;
const HOLE = /\ue000(\d+)\ue001/;

type Tree = Record<string, unknown>;

interface Line {
  /** One more than there are holes. */
  readonly texts: readonly string[];
  readonly holes: readonly number[];
  /** Each counts its column from the start of one of the texts. */
  readonly segments: readonly { text: number; column: number; line: number; sourceColumn: number }[];
  /** Where the texts started in the latest copy, and its segments, which the next shares if they fit. */
  readonly starts: number[];
  latest?: Segments | undefined;
}

/** Prints a list of statements as `generateSpaced` would. */
export function generateStatements(statements: t.Node[]): MappedCode {
  if (statements.length < MIN_COPIES) return generateSpaced(programOf(statements));
  const copies = new Map<unknown, number>();
  for (const { loc } of statements) copies.set(loc, (copies.get(loc) ?? 0) + 1);

  const cache = new Map<unknown, CachedPrint[]>();
  const chunks: string[] = [];
  const spaced = new SpacedLines();
  const { lines, mappings } = spaced;
  const others: t.Node[] = [];
  const printOthers = (): MappedCode => spaced.print(programOf(others.splice(0)));
  for (const statement of statements.slice(0, -1)) {
    const isCommon = (copies.get(statement.loc) ?? 0) >= MIN_COPIES;
    const fillings: string[] = [];
    const cached =
      isCommon &&
      cachedPrintFor(
        statement,
        getOrCreate(cache, statement.loc, () => []),
        fillings,
      );
    if (!cached) {
      others.push(statement);
      continue;
    }
    if (others.length > 0) printOthers();
    cached.fill(fillings, lines, mappings);
    spaced.close(statement, cached.height);
    // A line is a rope of its pieces until it is joined, and much larger so.
    if (lines.length >= LINES_PER_CHUNK) chunks.push(lines.splice(0).join('\n'));
  }
  // The printer itself says how the last one ends.
  others.push(statements.at(-1) as t.Node);
  return { ...printOthers(), code: [...chunks, ...lines].join('\n'), mappings };
}

function cachedPrintFor(
  statement: t.Node,
  known: CachedPrint[],
  fillings: string[],
): CachedPrint | undefined {
  const match = known.find((cached) => cached.matches(statement, fillings));
  if (match || known.length === MAX_SHAPES) return match?.isExact ? match : undefined;
  known.push(new CachedPrint(statement));
  return cachedPrintFor(statement, known, fillings);
}

class CachedPrint {
  /** Whether filling the holes gives what the printer gives for the sample. */
  readonly isExact: boolean;
  private readonly lines: readonly Line[];
  private readonly matcher: Matcher;

  constructor(sample: t.Node) {
    this.matcher = matcherOf(sample, true) as Matcher;
    const fillings: string[] = [];
    const { code, mappings } = generateMapped(programOf([punch(sample, fillings) as t.Node]));
    this.lines = code.split('\n').map((line, index) => parseLine(line, mappings[index] ?? []));
    const filled: string[] = [];
    this.fill(fillings, filled, []);
    this.isExact = filled.join('\n') === generateMapped(programOf([sample])).code;
  }

  get height(): number {
    return this.lines.length;
  }

  matches(statement: t.Node, fillings: string[]): boolean {
    fillings.length = 0;
    return this.matcher(statement, fillings);
  }

  fill(fillings: readonly string[], lines: string[], mappings: Segments[]): void {
    for (const line of this.lines) {
      const { texts, holes, starts } = line;
      let code = texts[0] as string;
      for (let index = 0; index < holes.length; index++) {
        code += fillings[holes[index] as number];
        if (starts[index + 1] !== code.length) line.latest = undefined;
        starts[index + 1] = code.length;
        code += texts[index + 1];
      }
      lines.push(code);
      line.latest ??= line.segments.map((each) => [
        (starts[each.text] as number) + each.column,
        0,
        each.line,
        each.sourceColumn,
      ]);
      mappings.push(line.latest);
    }
  }
}

function parseLine(code: string, mapped: Segments): Line {
  const pieces = code.split(HOLE);
  const texts = pieces.filter((_, index) => index % 2 === 0);
  const holes = pieces.filter((_, index) => index % 2 === 1);
  const starts = [0];
  holes.forEach((hole, index) =>
    starts.push((starts[index] as number) + `${texts[index]}${holeFor(hole)}`.length),
  );
  const segments = mapped.flatMap(([column, , line, sourceColumn]) => {
    const text = starts.findLastIndex((start) => start <= column);
    if (line === undefined || sourceColumn === undefined) return [];
    return { text, column: column - (starts[text] as number), line, sourceColumn };
  });
  return { texts, holes: holes.map(Number), segments, starts };
}

function holeFor(index: number | string): string {
  return `\ue000${index}\ue001`;
}

/** What is printed for a name or a literal, if any other of its kind could be printed in its place. */
function textOf(node: t.Node): string | undefined {
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier')
    return node.name === 'async' ? undefined : node.name;
  if (node.type !== 'StringLiteral' && node.type !== 'NumericLiteral') return undefined;
  const raw = node.extra?.raw ?? (node.type === 'NumericLiteral' ? String(node.value) : undefined);
  return typeof raw === 'string' && !raw.includes('\n') ? raw : undefined;
}

/** Whether the printer looks at the names and numbers in the node: `{ a }`, `{ a = 1 }`, `1 .b`, `a=""`. */
function isRigid(node: t.Node): boolean {
  if (node.type === 'ObjectProperty') return node.shorthand || node.value.type === 'AssignmentPattern';
  if (node.type === 'JSXAttribute') return node.value?.type === 'StringLiteral';
  return node.type === 'ExportSpecifier' || ('object' in node && node.object.type === 'NumericLiteral');
}

const isComment = (tree: Tree): boolean => tree.type === 'CommentBlock' || tree.type === 'CommentLine';
const isLeafField = (key: string): boolean => key === 'name' || key === 'value' || key === 'extra';
/** Each line of a comment is a hole, but for the indentation, which the printer changes. */
const COMMENT_LINE = /\S.*/g;

/** A copy of the tree with holes. What they stand for goes to `fillings`, in the order that a matcher keeps. */
function punch(value: unknown, fillings: string[]): unknown {
  if (Array.isArray(value)) return value.map((item) => punch(item, fillings));
  const tree = value as Tree | null | undefined;
  if (typeof tree?.type !== 'string' || isRigid(value as t.Node)) return value;
  const hole = (text: string): string => holeFor(fillings.push(text) - 1);
  if (isComment(tree)) return { ...tree, value: (tree.value as string).replace(COMMENT_LINE, hole) };
  const copy = { ...tree };
  const text = textOf(value as t.Node);
  if (text !== undefined && 'name' in tree) copy.name = hole(text);
  else if (text !== undefined) copy.extra = { raw: hole(text), rawValue: tree.value };
  for (const key in tree) if (text === undefined || !isLeafField(key)) copy[key] = punch(tree[key], fillings);
  return copy;
}

/** Tells whether a tree differs from a sample only at its holes, and adds to `fillings` what it has there. */
type Matcher = (other: unknown, fillings: string[]) => boolean;

const ANYTHING: Matcher = () => true;

/** Nothing, for a value that has to be the very same. */
function matcherOf(sample: unknown, mayHaveHoles: boolean): Matcher | undefined {
  if (typeof sample !== 'object' || !sample) return undefined;
  if (Array.isArray(sample)) return listMatcher(sample, mayHaveHoles);
  const tree = sample as Tree;
  const hasHoles = mayHaveHoles && tree.type !== undefined && !isRigid(sample as t.Node);
  if (hasHoles && isComment(tree)) return commentMatcher(sample as t.Comment);
  const isLeaf = hasHoles && textOf(sample as t.Node) !== undefined;
  const [keys, values] = [Object.keys(tree), Object.values(tree)];
  const parts = keys.map((key) => {
    if (isLeaf && isLeafField(key)) return ANYTHING;
    return key === 'loc' ? undefined : matcherOf(tree[key], hasHoles);
  });
  return (other, fillings) => {
    if (typeof other !== 'object' || !other) return false;
    const text = isLeaf ? textOf(other as t.Node) : '';
    if (text === undefined) return false;
    if (isLeaf) fillings.push(text);
    // Copies of one template have their keys in one order.
    let index = 0;
    for (const key in other) {
      const part = parts[index];
      const value = (other as Tree)[key];
      if (key !== keys[index] || !(part ? part(value, fillings) : value === values[index])) return false;
      index++;
    }
    return index === keys.length;
  };
}

function listMatcher(sample: readonly unknown[], mayHaveHoles: boolean): Matcher {
  const parts = sample.map((item) => matcherOf(item, mayHaveHoles));
  return (other, fillings) =>
    Array.isArray(other) &&
    other.length === sample.length &&
    parts.every((part, index) => (part ? part(other[index], fillings) : other[index] === sample[index]));
}

function commentMatcher({ type, loc, value }: t.Comment): Matcher {
  const layout = value.replace(COMMENT_LINE, 'x');
  return (other, fillings) => {
    const comment = other as t.Comment;
    if (comment.type !== type || comment.loc !== loc) return false;
    return comment.value.replace(COMMENT_LINE, (text) => (fillings.push(text), 'x')) === layout;
  };
}
