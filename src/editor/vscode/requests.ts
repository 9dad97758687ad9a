// What the VS Code extension asks of the project's own plugin, through tsserver. The two may be of different
// releases, so a topic or a field is never given another meaning.

/** VS Code lets an extension send tsserver any command that begins with an underscore. */
export const COMMAND = '_idents.describe';

/** The name of the extension's own plugin, as in its manifest. */
export const LOADER = 'idents-loader';

/** The key under which the plugin leaves its `Describer` on a project of tsserver. */
export const DESCRIBER = Symbol.for('idents.macro');

export interface Describer {
  /** Gives nothing for a file with no macros, and for a topic of a later release. */
  describe(inquiry: Inquiry): object | undefined;
}

export interface Inquiry {
  readonly topic: keyof Answers;
  readonly file: string;
  /** An offset. */
  readonly cursor: number;
  /** For `expansion`, whose text is left out if it still has this hash. */
  readonly knownHash?: string | undefined;
  /** For `rename`. */
  readonly newName?: string;
}

export type Offsets = { readonly start: number; readonly end: number };
export type QuickEdit = Offsets & { readonly text: string };
type EditorPoint = { readonly line: number; readonly character: number };

/** By topic. */
export interface Answers {
  /** There are no spans while the source is malformed. */
  placeholders: { readonly spans?: readonly Offsets[] };
  /** `start` and `end` enclose what stands for the cursor. */
  expansion: {
    readonly hash: string;
    readonly text?: string;
    readonly start: EditorPoint;
    readonly end: EditorPoint;
  };
  /** Whether a placeholder is being typed at the cursor. */
  typing: { readonly isPlaceholder: boolean };
  /** The quick fixes for the problems at the cursor. */
  fixes: readonly { readonly title: string; readonly change: QuickEdit }[];
  /** The parameter or the repeating variable at the cursor, if there is one. */
  parameter: (Offsets & { readonly name: string }) | undefined;
  /** The changes that rename that parameter, or else why they must not be made. */
  rename: { readonly changes: readonly QuickEdit[] } | { readonly refusal: string } | undefined;
}
