// The HTML that Vue, Svelte and Astro have in common: comments, tags, attributes and nesting.
import type { PartCollector } from './parts.js';

export interface Attribute {
  readonly name: string;
  /** Without its quotes or braces. */
  readonly value: string;
  /** Whether `readValue` gave the value. */
  readonly isCode: boolean;
  readonly start: number;
  readonly end: number;
}

export interface Tag {
  readonly name: string;
  readonly attributes: readonly Attribute[];
}

/** Where the frameworks differ. */
export interface Syntax {
  /** Reads an expression, if one starts here, and gives its code. */
  readValue?(tag: string): string | undefined;
  /** Reads what the framework has between tags, if that starts here. */
  readText(): boolean;
  /** Adds the uses in a start tag. Gives true if the content is text, whatever it looks like. */
  onTag(tag: Tag, isRoot: boolean): boolean | void;
  onRawText(tag: Tag, start: number, end: number, isRoot: boolean): void;
}

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
const ENDED_BY_SIBLING = /^(p|li|dt|dd|option|tr|td|th)$/;

export class HtmlReader {
  /** The open elements and blocks, each with the number of scopes that it has opened. */
  private readonly stack: { name: string; scopes: number }[] = [];

  constructor(
    private readonly cursor: PartCollector,
    private readonly syntax: Syntax,
  ) {}

  readAll(): void {
    while (this.cursor.position < this.cursor.text.length) this.readNext();
    this.closeFrom(0);
  }

  /** Reads the element or comment that starts here. */
  readElement(): void {
    const depth = this.stack.length;
    do this.readNext();
    while (this.stack.length > depth && this.cursor.position < this.cursor.text.length);
    this.closeFrom(depth);
  }

  get isAtRoot(): boolean {
    return this.stack.length === 0;
  }

  open(name: string): void {
    this.stack.push({ name, scopes: 0 });
  }

  /** Adds code whose names last until the innermost element or block ends. */
  scope(start: number, [code, closer]: readonly [string, string], end?: number): void {
    if (this.isAtRoot) return this.cursor.use(start, code + closer, end);
    this.cursor.use(start, code, end, closer);
    (this.stack.at(-1) as { scopes: number }).scopes++;
  }

  /** Also ends what was left open inside it, such as an `<li>`. */
  close(name: string): void {
    const index = this.stack.findLastIndex((each) => each.name === name);
    if (index >= 0) this.closeFrom(index);
  }

  private closeFrom(index: number): void {
    for (const { scopes } of this.stack.splice(index)) {
      for (let count = 0; count < scopes; count++) this.cursor.parts.push({ kind: 'close' });
    }
  }

  private readNext(): void {
    const { cursor } = this;
    if (cursor.take(/<!--[^]*?(-->|$)/y) || this.syntax.readText()) return;
    const [, slash, name = ''] = cursor.take(/<(\/?)([a-z][^\s/>]*|(?=>))/iy) ?? [];
    if (slash === undefined) cursor.take(/[^][^<{]*/y);
    else if (!slash) this.readTag(name);
    else if (cursor.take(/[^>]*>?/y)) this.close(name);
  }

  private readTag(name: string): void {
    const { cursor, syntax } = this;
    if (ENDED_BY_SIBLING.test(name) && this.stack.at(-1)?.name === name) this.close(name);
    const { isAtRoot } = this;
    const attributes: Attribute[] = [];
    let ending: RegExpExecArray | null;
    while (!(ending = cursor.take(/\s*(\/?)(>|$)/y))) attributes.push(this.readAttribute(name));
    const tag = { name, attributes };
    this.open(name);
    const isRaw = syntax.onTag(tag, isAtRoot) || name === 'script' || name === 'style';
    if (ending[1] || VOID.test(name)) return this.close(name);
    if (!isRaw) return;
    const start = cursor.position;
    cursor.take(new RegExp(`[^]*?(?=</${name.replace(/\W/g, '\\$&')}[\\s>]|$)`, 'y'));
    syntax.onRawText(tag, start, cursor.position, isAtRoot);
  }

  private readAttribute(tag: string): Attribute {
    const { cursor, syntax } = this;
    cursor.take(/[\s/]*/y);
    const start = cursor.position;
    // `{name}` and `{...rest}` have no name.
    let code = syntax.readValue?.(tag);
    const name = code === undefined ? (cursor.take(/[^>][^\s=/>]*/y)?.[0] ?? '') : '';
    const hasValue = name && cursor.take(/\s*=\s*/y);
    if (hasValue) code = syntax.readValue?.(tag);
    const value = code ?? (hasValue ? this.readPlainValue() : '');
    return { name, value, isCode: code !== undefined, start, end: cursor.position };
  }

  private readPlainValue(): string {
    const [, double, single, bare] = this.cursor.take(/"([^"]*)"|'([^']*)'|([^\s>]*)/y) ?? [];
    return double ?? single ?? bare ?? '';
  }
}

/** The language of a `<script>` as an extension. Nothing, for one that we cannot read. */
export function languageOf({ attributes }: Tag): string | undefined {
  const name = attributes.find((attribute) => attribute.name === 'lang')?.value ?? 'js';
  if (name === 'typescript') return '.ts';
  return /^[jt]sx?$/.test(name) ? `.${name}` : name === 'javascript' ? '.js' : undefined;
}
