// The files as the compiler is to see them: sources expanded, and our declaration files empty.
import path from 'node:path';
import { MacroError, type Position, type SourceFile } from '../../support/errors.js';
import { describeWarning, readBytes } from '../../support/files.js';
import { DiskCache, MemoryCache } from '../../inputs/cache.js';
import { decode } from '../../inputs/decode.js';
import type { Inputs } from '../../inputs/inputs.js';
import type { InputSnapshot } from '../../inputs/snapshot.js';
import { templateOf } from '../../support/module-header.js';
import type { Limits } from '../../support/options.js';
import { isBuildModule, mayImportMacros } from '../../support/package.js';
import type { Origin } from '../../text/output.js';
import { sourceOf, SUFFIX } from '../sidecar.js';
import { readModule } from '../../project/modules/module-file.js';
import { decodeLoosely, isSource, readLoosely } from '../../project/sources.js';
import { BuildModuleOutputs } from './build-modules.js';
import { blankDigest } from './outputs.js';
import type * as Engine from './substitute.js';
import type { Substitute } from './substitute.js';

/** Loaded on demand: a run that finds all its expansions on the disk has no need of it. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
const engine = (): typeof Engine => require('./substitute.js');

export class Overlay {
  /** Every source that the compiler has read, with what it got instead. */
  readonly sources = new Map<string, Substitute | undefined>();
  readonly buildModules = new BuildModuleOutputs();
  /** Their outputs are dropped. */
  templates: readonly string[] = [];
  private readonly cache = new MemoryCache<Substitute | undefined>();
  /** TypeScript 7 checks a project in less time than the engine takes to warm up. */
  private readonly earlierRuns: DiskCache<Pick<Substitute, 'text' | 'warnings'>>;
  private readonly outputsWithItems = new WeakMap<Substitute, Substitute['output']>();

  constructor(
    private readonly limits: Limits,
    cacheFolder: string,
  ) {
    this.earlierRuns = new DiskCache(cacheFolder);
  }

  /** Whether `read` may give anything for a file with this content. */
  concerns(file: string, bytes: Buffer): boolean {
    const text = isSource(file) ? decodeLoosely(bytes) : '';
    return (
      file.endsWith(SUFFIX) ||
      mayImportMacros(text) ||
      isBuildModule(text) ||
      templateOf(file, text) !== undefined
    );
  }

  /** Gives nothing for a file that is to be read as it is. */
  read(name: string): string | undefined {
    const file = path.resolve(name);
    // With the expansions in place, these would declare each name a second time.
    if (file.endsWith(SUFFIX)) return sourceOf(file, readLoosely(file)) && 'export {};\n';
    if (!isSource(file)) return undefined;
    const text = readLoosely(file);
    const bytes = mayImportMacros(text) ? readBytes(file) : undefined;
    const substitute = this.moduleAt(file, text) ?? (bytes && this.substitute(file, bytes));
    this.sources.set(file, substitute);
    this.buildModules.sources.delete(file);
    const marked = isBuildModule(text) ? this.buildModules.mark(file, substitute?.text ?? text) : undefined;
    return marked ?? substitute?.text;
  }

  /** What the compiler last got for a file. */
  get(name: string): Substitute | undefined {
    return this.sources.get(path.resolve(name));
  }

  /** The inputs of what the compiler last got for a file. */
  snapshotOf(file: string): InputSnapshot {
    return this.sources.get(file) ? this.cache.snapshotOf(file) : [];
  }

  /** Where a position of a file's substitute came from. */
  locate(name: string, position: Position): Origin | undefined {
    const substitute = this.get(name);
    const { written } = substitute ?? {};
    if (written) return { ...written.locate(position), isGenerated: true, item: written.item };
    return substitute && (substitute.output ?? this.expandWithItems(substitute))?.locate(position);
  }

  /** Which item generated the code at a position, as in "item 'age' of each() on line 4". This is slow. */
  itemAt(substitute: Substitute, position: Position): string | undefined {
    return substitute.written?.item ?? this.expandWithItems(substitute)?.locate(position).item;
  }

  /**
   * Whether the file's time says nothing about its expansion, which may depend on other files and on the
   * environment. Told that such a file is new, build mode compares the expanded text with its last build's.
   */
  mustSeemNew(name: string): boolean {
    return isSource(name) && this.read(name) !== undefined && !this.get(name)?.written;
  }

  /** Our first line and map must not be emitted. The digest has an incremental build see a change of the map. */
  private moduleAt(file: string, text: string): Substitute | undefined {
    const written = readModule(file, text);
    if (!written) return undefined;
    const source = {
      path: written.template,
      get text() {
        return readLoosely(written.template);
      },
    };
    return { source, written, text: written.code + blankDigest(text) };
  }

  private substitute(file: string, bytes: Buffer): Substitute | undefined {
    const source = { path: file, text: decodeLoosely(bytes) };
    const substitute = this.cache.get(file, source.text, (inputs) => {
      const made = this.expand(source, inputs);
      for (const warning of made?.warnings ?? []) console.error(describeWarning(warning));
      return made;
    });
    if (!substitute || decode(bytes) !== undefined) return substitute;
    const reason = 'The file is neither UTF-8 nor UTF-16. Save it as UTF-8.';
    return engine().failure(source, new MacroError(reason, source, {}));
  }

  private expand(source: SourceFile & { path: string }, inputs: Inputs): Substitute | undefined {
    const key = JSON.stringify(this.limits) + source.text;
    const earlier = this.earlierRuns.get(source.path, key);
    if (earlier) {
      inputs.include(earlier.snapshot);
      return { source, ...earlier.result };
    }
    const substitute = engine().substituteFor(source, { limits: this.limits, inputs });
    if (!substitute?.output) return substitute;
    const { text, warnings } = substitute;
    this.earlierRuns.set(source.path, key, inputs.snapshot(), { text, warnings });
    return substitute;
  }

  /** Expands again, noting the item of each copy. Gives nothing if an input has changed meanwhile. */
  private expandWithItems(substitute: Substitute): Substitute['output'] {
    if (!this.outputsWithItems.has(substitute)) {
      const again = engine().substituteFor(substitute.source, { limits: this.limits, tracksItems: true });
      this.outputsWithItems.set(substitute, again?.text === substitute.text ? again.output : undefined);
    }
    return this.outputsWithItems.get(substitute);
  }
}
