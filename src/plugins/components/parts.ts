// What a component consists of, in the order of its text.

export interface ScriptPart {
  readonly kind: 'script';
  /** The code, without its tags or fences. */
  readonly start: number;
  readonly end: number;
  /** As an extension, such as `.ts`. */
  readonly language: string;
}

/** A piece of markup, as JavaScript that does the same with the names of the scripts. */
export interface MarkupPart {
  readonly kind: 'use';
  readonly start: number;
  readonly end: number;
  /** `bind:value={form.name}` is `form.name = _value;`. */
  readonly code: string;
  /** What ends the scope that the code opens, as `}` does for a loop. A later `Close` marks the place. */
  readonly closer: string;
}

export interface Close {
  readonly kind: 'close';
}

export type Part = ScriptPart | MarkupPart | Close;

/** Collects parts. It stands at a position of the text, which the readers of each framework move on. */
export class PartCollector {
  position = 0;
  readonly parts: Part[] = [];

  constructor(readonly text: string) {}

  /** Moves past a match of the sticky pattern, if there is one here. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  /** Adds the markup from `start` to `end`. */
  use(start: number, code: string, end = this.position, closer = ''): void {
    this.parts.push({ kind: 'use', start, end, code, closer });
  }
}

/** Declares `pattern` as any item or property of `list`, which is read outside the new scope. */
export function loopOver(list: string, pattern: string): [code: string, closer: string] {
  return [`{ const _item = (${list})[_key]; { const [${pattern}] = [_item];`, '}}'];
}

/** Declares `pattern` as something that the scripts do not own, such as the properties of a slot. */
export function declaring(pattern: string): [code: string, closer: string] {
  return [`{ const [${pattern}] = [_value];`, '}'];
}
