// Metro takes no source map from a transformer, so we correct the positions in its result.
import { decode, encode } from '@jridgewell/sourcemap-codec';
import type { Output } from '../../text/output.js';
import type { TransformResult } from './protocol.js';

/** Changes the positions in the expanded text into those in the source. */
export function mapToSource({ dependencies, output }: TransformResult, expanded: Output): void {
  /** The third and fourth number of a mapping are its line and column in the source, if it has any. */
  const correct = (mapping: number[], firstLine: number): void => {
    const [, , line, column] = mapping;
    if (line === undefined || column === undefined) return;
    const origin = expanded.locate({ line: line - firstLine + 1, column });
    mapping.splice(2, 2, origin.line - 1 + firstLine, origin.column);
  };
  for (const { data } of output) {
    // Older versions of Metro keep a list of mappings, and newer ones the encoded text.
    if (Array.isArray(data.map)) {
      for (const mapping of data.map) correct(mapping, 1);
    } else if (data.map?.mappings) {
      const lines = decode(data.map.mappings);
      for (const mapping of lines.flat()) correct(mapping, 0);
      data.map.mappings = encode(lines);
    }
    // This map names a function by its position, which the copies of a template share, so it would give wrong names.
    data.functionMap = null;
  }
  for (const { data } of dependencies) {
    data.locs &&= data.locs.map(({ start, end }) => ({
      start: expanded.locate(start),
      end: expanded.locate(end),
    }));
  }
}
