// Corrects what the compiler emits. Its maps lead to the expanded text, and have to lead to the source. The
// checks of build-checks.ts have to go.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { decode, encode } from '@jridgewell/sourcemap-codec';
import { unlessFailing } from '../../inputs/kinds.js';
import type { Position, SourceFile } from '../../support/errors.js';
import { SCRIPT } from '../../support/files.js';
import { isBuildModule } from '../../support/package.js';
import type { Origin } from '../../text/output.js';
import type { BuildModuleOutputs } from './build-modules.js';
import { CHECK_ITEM, EMITTED_CHECK } from './check-marks.js';

/** A source that failed to expand is replaced by a declaration of this name, which so marks its outputs too. */
export const FAILURE_MARK = '__idents_expansion_failed';

/** What this file needs of the overlay. */
interface Substitutes {
  readonly sources: ReadonlyMap<string, { readonly source: SourceFile; readonly error?: Error } | undefined>;
  readonly buildModules?: BuildModuleOutputs;
  /** The paths of the module templates from the folders that hold their modules. */
  readonly templates?: readonly string[];
  locate(file: string, position: Position): (Position & Partial<Origin>) | undefined;
}

interface EmittedMap {
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: (string | null)[];
  mappings: string;
}

const INLINE_MAP = /(?<=\/\/# sourceMappingURL=data:application\/json;base64,)[\w+/=]+(?=\s*$)/;

/** Gives nothing for the output of a build module, of a module template, or of a source that failed to expand, whose last good one is to stay. */
export function correctOutput(file: string, text: string, overlay: Substitutes): string | undefined {
  const { buildModules, templates = [] } = overlay;
  if (templates.some((template) => stemOf(file).endsWith(`/${stemOf(template)}`))) return undefined;
  const corrected = correctText(file, text, overlay);
  if (corrected === undefined || !buildModules?.sources.size) return corrected;
  const map = file.endsWith('.map') && parseMap(text);
  const isOfBuildModule = map
    ? sourcesOf(map, file, overlay).every((source) => buildModules.sources.has(source))
    : isBuildModule(text);
  return buildModules.filter(file, corrected, isOfBuildModule);
}

/** What a source and all its outputs have in common. */
function stemOf(file: string): string {
  return file.replaceAll(path.sep, '/').replace(/(\.d)?\.[cm]?[jt]sx?(\.map)?$/, '');
}

function correctText(file: string, text: string, overlay: Substitutes): string | undefined {
  if (file.endsWith('.map')) return correctMap(file, text, overlay);
  if (!SCRIPT.test(file)) return text;
  if (text.includes(FAILURE_MARK) && [...overlay.sources.values()].some((each) => each?.error))
    return undefined;
  return text.replace(EMITTED_CHECK, '').replace(INLINE_MAP, (encoded) => {
    const map = correctMap(file, Buffer.from(encoded, 'base64').toString(), overlay);
    return map === undefined ? encoded : Buffer.from(map).toString('base64');
  });
}

function correctMap(file: string, text: string, overlay: Substitutes): string | undefined {
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  const map = parseMap(text);
  if (!map) return text;
  const paths = sourcesOf(map, file, overlay);
  const substitutes = paths.map((each) => overlay.sources.get(each));
  if (substitutes.some((each) => each?.error)) return undefined;
  if (!substitutes.some(Boolean)) return text;

  const lines = decode(map.mappings);
  const isCheck = new Map<number, boolean>();
  for (const [index, segments] of lines.entries()) {
    for (const segment of segments) {
      if (segment.length === 1) continue;
      const origin = overlay.locate(paths[segment[1]] ?? '', { line: segment[2] + 1, column: segment[3] });
      if (origin) [segment[2], segment[3]] = [origin.line - 1, origin.column];
      isCheck.set(index, origin?.item === CHECK_ITEM);
    }
  }
  map.mappings = encode(withoutChecks(lines, isCheck));
  // For the module of a template, the source is another file.
  map.sources = map.sources.map((source, index) => {
    const [read = '', written] = [paths[index], substitutes[index]?.source.path];
    if (!written || written === read) return source;
    const steps = path.relative(path.dirname(read), written).split(path.sep);
    const depth = steps.filter((step) => step === '..').length;
    return [...source.split('/').slice(0, -1 - depth), ...steps.slice(depth)].join('/');
  });
  map.sourcesContent &&= map.sourcesContent.map(
    (content, index) => substitutes[index]?.source.text ?? content,
  );
  return mark + JSON.stringify(map);
}

/** `isCheck` has the lines with mappings, in order. One without, as in a long comment, goes if it is between two that go. */
function withoutChecks<Line>(lines: readonly Line[], isCheck: ReadonlyMap<number, boolean>): Line[] {
  const removed = new Set<number>();
  let previous = -1;
  for (const [index, goes] of isCheck) {
    if (goes)
      for (let line = removed.has(previous) ? previous : index; line <= index; line++) removed.add(line);
    previous = index;
  }
  return lines.filter((_, index) => !removed.has(index));
}

/** Other tools have other files of that extension. */
function parseMap(text: string): EmittedMap | undefined {
  const map = unlessFailing(() => JSON.parse(text.replace(/^\ufeff/, '')) as EmittedMap);
  return typeof map?.mappings === 'string' ? map : undefined;
}

function sourcesOf(map: EmittedMap, file: string, overlay: Substitutes): string[] {
  return map.sources.map((source) => pathOf(source, map, path.resolve(file), overlay));
}

/** The full path of one of the `sources` of the map in `file`. */
function pathOf(source: string, map: EmittedMap, file: string, overlay: Substitutes): string {
  const beside = path.resolve(path.dirname(file), source);
  if (!map.sourceRoot && existsSync(beside)) return beside;
  // With `sourceRoot` or `mapRoot`, the map has only the end of the path. Of the sources that end so, it
  // means one in the output's own project, and there the one nearest the top.
  const end = path.join(path.sep, source.replace(/^file:\/+/, ''));
  const [best] = [...overlay.sources.keys()]
    .filter((each) => each.endsWith(end))
    .sort((a, b) => sharedDepth(b, file) - sharedDepth(a, file) || a.length - b.length);
  return best ?? '';
}

function sharedDepth(one: string, other: string): number {
  const parts = other.split(path.sep);
  return one.split(path.sep).findIndex((part, index) => part !== parts[index]);
}

/** A hash in spaces and tabs: an incremental build sees it change, and no output shows it. */
export function blankDigest(text: string): string {
  const bits = createHash('sha256').update(text).digest().readBigUInt64BE().toString(2);
  return bits.replaceAll('0', ' ').replaceAll('1', '\t');
}
