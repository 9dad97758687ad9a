// TypeScript works out its edits on a view. These carry them over to the source, and hold back any that
// would break what the macros make of it.
import path from 'node:path';
import type { Document } from './document.js';
import { type Views, type Sources, viewIn } from './server.js';
import { applyChanges, type Change } from './spans.js';

export type FileChanges = ReadonlyMap<string, readonly Change[]>;

/**
 * - `tidy`: it is meant to leave the program as it is, as a refactoring or the removal of unused code is.
 * - `mend`: it corrects an error, and so may change a token of a template, or the names that a list gives.
 */
export type Purpose = 'tidy' | 'mend';

export const IN_GENERATED_CODE = 'That would change code that a macro generates.';

/** Moves changes of the mode's views to the sources. Gives nothing if a macro made any of the text that they replace. */
export function changesInSource(
  sources: Sources,
  mode: Views,
  changes: FileChanges,
  purpose: Purpose,
): FileChanges | undefined {
  const result = new Map(changes);
  for (const [file, list] of changes) {
    const view = viewIn(sources, mode, file);
    if (!view) continue;
    const inSource = new Map<unknown, Change>();
    for (const change of list) {
      const link = view.toSource(change);
      const isToken = purpose === 'mend' && link?.kind === 'copied' && change.end > change.start;
      if (!link || (link.kind !== 'kept' && !isToken)) return undefined;
      // Each copy of a token gets the same change, which the source needs once.
      inSource.set(isToken ? link.source.start : change, { ...link.source, text: change.text });
    }
    result.set(file, [...inSource.values()]);
  }
  return result;
}

/** The changes of the sources, or else why they must not be made. */
export function approved(
  sources: Sources,
  mode: Views,
  changes: FileChanges,
  purpose: Purpose,
): FileChanges | string {
  const inSource = changesInSource(sources, mode, changes, purpose);
  return inSource ? (objectionTo(sources, inSource, purpose) ?? inSource) : IN_GENERATED_CODE;
}

/** Why the changes of the sources must not be made. This expands each file that they affect. */
export function objectionTo(sources: Sources, changes: FileChanges, purpose: Purpose): string | undefined {
  const { workspace } = sources;
  const texts = new Map<string, string>();
  for (const [file, list] of changes) {
    if (sources.documentOf(file) || workspace.isInput(file))
      texts.set(file, applyChanges(sources.textOf(file), list));
  }
  for (const [before, after] of texts.size > 0 ? workspace.tryOut(texts) : []) {
    if (!before.expansion) continue;
    const name = path.basename(before.path);
    if (after && !after.expansion) return `${name} would no longer expand: ${after.problems[0]?.message}`;
    if (purpose === 'mend') continue;
    if (pastedNames(before) !== pastedNames(after))
      return `That would change the names that ${name} generates.`;
    const known = before.expansion.freeNames();
    const added = (changes.get(before.path) ?? []).map(({ text }) => text).join(' ');
    const lost = [...(after?.expansion?.freeNames() ?? [])].find(
      (each) => !known.has(each) && !added.includes(each),
    );
    if (lost) return `The code that ${name} generates would no longer find \`${lost}\`.`;
  }
  return undefined;
}

function pastedNames(document: Document | undefined): string {
  const { tokens = [], text = '' } = document?.view ?? {};
  const names = tokens.flatMap(({ kind, start, end }) => (kind === 'pasted' ? text.slice(start, end) : []));
  return String(names.sort());
}

/** When files or folders move: TypeScript's changes of the sources, and those of the paths that only the macros understand. */
export function withMovedPaths(
  sources: Sources,
  theirs: FileChanges,
  moves: readonly { from: string; to: string }[],
): FileChanges {
  const follow = (file: string): string => {
    const move = moves.find(({ from }) => (file + path.sep).startsWith(from + path.sep));
    return move ? move.to + file.slice(move.from.length) : file;
  };
  const changes = new Map(theirs);
  for (const document of sources.documents()) {
    const [before, after] = [path.resolve(document.path), follow(path.resolve(document.path))].map(
      path.dirname,
    ) as [string, string];
    const list = (document.outline?.paths() ?? []).flatMap(({ start, end }) => {
      const [, mark = '', written] = /^(!?)(\.\.?\/.*)/.exec(document.text.slice(start, end)) ?? [];
      if (!written) return [];
      const target = follow(path.resolve(before, written));
      if (target === path.resolve(after, written)) return [];
      const relative = path.relative(after, target).replaceAll(path.sep, '/');
      return { start, end, text: mark + (relative.startsWith('../') ? relative : `./${relative}`) };
    });
    const others = theirs
      .get(document.path)
      ?.filter(({ start }) => !list.some((each) => each.start === start));
    if (list.length > 0) changes.set(document.path, [...(others ?? []), ...list]);
  }
  return changes;
}
