import { diagnostic, isForeign, type Located, type MacroWarning, type SourceFile } from './errors.js';
import { lineOf } from './lines.js';

/** The warnings about one file. A token gets one, however many items there are. */
export class Warnings {
  private readonly byPlace = new Map<string, MacroWarning>();

  constructor(private readonly file: SourceFile) {}

  /** `// idents-ignore` silences it, on the line above the token, or above `within` if that is given. */
  add(at: Located, reason: string, more: { fix?: MacroWarning['fix']; within?: Located } = {}): void {
    // The file that defines a macro has its warnings.
    if (isForeign(at)) return;
    const place = `${at.loc?.start.line}:${at.loc?.start.column}`;
    if (this.byPlace.has(place) || this.isIgnored(at) || (more.within && this.isIgnored(more.within))) return;
    this.byPlace.set(place, { ...diagnostic(reason, this.file, at), fix: more.fix });
  }

  /** In the order of the text. */
  all(): MacroWarning[] {
    return [...this.byPlace.values()].sort((a, b) => a.line - b.line || a.column - b.column);
  }

  private isIgnored({ loc }: Located): boolean {
    return /(\/\/|\/\*)\s*idents-ignore\b/.test(lineOf(this.file.text, (loc?.start.line ?? 1) - 1));
  }
}
