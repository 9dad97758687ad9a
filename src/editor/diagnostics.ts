// Turns TypeScript's diagnostics of a view into those of the source.
import { getOrCreate } from '../support/maps.js';
import { againAtOnce } from './at-once.js';
import type { Document } from './document.js';
import { contains, type Span } from './spans.js';
import type { Link } from './view.js';

/** What this needs to know of a diagnostic. The span is in the view. */
export interface Finding extends Span {
  readonly code: number;
  /** Whether it is a mere suggestion, which tsc would not print. */
  readonly isHint: boolean;
}

export interface Shown<T> {
  readonly finding: T;
  /** In the source. */
  readonly span: Span;
  /** To follow the first line of the message. */
  readonly note: string;
}

/** Declared and never used, or never reached. */
const UNUSED = new Set([6133, 6138, 6192, 6196, 6198, 6199, 6205, 7027, 7028]);

export function isAboutUnused(code: number): boolean {
  return UNUSED.has(code);
}

/** A fault of a template is shown once, however many items have it. A macro error holds all others back. */
export function shownOf<T extends Finding>({ expansion }: Document, findings: readonly T[]): Shown<T>[] {
  if (!expansion) return [];
  const { view, usedByBuild, buildImports } = expansion;
  const groups = new Map<string, { link: Link; finding: T; starts: Set<number> }>();
  for (const [index, finding] of findings.entries()) {
    const link = view.toSource(finding);
    if (!link) continue;
    const { source, kind } = link;
    // What is declared in a template and unused for some item fails `idents tsc`, and so has to show.
    const isExcused = isAboutUnused(finding.code) && (kind === 'kept' || finding.isHint);
    if (isExcused && usedByBuild.some((name) => contains(source, name))) continue;
    if (!isAboutUnused(finding.code) && buildImports.some((path) => contains(path, source))) continue;
    const key = kind === 'kept' ? String(index) : `${source.start} ${finding.code}`;
    getOrCreate(groups, key, () => ({ link, finding, starts: new Set<number>() })).starts.add(finding.start);
  }

  return [...groups.values()].flatMap(({ link, finding, starts }) => {
    const span = link.source;
    if (link.kind === 'kept' || view.toSource({ ...finding, end: finding.start + 1 })?.kind === 'kept')
      return { finding, span, note: '' };
    if (finding.isHint && isAboutUnused(finding.code)) {
      // A name is faded only if every item leaves it unused. Generated text has no copies, and is never faded.
      const copies = view.copiesAt(span.start).length;
      return copies > 0 && starts.size >= copies ? { finding, span, note: '' } : [];
    }
    const others = starts.size > 1 ? `, and ${starts.size - 1} more` : '';
    const item = againAtOnce(() => expansion.itemAt(finding.start));
    return { finding, span, note: ` (in ${item ?? 'generated code'}${others})` };
  });
}

export function withNote(message: string, note: string): string {
  return message.replace(/$/m, () => note);
}
