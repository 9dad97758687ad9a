// The text of a written module: our first line, the expanded code, and a source map that leads to the template.
import type * as Codec from '@jridgewell/sourcemap-codec';
import type { Position } from '../../support/errors.js';
import { MODULE_HEADER, moduleHeader, templateOf } from '../../support/module-header.js';
import type { Output, SourceMap } from '../../text/output.js';
import { readLoosely } from '../sources.js';

const MAP_PREFIX = '//# sourceMappingURL=data:application/json;base64,';

/** `template` and `name` are as in the first line. */
export function moduleText(template: string, name: string, output: Output): string {
  const { code } = output;
  const shebang = /^#!.*\r?\n/.exec(code)?.[0] ?? '';
  const { mappings } = output.map();
  const map = {
    version: 3,
    sources: [encodeURI('../'.repeat(name.split('/').length - 1) + template)],
    names: [],
    mappings: shebang ? mappings.replace(';', ';;') : `;${mappings}`,
  };
  const body = code.slice(shebang.length) + (code.endsWith('\n') ? '' : '\n');
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  return `${shebang}${moduleHeader(template, name)}${body}${MAP_PREFIX}${encoded}\n`;
}

/** Gives nothing for a file that we did not write. */
export function readModule(file: string, text: string): WrittenModule | undefined {
  const template = templateOf(file, text);
  return template === undefined ? undefined : new WrittenModule(template, text);
}

export class WrittenModule {
  /** The text without our first line and the map. Neither belongs in what is compiled from it. */
  readonly code: string;
  /** Counting from 1, the line of the file that `code` lacks. */
  readonly headerLine: number;
  /** For messages, which name the item by its module. */
  readonly item: string;
  private readonly encodedMap: string;
  private lines: Codec.SourceMapMappings | undefined;

  constructor(
    readonly template: string,
    text: string,
  ) {
    const found = text.lastIndexOf(MAP_PREFIX);
    const end = found < 0 ? text.length : found;
    this.code = text.slice(0, end).replace(MODULE_HEADER, '$1');
    this.item = `the module ${MODULE_HEADER.exec(text)?.[3]}`;
    this.headerLine = text.startsWith('#!') ? 2 : 1;
    this.encodedMap = text.slice(end + MAP_PREFIX.length);
  }

  /** From `code` to the template. */
  map(): SourceMap {
    const sourcesContent = [readLoosely(this.template)];
    return { version: 3, sources: [this.template], sourcesContent, names: [], mappings: this.mappings() };
  }

  /** Where a position of `code` is in the template. Text with no mapping of its own has that of the text before it. */
  locate({ line, column }: Position): Position {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs locate nothing
    this.lines ??= (require('@jridgewell/sourcemap-codec') as typeof Codec).decode(this.mappings());
    const segments = this.lines[line - 1] ?? [];
    const [, , sourceLine = 0, sourceColumn = 0] =
      segments.findLast(([start]) => start <= column) ??
      segments[0] ??
      this.lines.slice(0, line).flat().at(-1) ??
      [];
    return { line: sourceLine + 1, column: sourceColumn };
  }

  private mappings(): string {
    try {
      const { mappings } = JSON.parse(Buffer.from(this.encodedMap, 'base64').toString()) as SourceMap;
      return mappings.replace(';', '');
    } catch {
      // Something has cut the map off. The next sync mends the file.
      return '';
    }
  }
}
