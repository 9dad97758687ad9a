// The files of the project as `idents exec` shows them to a tool, and the way back from a position in one.
import path from 'node:path';
import { DiskCache, MemoryCache } from '../../inputs/cache.js';
import type { Inputs } from '../../inputs/inputs.js';
import type { Substitution } from '../../project/mirror/index.js';
import { readModule } from '../../project/modules/module-file.js';
import { decodeLoosely, hasMacros, isSource, readLoosely } from '../../project/sources.js';
import { MacroError, type MacroWarning, type Position, type SourceFile } from '../../support/errors.js';
import { describeWarning, readBytes, UserError } from '../../support/files.js';
import { memoize } from '../../support/maps.js';
import { templateOf } from '../../support/module-header.js';
import type { Limits } from '../../support/options.js';
import type { Edit } from '../../text/edits.js';
import type * as OutputModule from '../../text/output.js';
import type * as Engine from '../expanded-file.js';
import { isOurRecord } from '../our-records.js';
import { withBuildImports } from './build-imports.js';

/* eslint-disable @typescript-eslint/no-require-imports -- a run that finds its expansions on the disk needs neither */
const engine = (): typeof Engine => require('../expanded-file.js');
const outputs = (): typeof OutputModule => require('../../text/output.js');
/* eslint-enable */

/** What a tool gets in the place of a file. */
export interface StandIn {
  /** What the user wrote. For the module of a template, that is another file. */
  readonly source: SourceFile & { readonly path: string };
  readonly text: string;
  locate(position: Position): Position;
}

interface StoredExpansion {
  readonly text: string;
  readonly edits: readonly Edit[];
  readonly warnings: readonly MacroWarning[];
}

export class StandIns implements Substitution {
  readonly sources = new Map<string, StandIn>();
  /** The module templates, which their modules stand for. */
  templates: ReadonlySet<string> = new Set();
  private readonly templateText = memoize(readLoosely);
  private readonly cache = new MemoryCache<StandIn | undefined>();
  private readonly earlierRuns: DiskCache<StoredExpansion | null>;

  /** `onError` is told of a file that fails to expand, once for each state of its inputs. */
  constructor(
    private readonly limits: Limits,
    folder: string,
    private readonly onError: (file: string, error: Error) => void,
  ) {
    this.earlierRuns = new DiskCache(path.join(folder, 'expansions'));
  }

  concerns(file: string, bytes: Buffer): boolean {
    return (
      isOurRecord(file) ||
      hasMacros(file, bytes) ||
      (isSource(file) && templateOf(file, bytes.toString('utf8', 0, 4096)) !== undefined)
    );
  }

  contentOf(file: string): string | null | undefined {
    if (this.templates.has(file) || isOurRecord(file)) return null;
    const bytes = readBytes(file) ?? Buffer.alloc(0);
    const standIn = this.cache.get(file, bytes.toString('latin1'), (inputs) =>
      this.expand(file, bytes, inputs),
    );
    if (standIn) this.sources.set(file, standIn);
    else this.sources.delete(file);
    return standIn?.text;
  }

  private expand(file: string, bytes: Buffer, inputs: Inputs): StandIn | undefined {
    const source = { path: file, text: decodeLoosely(bytes) };
    const written = readModule(file, source.text);
    if (written) {
      const template = { path: written.template, text: this.templateText(written.template) };
      return {
        source: template,
        text: withBuildImports(written.code, template),
        locate: (position) => written.locate(position),
      };
    }
    try {
      const stored = this.stored(source, bytes, inputs);
      if (!stored) return undefined;
      for (const warning of stored.warnings) console.error(describeWarning(warning));
      let output: OutputModule.Output | undefined;
      const locate = (position: Position): Position =>
        (output ??= new (outputs().Output)(source, stored.edits)).locate(position);
      return { source, text: stored.text, locate };
    } catch (error) {
      if (!(error instanceof MacroError || error instanceof UserError)) throw error;
      this.onError(file, error);
      // A watching tool keeps the last good expansion. In any case, the file is not the tool's to change.
      return this.sources.get(file) ?? { source, text: source.text, locate: (position) => position };
    }
  }

  private stored(source: StandIn['source'], bytes: Buffer, inputs: Inputs): StoredExpansion | null {
    const key = JSON.stringify(this.limits) + source.text;
    const earlier = this.earlierRuns.get(source.path, key);
    if (earlier) {
      inputs.include(earlier.snapshot);
      return earlier.result;
    }
    const expanded = engine().expandFile(source.path, bytes, this.limits, inputs);
    const { edits = [], warnings = [] } = expanded?.output ?? {};
    const stored = expanded ? { text: withBuildImports(expanded.code, source), edits, warnings } : null;
    this.earlierRuns.set(source.path, key, inputs.snapshot(), stored);
    return stored;
  }
}
