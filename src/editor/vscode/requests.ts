// What the VS Code extension asks of the project's own plugin, through tsserver. The two may be of different
// releases, so a field is never given another meaning.

/** VS Code lets an extension send tsserver any command that begins with an underscore. */
export const COMMAND = '_idents.describe';

/** The key under which the plugin leaves its `Describer` on a project of tsserver. */
export const DESCRIBER = Symbol.for('idents.macro');

export interface Describer {
  /** Gives nothing for a file with no macros. */
  describe(inquiry: Inquiry): Description | undefined;
}

export interface Inquiry {
  readonly file: string;
  /** The offset of the cursor. */
  readonly cursor?: number;
  /** Asks whether a placeholder is being typed at the cursor. */
  readonly wantsTyping?: boolean;
  /** Asks for the expansion. Its text is left out if it still has this hash. */
  readonly knownHash?: string;
}

type Offsets = { readonly start: number; readonly end: number };
type Point = { readonly line: number; readonly character: number };

export interface Description {
  /** Absent while the source is malformed. */
  readonly placeholders?: readonly Offsets[];
  readonly isTyping?: boolean;
  /** `start` and `end` enclose what stands for the cursor. */
  readonly expansion?: {
    readonly hash: string;
    readonly text?: string;
    readonly start: Point;
    readonly end: Point;
  };
}
