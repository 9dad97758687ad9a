import { generate } from '@babel/generator';
import type * as t from '@babel/types';
import type { SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { declarationOf } from '../syntax/tree.js';

/** The mappings of one line. Lines that are alike may share theirs, so none is ever changed. */
export type Segments = readonly SourceMapSegment[];

export interface MappedCode {
  readonly code: string;
  /** For each line of the code. */
  readonly mappings: Segments[];
  /** The file names in the nodes' positions, by the index that segments have for them. */
  readonly sources: readonly string[];
  /** Whether a text ends in the last comment of the code, as a line comment. */
  endsWithComment(text: string): boolean;
}

export function generateMapped(node: t.Node): MappedCode {
  let lastComment: string | undefined;
  const shouldPrintComment = (value: string): boolean => (lastComment = value) !== undefined;
  const result = generate(node, { sourceMaps: true, sourceFileName: ' ', shouldPrintComment });
  const { code, decodedMap } = result as unknown as {
    code: string;
    decodedMap: Pick<MappedCode, 'mappings' | 'sources'>;
  };
  const endsWithComment = (text: string): boolean =>
    lastComment !== undefined && text.endsWith(`//${lastComment}`.trimEnd());
  return { code, mappings: decodedMap.mappings, sources: decodedMap.sources, endsWithComment };
}

/** Stands between two statements or members while they are printed. No source has this character as a name. */
const DIVIDER = '\ue002';

/** Collects the lines of statements or class members, with a blank line around each that has several. */
export class SpacedLines {
  readonly lines: string[] = [];
  readonly mappings: Segments[] = [];
  private previous: { readonly node: t.Node; readonly isTall: boolean } | undefined;

  /** The last `count` lines are those of the node. */
  close(node: t.Node, count: number): void {
    const { lines, mappings, previous } = this;
    const remarks = node.leadingComments?.filter(({ value }) => !value.includes('\n')).length ?? 0;
    const isTall = count - remarks > 1;
    this.previous = { node, isTall };
    if (!previous || !(isTall || previous.isTall) || lines.at(-count) === '') return;
    // An overload stays with what follows it.
    const { type } = declarationOf(previous.node);
    if (!previous.isTall && (type === 'TSDeclareFunction' || type === 'TSDeclareMethod')) return;
    lines.splice(-count, 0, '');
    mappings.splice(-count, 0, []);
  }

  /** Prints the statements of a program, or the members of a class between their braces. */
  print(list: t.Program | t.ClassBody): MappedCode {
    const { lines, mappings } = this;
    const isClass = list.type === 'ClassBody';
    const name = { type: 'Identifier', name: DIVIDER };
    const divider = isClass
      ? { type: 'ClassProperty', key: name }
      : { type: 'ExpressionStatement', expression: name };
    const body = list.body.flatMap((node, index) => (index > 0 ? [divider, node] : node));
    const printed = generateMapped({ ...list, body } as t.Node);
    const all = printed.code.split('\n');
    let [index, count] = [0, 0];
    all.forEach((line, at) => {
      const isBrace = isClass && (at === 0 || at === all.length - 1);
      const isDivider = line.trim() === `${DIVIDER};`;
      if (isDivider || (isBrace && at > 0)) this.close(list.body[index++] as t.Node, count);
      count = isDivider || isBrace ? 0 : count + 1;
      if (isDivider) return;
      lines.push(line);
      mappings.push(printed.mappings[at] ?? []);
    });
    if (!isClass) this.close(list.body[index] as t.Node, count);
    return printed;
  }
}

/** As `generateMapped`, with blank lines as a person would put them. */
export function generateSpaced(list: t.Program | t.ClassBody): MappedCode {
  if (list.body.length < 2) return generateMapped(list);
  const spaced = new SpacedLines();
  return { ...spaced.print(list), code: spaced.lines.join('\n'), mappings: spaced.mappings };
}

export function firstToken(node: t.Node): string {
  return generate(node, { comments: false }).code;
}

export function programOf(body: t.Node[]): t.Program {
  return { type: 'Program', body: body as t.Statement[], directives: [], sourceType: 'module' };
}

/** The segments with their columns moved, but not to before `least`. */
export function shifted(segments: Segments, by: number, least = 0): Segments {
  return segments.map(([column, source, line, sourceColumn]) =>
    line === undefined
      ? [column]
      : [Math.max(least, column + by), source as number, line, sourceColumn as number],
  );
}
