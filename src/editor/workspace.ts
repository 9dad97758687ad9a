// The documents of one server, kept current as sources and their inputs change.
import { MacroError } from '../support/errors.js';
import { Inputs } from '../inputs/inputs.js';
import { InputWatcher } from '../inputs/watcher.js';
import type { SyncReport } from '../project/modules/index.js';
import type { Limits } from '../support/options.js';
import { isBuildModule } from '../support/package.js';
import { againAtOnce, atOnce, StillRunning } from './at-once.js';
import { Document } from './document.js';
import { engine } from './engine.js';
import type { ExpandedDocument } from './expansion.js';
import { EditorModules } from './modules.js';
import { Preview } from './preview.js';
import { recentRealPathOf } from './real-path.js';
import { stackOf } from './stack.js';
import type { View } from './view.js';

export interface WorkspaceHost {
  limitsFor(file: string): Limits;
  /** The files that are open in the editor. */
  openFiles(): Iterable<string>;
  /** The text of an open file, saved or not. */
  textOf(file: string): string;
  /** Is told of a source whose input has changed on the disk, or whose build module has answered. */
  onStale(file: string): void;
  /** Is told when the modules of templates, or their errors, have changed. */
  onModules(report: SyncReport): void;
  log(message: string): void;
}

/** Takes a real path. The editor may know the file by another, if the project was opened through a link. */
type Buffers = (file: string) => string | undefined;

/** Reads an open file from the editor, and notes what the editor had for each file. */
class BufferedInputs extends Inputs {
  override readonly readsDisk = false;
  readonly buffers = new Map<string, string | undefined>();

  constructor(private readonly bufferOf: Buffers) {
    super();
  }

  override read(path: string): Uint8Array {
    const saved = super.read(path);
    const real = recentRealPathOf(path);
    const text = this.bufferOf(real);
    this.buffers.set(real, text);
    return text === undefined ? saved : Buffer.from(text);
  }
}

interface WorkspaceEntry {
  readonly document: Document | undefined;
  readonly text: string;
  readonly inputs: BufferedInputs;
  /** The last expansion that the engine made from these inputs. */
  readonly made?: ExpandedDocument | undefined;
  /** Set while it waits for a build module. */
  readonly ready?: Promise<void> | undefined;
  isStale: boolean;
}

export class Workspace {
  readonly modules: EditorModules;
  private readonly entries = new Map<string, WorkspaceEntry>();
  private readonly previews = new Map<string, Preview>();
  private readonly watcher: InputWatcher;

  constructor(private readonly host: WorkspaceHost) {
    this.modules = new EditorModules(host);
    this.watcher = new InputWatcher({ onStale: (file) => this.markStale(file), onError: host.log });
  }

  /** Gives the same document until the text or an input changes, and nothing for a file with no macros. */
  documentOf(file: string, text: string): Document | undefined {
    const known = this.entries.get(file);
    const isFresh = known && !known.isStale && !this.hasOtherBuffers(known, this.openBuffers());
    if (isFresh && known.text === text) return known.document;
    const entry =
      (isFresh && this.reuse(file, text, known)) ||
      this.expand(file, text, this.openBuffers(), known?.document);
    this.entries.set(file, entry);
    this.watcher.add(file, entry.inputs.snapshot());
    void entry.ready?.then(() => this.entries.get(file) === entry && this.markStale(file));
    return entry.document;
  }

  /** While the source does not expand, it has the last output that it had. */
  previewOf(document: Document): Preview {
    const { path, text } = document;
    const known = this.previews.get(path);
    if (known?.document === document) return known;
    const output = this.outputOf(document) ?? known?.output?.frozenFor(text);
    const preview = new Preview(document, output);
    this.previews.set(path, preview);
    return preview;
  }

  /** Each document that would change if the files had these texts, as it is and as it would be. */
  tryOut(texts: ReadonlyMap<string, string>): [Document, Document | undefined][] {
    const asInputs = new Map([...texts].map(([file, text]) => [recentRealPathOf(file), text]));
    const open = this.openBuffers();
    const bufferOf: Buffers = (file) => asInputs.get(file) ?? open(file);
    // A build module runs as it is saved, so a change of one cannot be tried out.
    const untried = [...asInputs].flatMap(([file, text]) => (isBuildModule(text) ? file : []));
    return [...this.entries].flatMap(([file, entry]) => {
      if (untried.some((module) => entry.inputs.buffers.has(module))) return [];
      const text = asInputs.get(recentRealPathOf(file));
      if (!entry.document || (text === undefined && !this.hasOtherBuffers(entry, bufferOf))) return [];
      return [[entry.document, this.expand(file, text ?? entry.text, bufferOf).document]];
    });
  }

  /** Whether the expansion of any source has read the file. */
  isInput(file: string): boolean {
    return [...this.entries.values()].some(({ inputs }) => inputs.buffers.has(recentRealPathOf(file)));
  }

  /** Drops what is known of a source, or of all. */
  forget(file?: string): void {
    for (const known of [this.entries, this.previews]) {
      if (file === undefined) known.clear();
      else known.delete(file);
    }
  }

  /** For a host that has seen a file change before our own watcher does. */
  notify(file: string): void {
    for (const path of new Set([file, recentRealPathOf(file)])) this.watcher.notify(path);
  }

  close(): void {
    this.watcher.close();
    this.modules.close();
    this.forget();
  }

  private openBuffers(): Buffers {
    let open: Map<string, string> | undefined;
    return (real) => {
      open ??= new Map([...this.host.openFiles()].map((file) => [recentRealPathOf(file), file]));
      const file = open.get(real);
      return file === undefined ? undefined : this.host.textOf(file);
    };
  }

  private markStale(file: string): void {
    const entry = this.entries.get(file);
    if (entry) entry.isStale = true;
    this.host.onStale(file);
  }

  private outputOf(document: Document): View | undefined {
    if (!document.isCurrent) return undefined;
    const options = {
      limits: this.host.limitsFor(document.path),
      inputs: new BufferedInputs(this.openBuffers()),
    };
    return againAtOnce(() => engine().outputOf(document, options));
  }

  /** Whether an input has been opened, closed or edited since the expansion read it. */
  private hasOtherBuffers({ inputs }: WorkspaceEntry, bufferOf: Buffers): boolean {
    return [...inputs.buffers].some(([file, text]) => bufferOf(file) !== text);
  }

  private reuse(path: string, text: string, known: WorkspaceEntry): WorkspaceEntry | undefined {
    const expandAgain = (): ExpandedDocument | undefined => this.expand(path, text, this.openBuffers()).made;
    const expansion = known.made && engine().reuse(known.made, { path, text }, expandAgain);
    return expansion && { ...known, text, document: new Document(path, text, { expansion }) };
  }

  /** Never throws: whatever goes wrong becomes a problem of the document. */
  private expand(path: string, text: string, bufferOf: Buffers, previous?: Document): WorkspaceEntry {
    const inputs = new BufferedInputs(bufferOf);
    const entry = { text, inputs, isStale: false };
    try {
      const expansion = atOnce(() => engine().expand({ path, text }, this.host.limitsFor(path), inputs));
      return { ...entry, made: expansion, document: expansion && new Document(path, text, { expansion }) };
    } catch (error) {
      const ready = error instanceof StillRunning ? error.ready : undefined;
      if (!ready && !(error instanceof MacroError)) this.host.log(stackOf(error));
      return { ...entry, ready, document: new Document(path, text, { error }, previous) };
    }
  }
}
