// A file that we expand may itself be generated. Our map then has to lead on to what it was made from.
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Inputs } from '../../inputs/inputs.js';
import type { Output, SourceMap } from '../../text/output.js';
import type { ModuleFile } from './expand-module.js';

/** The package's own declarations for CommonJS do not compile. */
type Remapping = (maps: (string | object)[], loadMore: () => null) => SourceMap;

const MAP_COMMENT = /^\/[/*][#@] sourceMappingURL=([^\s*]+)[ \t]*(\*\/)?[ \t]*$/gm;

/** One map for two steps. `earlier` leads from the text that was expanded to its own sources. */
export function chainMaps(ours: SourceMap, earlier: string | object): SourceMap {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on demand, as few files have a map
  const remapping = require('@jridgewell/remapping') as Remapping;
  return { ...remapping([ours, earlier], () => null) };
}

/** The expanded code with an inline map, for a host that takes no other. `source` is the file's URL in it. */
export function withInlineMap(output: Output, file: ModuleFile, source: string, inputs: Inputs): string {
  const ours = output.map(source);

  // Of several such comments, hosts take the last.
  return `${output.code}\n${mapComment(throughOwnMap(ours, file, inputs) ?? ours)}\n`;
}

/** The comment that holds a map inline. */
export function mapComment(map: SourceMap): string {
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
}

function throughOwnMap(ours: SourceMap, { path, text }: ModuleFile, inputs: Inputs): SourceMap | undefined {
  const reference = [...text.matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (!reference) return undefined;
  try {
    const [, format, data] = /^data:([^,]*),(.*)/.exec(reference) ?? [];
    const url = new URL(data ? '' : reference, pathToFileURL(path));
    const bytes = data
      ? Buffer.from(decodeURIComponent(data), format?.endsWith('base64') ? 'base64' : 'utf8')
      : inputs.read(fileURLToPath(url));
    const map = chainMaps(ours, new TextDecoder().decode(bytes));
    // They were relative to the map, which may be in another folder.
    return { ...map, sources: map.sources.map((source) => new URL(source, url).href) };
  } catch {
    // A map that is missing or broken stops no build.
    return undefined;
  }
}
