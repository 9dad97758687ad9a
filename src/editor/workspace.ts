// The documents of one server, kept current as sources and their inputs change.
import { resolve } from 'node:path';
import { MacroError } from '../support/errors.js';
import { Inputs } from '../inputs/inputs.js';
import { InputWatcher } from '../inputs/watcher.js';
import type { Limits } from '../support/options.js';
import { Document } from './document.js';
import { engine } from './engine.js';
import type { Expansion } from './expansion.js';
import { stackOf } from './stack.js';

export interface WorkspaceHost {
  limitsFor(file: string): Limits;
  /** The text of a file that is open in the editor, saved or not. */
  bufferOf(file: string): string | undefined;
  /** Is told of a source whose input has changed on the disk. */
  onStale(file: string): void;
  log(message: string): void;
}

type Buffers = (file: string) => string | undefined;

/** Reads an open file from the editor, and notes what the editor had for each file. */
class BufferedInputs extends Inputs {
  readonly buffers = new Map<string, string | undefined>();

  constructor(private readonly bufferOf: Buffers) {
    super();
  }

  override read(path: string): Uint8Array {
    const saved = super.read(path);
    const text = this.bufferOf(path);
    this.buffers.set(path, text);
    return text === undefined ? saved : Buffer.from(text);
  }
}

interface Entry {
  readonly document: Document | undefined;
  readonly text: string;
  readonly inputs: BufferedInputs;
  /** The last expansion that the engine made from these inputs. */
  readonly made?: Expansion | undefined;
  isStale: boolean;
}

export class Workspace {
  private readonly entries = new Map<string, Entry>();
  private readonly watcher: InputWatcher;

  constructor(private readonly host: WorkspaceHost) {
    const onStale = (file: string): void => {
      const entry = this.entries.get(file);
      if (entry) entry.isStale = true;
      host.onStale(file);
    };
    this.watcher = new InputWatcher({ onStale, onError: host.log });
  }

  /** Gives the same document until the text or an input changes, and nothing for a file with no macros. */
  documentOf(file: string, text: string): Document | undefined {
    const known = this.entries.get(file);
    const isFresh = known && !known.isStale && !this.hasOtherBuffers(known, this.host.bufferOf);
    if (isFresh && known.text === text) return known.document;
    const entry =
      (isFresh && this.reuse(file, text, known)) ||
      this.expand(file, text, this.host.bufferOf, known?.document);
    this.entries.set(file, entry);
    this.watcher.add(file, entry.inputs.snapshot());
    return entry.document;
  }

  /** Each document that would change if the files had these texts, as it is and as it would be. */
  preview(texts: ReadonlyMap<string, string>): [Document, Document | undefined][] {
    const asInputs = new Map([...texts].map(([file, text]) => [resolve(file), text]));
    const bufferOf: Buffers = (file) => asInputs.get(file) ?? this.host.bufferOf(file);
    return [...this.entries].flatMap(([file, entry]) => {
      if (!entry.document || (!texts.has(file) && !this.hasOtherBuffers(entry, bufferOf))) return [];
      return [[entry.document, this.expand(file, texts.get(file) ?? entry.text, bufferOf).document]];
    });
  }

  /** Whether the expansion of any source has read the file. */
  isInput(file: string): boolean {
    return [...this.entries.values()].some(({ inputs }) => inputs.buffers.has(resolve(file)));
  }

  /** Drops what is known of a source, or of all. */
  forget(file?: string): void {
    if (file === undefined) this.entries.clear();
    else this.entries.delete(file);
  }

  /** For a host that has seen a file change before our own watcher does. */
  notify(file: string): void {
    this.watcher.notify(file);
  }

  close(): void {
    this.watcher.close();
  }

  /** Whether an input has been opened, closed or edited since the expansion read it. */
  private hasOtherBuffers({ inputs }: Entry, bufferOf: Buffers): boolean {
    return [...inputs.buffers].some(([file, text]) => bufferOf(file) !== text);
  }

  private reuse(path: string, text: string, known: Entry): Entry | undefined {
    const expandAgain = (): Expansion | undefined => this.expand(path, text, this.host.bufferOf).made;
    const expansion = known.made && engine().reuse(known.made, { path, text }, expandAgain);
    return expansion && { ...known, text, document: new Document(path, text, { expansion }) };
  }

  /** Never throws: whatever goes wrong becomes a problem of the document. */
  private expand(path: string, text: string, bufferOf: Buffers, previous?: Document): Entry {
    const inputs = new BufferedInputs(bufferOf);
    const entry = { text, inputs, isStale: false };
    try {
      const expansion = engine().expand({ path, text }, this.host.limitsFor(path), inputs);
      return { ...entry, made: expansion, document: expansion && new Document(path, text, { expansion }) };
    } catch (error) {
      if (!(error instanceof MacroError)) this.host.log(stackOf(error));
      return { ...entry, document: new Document(path, text, { error }, previous) };
    }
  }
}
