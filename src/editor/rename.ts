// Renaming: a parameter with its placeholders, anything written with its uses in lists, and nothing generated.
import path from 'node:path';
import { getOrCreate } from '../support/maps.js';
import type { Document } from './document.js';
import { type FileChanges, objectionTo } from './edits.js';
import { engine } from './engine.js';
import { cursorAt, type Found, Search } from './navigation.js';
import type { Parameter } from './outline.js';
import { type Cursor, type Dialogue, type FileSpan, type Sources, USUAL } from './server.js';
import { applyChanges, type Change, type Span } from './spans.js';
import type { LinkKind, View } from './view.js';

/** For trying a rename out before the new name is known. tsserver is never told it. */
export const TRIAL_NAME = 'identsTrialName';

export type RenamePlan<T> =
  | { readonly refusal: string }
  | { readonly document: Document; readonly parameter: Parameter; readonly span: Span }
  | { readonly places: readonly Found<T>[] };

/** The hits for `uses` are TypeScript's places for a rename. */
export function* planRename<T>(sources: Sources, cursor: Cursor): Dialogue<T, RenamePlan<T>> {
  const { file, offset } = cursor;
  const document = sources.documentOf(file);
  if (document) {
    const named = document.parameterAt(offset);
    if (named) return { document, ...named };
    const pasted = document.describeNameAt(offset);
    if (pasted) return { refusal: whyPattern(document.text.slice(pasted.span.start, pasted.span.end)) };
    if (!document.expansion)
      return { refusal: `Nothing can be renamed while ${path.basename(file)} does not expand.` };
  }
  const origin = yield* generatedOrigin<T>(sources, cursor);
  if (origin) return { refusal: whyGenerated(sources, origin) };

  const search = new Search<T>(sources);
  yield* search.askEverywhere(cursor);
  // A token of a template is renamed for all its items, and so must be whatever it means for each of them.
  const done = new Set<Found<T>>();
  for (let next; (next = search.found.find((each) => each.kind === 'copied' && !done.has(each)));) {
    done.add(next);
    if (!(yield* search.askExpanded(cursorAt(next))))
      return { refusal: `${describe(sources, next)} stands for several things, and not all can be renamed.` };
  }
  const generated = search.found.find(({ kind }) => kind === 'pasted' || kind === 'generated');
  return generated ? { refusal: whyReached(sources, generated) } : { places: search.found };
}

/** The place in a template that declares the name at a cursor. In an importer, TypeScript would rename only the import. */
function* generatedOrigin<T>(sources: Sources, { file, offset }: Cursor): Dialogue<T, Found<T> | undefined> {
  const [at] = sources.documentOf(file)?.view.toView(offset) ?? [offset];
  if (at === undefined) return undefined;
  const search = new Search<T>(sources);
  yield* search.ask('definitions', USUAL, { file, offset: at });
  const text = sources.textOf(file);
  return search.found.find(({ kind, hit }) => {
    if (!hit || (kind !== 'pasted' && kind !== 'generated')) return false;
    const name = (sources.documentOf(hit.file)?.view.text ?? sources.textOf(hit.file)).slice(
      hit.start,
      hit.end,
    );
    const start = text.lastIndexOf(name, offset);
    return start >= 0 && offset <= start + name.length && !/[\w$]/.test(text[start + name.length] ?? '');
  });
}

function lineOf(sources: Sources, { file, start }: FileSpan): string {
  return `${path.basename(file)}:${sources.textOf(file).slice(0, start).split('\n').length}`;
}

function describe(sources: Sources, place: FileSpan): string {
  return `\`${sources.textOf(place.file).slice(place.start, place.end)}\` in ${lineOf(sources, place)}`;
}

function whyGenerated(sources: Sources, place: FileSpan & { kind: LinkKind }): string {
  const how =
    place.kind === 'pasted'
      ? `This name is generated from ${describe(sources, place)}`
      : `A macro writes this name at ${lineOf(sources, place)}`;
  return `${how}, so it cannot be renamed. Change the list or the template.`;
}

function whyPattern(pattern: string): string {
  return (
    `\`${pattern}\` stands for one name for each item, and their uses would not follow a rename. Edit it by hand. ` +
    'To rename the parameter, put the cursor between the dollar signs.'
  );
}

/** For a name that is declared by hand, and that generated code uses. */
function whyReached(sources: Sources, place: FileSpan & { kind: LinkKind }): string {
  const user = place.kind === 'pasted' ? describe(sources, place) : `The macro at ${lineOf(sources, place)}`;
  return `${user} reaches this name through its list, and would not follow a rename. Change the name and the list by hand.`;
}

/** Each placeholder keeps its spelling. Gives the reason instead, if the file would then expand to other code. */
export function renameParameter(
  sources: Sources,
  { path: file, text, expansion }: Document,
  { mentions }: Parameter,
  name: string,
): Change[] | string {
  const changes = engine().renameMentions(mentions, name);
  if (!changes)
    return `\`${name}\` cannot be written in a placeholder. Choose an identifier that has no \`$\`.`;
  if (!expansion) return changes;
  const [, after] =
    sources.workspace
      .tryOut(new Map([[file, applyChanges(text, changes)]]))
      .find(([each]) => each.path === file) ?? [];
  // Temporaries are named after parameters, so only the pasted names and the amount of code have to be the same.
  const isSame = after?.expansion && shapeOf(after.expansion.view) === shapeOf(expansion.view);
  const objection = objectionTo(sources, new Map([[file, changes]]), 'tidy');
  return objection ?? (isSame ? changes : `\`${name}\` already means something else in this template.`);
}

function shapeOf({ text, pieces }: View): string {
  return text.slice(0, pieces.at(-1)?.end).replaceAll(/[\p{ID_Continue}$]+/gu, 'x');
}

/** The changes that carry a plan out, or else why they must not be made. `textOf` gives the new text for a hit. */
export function changesOf<T>(
  sources: Sources,
  plan: RenamePlan<T>,
  name: string,
  textOf: (item: T) => string,
): FileChanges | string {
  if ('refusal' in plan) return plan.refusal;
  if ('parameter' in plan) {
    const outcome = renameParameter(sources, plan.document, plan.parameter, name);
    return typeof outcome === 'string' ? outcome : new Map([[plan.document.path, outcome]]);
  }
  const changes = new Map<string, Change[]>();
  for (const { file, start, end, hit } of plan.places)
    getOrCreate(changes, file, () => []).push({ start, end, text: hit ? textOf(hit.item) : name });
  return objectionTo(sources, changes, 'tidy') ?? changes;
}
