// Definitions and references. The expansion lacks the lists, and the source lacks the generated names, so a
// search looks at both.
import { getOrCreate } from '../support/maps.js';
import { placeInTemplate } from './modules.js';
import {
  asWritten,
  type Cursor,
  type Dialogue,
  type Hit,
  type Views,
  type FileSpan,
  questionsAt,
  type Sources,
  USUAL,
  viewIn,
} from './server.js';
import { touches } from './spans.js';
import type { LinkKind } from './view.js';

/** The most items that a search follows, since each copy of a token takes a request of its own. */
export const MAX_COPIES = 1000;

/** A place in a source. One that we found by ourselves has no hit. */
export interface Found<T> extends FileSpan {
  readonly kind: LinkKind;
  readonly hit?: Hit<T>;
  readonly mode: Views;
}

/** The places found so far, each once. */
export class Search<T> {
  private readonly places = new Map<string, Found<T>>();
  /** The tokens of the expansions that need no question of their own. */
  private readonly covered = new Set<string>();

  constructor(private readonly sources: Sources) {}

  get found(): Found<T>[] {
    return [...this.places.values()];
  }

  isCovered(file: string, viewOffset: number): boolean {
    return this.covered.has(`${file} ${viewOffset}`);
  }

  /** Gives the number of hits. */
  *ask(topic: 'definitions' | 'uses', mode: Views, { file, offset }: Cursor): Dialogue<T, number> {
    const hits = yield { topic, mode, file, offset };
    for (const hit of hits) {
      if (mode === USUAL && topic === 'uses') this.covered.add(`${hit.file} ${hit.start}`);
      const view = viewIn(this.sources, mode, hit.file);
      const inTemplate = !view && placeInTemplate(this.sources, hit.file, hit);
      if (inTemplate) {
        const { file, start, end, isCopy } = inTemplate;
        const kind: LinkKind = isCopy ? 'copied' : 'pasted';
        getOrCreate(this.places, `${file} ${start}`, () => ({ file, start, end, kind, hit, mode }));
        continue;
      }
      // A module is defined by its whole text.
      const link =
        view && hit.end >= view.text.length && hit.start === 0 ? wholeOf(view.source) : view?.toSource(hit);
      if (view && !link) continue;
      const { start, end } = link?.source ?? hit;
      const key = `${hit.file} ${start}`;
      if (!this.places.has(key))
        this.places.set(key, { file: hit.file, start, end, kind: link?.kind ?? 'kept', hit, mode });
    }
    return hits.length;
  }

  /** Asks about each copy of the token at a cursor that no answer has named yet. Gives false if one had no answer. */
  *askExpanded({ file, offset }: Cursor): Dialogue<T, boolean> {
    const view = this.sources.documentOf(file)?.view;
    const isKept = !view || view.keptOffset(offset) !== undefined;
    const offsets = isKept
      ? (view?.toView(offset) ?? [offset])
      : view.copiesAt(offset).map(({ start }) => start);
    let questions = 0;
    let isComplete = true;
    for (const each of offsets) {
      if (this.isCovered(file, each)) continue;
      if (++questions > MAX_COPIES) return false;
      if ((yield* this.ask('uses', USUAL, { file, offset: each })) === 0) isComplete = false;
    }
    return isComplete;
  }

  /** Finds the uses of what is at a cursor, in the expansions and in the code that only the build reads. */
  *askEverywhere(cursor: Cursor): Dialogue<T, void> {
    const document = this.sources.documentOf(cursor.file);
    const copies =
      document?.view.keptOffset(cursor.offset) === undefined ? document?.view.copiesAt(cursor.offset) : [];
    // Each copy of a template has its own locals, and the source has all their uses in one place.
    if (document && copies?.[0]?.kind === 'copied' && document.outline?.isLocalAt(cursor.offset))
      return void (yield* this.ask('uses', asWritten([document]), cursor));

    yield* this.askExpanded(cursor);
    const isInExpansion = this.places.size > 0;
    if (copies?.[0]?.kind === 'pasted') return;
    const written = asWritten(this.sources.documents());
    yield* this.ask('uses', written, cursor);
    // The cursor may mean nothing in one of the two views, as in a list. That one is asked again, at a place the other found.
    const other = this.found.find(
      (each) =>
        !each.hit?.isShorthand &&
        !(each.file === cursor.file && touches(each, cursor.offset)) &&
        (isInExpansion
          ? each.kind === 'kept' || each.kind === 'copied'
          : questionsAt(this.sources, cursorAt(each)).mode === USUAL),
    );
    if (other && isInExpansion) yield* this.ask('uses', written, cursorAt(other));
    else if (other) yield* this.askExpanded(cursorAt(other));
  }
}

export const cursorAt = ({ file, start }: FileSpan): Cursor => ({ file, offset: start });

const wholeOf = (text: string) => ({ source: { start: 0, end: text.length }, kind: 'kept' as const });

const ownPlace = (file: string, { start, end }: { start: number; end: number }): Found<never> => ({
  file,
  start,
  end,
  kind: 'kept',
  mode: USUAL,
});

/** From a use of `get$Field$`, the definitions of all its names. From its declaration, the parameter `field`. */
export function* definitionsAt<T>(sources: Sources, cursor: Cursor): Dialogue<T, Found<T>[]> {
  const { file, offset } = cursor;
  const document = sources.documentOf(file);
  const { mode, offsets } = questionsAt(sources, cursor);
  const search = new Search<T>(sources);
  const isPasted = document?.describeNameAt(offset) !== undefined;
  for (const each of offsets.slice(0, isPasted ? MAX_COPIES : 1))
    yield* search.ask('definitions', mode, { file, offset: each });

  const { found } = search;
  if (found.some((each) => each.file !== file || !touches(each, offset))) return found;
  const parameter = document?.outline?.parameterAt(offset);
  return parameter ? [ownPlace(file, parameter.mentions[0])] : found;
}

/** For `get$Field$`, the uses of all its names. For `field`, its uses and its placeholders. */
export function* referencesAt<T>(sources: Sources, cursor: Cursor): Dialogue<T, Found<T>[]> {
  const { file, offset } = cursor;
  const document = sources.documentOf(file);
  const parameter = document?.describeNameAt(offset) ? undefined : document?.outline?.parameterAt(offset);
  if (parameter) return parameter.mentions.map((each) => ownPlace(file, each));
  const search = new Search<T>(sources);
  yield* search.askEverywhere(cursor);
  return search.found;
}
