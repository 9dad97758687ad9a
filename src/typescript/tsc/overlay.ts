// The files as the compiler is to see them: sources expanded, and our declaration files empty.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { MacroError, type Position, type SourceFile } from '../../errors.js';
import type { Inputs } from '../../evaluate/inputs.js';
import { mayImportMacros } from '../../expand/imports.js';
import type { Limits } from '../../options.js';
import { decode } from '../../syntax/decode.js';
import { type ExpandedText, expandText } from '../../text/index.js';
import { ExpansionCache } from '../cache.js';
import { isSource, readBytes, skim } from '../files.js';
import { sourceOf, SUFFIX } from '../sidecar.js';

type Output = ExpandedText['output'];

export type Substitute = { readonly source: SourceFile; readonly text: string } & (
  | { readonly output: Output; readonly error?: undefined }
  | { readonly output?: undefined; readonly error: MacroError }
);

/** Declared by the text that stands for a source that failed to expand, and so found in its outputs too. */
export const FAILURE_MARK = '__idents_expansion_failed';

export class Overlay {
  readonly cache = new ExpansionCache<Substitute | undefined>();
  /** Every source that the compiler has read, with what it got instead. */
  readonly sources = new Map<string, Substitute | undefined>();
  private readonly tracked = new WeakMap<Substitute, Output | undefined>();

  constructor(private readonly limits: Limits) {}

  /** Gives nothing for a file that is to be read as it is. */
  read(name: string): string | undefined {
    const file = path.resolve(name);
    // With the expansions in place, these would declare each name a second time.
    if (file.endsWith(SUFFIX)) return sourceOf(file, skim(readSafely(file))) && 'export {};\n';
    if (!isSource(file)) return undefined;
    const substitute = this.substitute(file, readSafely(file));
    this.sources.set(file, substitute);
    return substitute?.text;
  }

  /** What the compiler last got for a file. */
  get(name: string): Substitute | undefined {
    return this.sources.get(path.resolve(name));
  }

  /** The item that a position of the expanded text belongs to. Tracking items is slow, so it waits for an error. */
  itemAt(substitute: Substitute, position: Position): string | undefined {
    if (!this.tracked.has(substitute)) this.tracked.set(substitute, this.expandTracking(substitute));
    return this.tracked.get(substitute)?.locate(position).item;
  }

  /**
   * Whether the file's time says nothing about its expansion, which may depend on other files and on the
   * environment. Told that such a file is new, build mode compares the expanded text with its last build's.
   */
  isVolatile(name: string): boolean {
    return isSource(name) && this.read(name) !== undefined;
  }

  private substitute(file: string, bytes: Buffer): Substitute | undefined {
    const source = { path: file, text: skim(bytes) };
    if (!mayImportMacros(source.text)) return undefined;
    if (decode(bytes) === undefined) {
      return failure(
        source,
        new MacroError('The file is neither UTF-8 nor UTF-16. Save it as UTF-8.', source, {}),
      );
    }
    return this.cache.get(file, source.text, (inputs) => this.expand(source, inputs));
  }

  private expand(source: SourceFile, inputs: Inputs): Substitute | undefined {
    try {
      const expanded = expandText(source, { limits: this.limits, inputs });
      if (!expanded) return undefined;
      const { output } = expanded;
      const keeper = stopsBeingModule(expanded) ? '\nexport {};' : '';
      // The maps depend on the source, even where the expansion stays the same.
      return { source, output, text: `${output.code}${keeper}\n${blankDigest(source.text)}` };
    } catch (error) {
      if (error instanceof MacroError) return failure(source, error);
      throw error;
    }
  }

  /** Gives nothing if an input has changed meanwhile. */
  private expandTracking({ source, output }: Substitute): Output | undefined {
    try {
      const again = expandText(source, { limits: this.limits, tracksItems: true })?.output;
      return again?.code === output?.code ? again : undefined;
    } catch (error) {
      if (error instanceof MacroError) return undefined;
      throw error;
    }
  }
}

/**
 * The text has exactly one syntax error, in whose place ours is printed. So the compiler counts it, fails,
 * remembers that it failed, and does not go on to blame every importer.
 */
function failure(source: SourceFile, error: MacroError): Substitute {
  return { source, error, text: `export const ${FAILURE_MARK} = ;\n${blankDigest(error.message)}` };
}

/** A file that cannot be read is the compiler's to report. */
function readSafely(file: string): Buffer {
  try {
    return readBytes(file) ?? Buffer.alloc(0);
  } catch {
    return Buffer.alloc(0);
  }
}

/** A file whose only import was that of the macros would become a script, and its names global. */
function stopsBeingModule({ program, expansion }: ExpandedText): boolean {
  if (/\.[cm][jt]s$/.test(expansion.file.path ?? '')) return false;
  if (expansion.imports.some(({ style }) => style === 'commonjs')) return false;
  return !program.body.some(({ type }) => /^(Import|Export|TSExportAssignment)/.test(type));
}

/** A hash in spaces and tabs: an incremental build sees it change, and no output shows it. */
function blankDigest(text: string): string {
  const bits = createHash('sha256').update(text).digest().readBigUInt64BE().toString(2);
  return bits.replaceAll('0', ' ').replaceAll('1', '\t');
}
