// One pass of `idents types`: works out what the declaration files should be, and makes them so.
import { existsSync, lstatSync } from 'node:fs';
import path from 'node:path';
import type { MacroWarning } from '../support/errors.js';
import { displayPath, readBytes, UserError } from '../support/files.js';
import { MemoryCache } from '../inputs/cache.js';
import { Inputs } from '../inputs/inputs.js';
import type { Limits } from '../support/options.js';
import { expandText, isModuleTemplate } from '../text/index.js';
import type { Tsconfig } from '../project/config.js';
import { type Declarations, declarationsOf } from './declarations/index.js';
import { Discovery, type Selection } from '../project/discover.js';
import { isSidecarName, sidecarOf, sidecarsOf, sourceOf } from './sidecar.js';
import { decodeLoosely, decodeSource, withoutExtension } from '../project/sources.js';
import { clearTemporaries, removeFile, writeFile } from '../project/writer.js';

export interface FileUpdate {
  readonly file: string;
  /** Nothing, for a file that is to go. */
  readonly text: string | undefined;
}

export interface TypesReport {
  readonly changes: FileUpdate[];
  readonly errors: Error[];
  readonly warnings: MacroWarning[];
  /** The declaration files that the source's project does not include, and that so have no effect. */
  readonly notIncluded: { file: string; config: string }[];
  /** A change of these calls for another pass. */
  readonly inputs: Inputs;
}

interface Declared {
  readonly declarations?: Declarations | undefined;
  readonly warnings?: readonly MacroWarning[];
  readonly error?: Error;
}

export class TypesSync {
  private readonly cache = new MemoryCache<Declared>();
  private lastFolders: readonly string[] = [];

  constructor(private readonly limits: Limits) {}

  /** Finds what is out of date, and changes nothing. */
  check(selection: Selection): TypesReport {
    const report: TypesReport = {
      changes: [],
      errors: [],
      warnings: [],
      notIncluded: [],
      inputs: new Inputs(),
    };
    const discovery = new Discovery(report.inputs);
    if (attempt(report, () => discovery.search(selection))) {
      const wanted = new Set<string>();
      const broken = new Set<string>();
      for (const [source, configs] of discovery.macroUsers) {
        if (!attempt(report, () => this.plan(source, configs, wanted, report))) broken.add(source);
      }
      // The last good declarations of a broken source stay, so that its importers do not all turn red.
      const isDone = (source: string): boolean => discovery.sources.has(source) && !broken.has(source);
      for (const file of discovery.files) {
        if (!isSidecarName(file) || wanted.has(file)) continue;
        const source = sourceOf(file, readText(file) ?? '');
        if (source && (isDone(source) || !existsSync(source))) report.changes.push({ file, text: undefined });
      }
    } else {
      // The search may have stopped short of the folder in which its error will be mended.
      for (const folder of this.lastFolders) discovery.enter(folder);
    }
    this.lastFolders = [...discovery.listings.keys()];
    return report;
  }

  /** Brings the files up to date. The report has the changes that were made. */
  write(selection: Selection): TypesReport {
    const report = this.check(selection);
    this.lastFolders.forEach(clearTemporaries);
    const changes = report.changes.filter((change) => attempt(report, () => apply(change)));
    return { ...report, changes };
  }

  private plan(source: string, configs: Tsconfig[], wanted: Set<string>, report: TypesReport): void {
    const declarations = isShadowed(source) ? undefined : this.declare(source, configs[0], report);
    if (!declarations) return;
    const sidecar = sidecarOf(source);
    const changes: FileUpdate[] = [];
    for (const [file, text] of sidecarsOf(source, sidecar, declarations.code, declarations.mappings)) {
      const present = readText(file);
      if (lstatSync(file, { throwIfNoEntry: false }) && !sourceOf(file, present ?? '')) {
        throw new UserError(
          `${displayPath(file)}: This file was not written by \`idents types\`, so it is left alone. ` +
            `Rename it, to make room for the declarations of ${displayPath(source)}.`,
        );
      }
      wanted.add(file);
      // Git may have checked the file out with other line ends.
      if (present?.replaceAll('\r\n', '\n') !== text.replaceAll('\r\n', '\n')) changes.push({ file, text });
    }
    report.changes.push(...changes);
    const [config] = configs;
    if (config && !configs.some((each) => each.includes(sidecar))) {
      report.notIncluded.push({ file: sidecar, config: config.path });
    }
  }

  private declare(
    source: string,
    config: Tsconfig | undefined,
    report: TypesReport,
  ): Declarations | undefined {
    const bytes = readBytes(source);
    const file = { path: source, text: bytes ? decodeSource(source, bytes) : '' };
    const options = config?.options ?? {};
    const result = this.cache.get(source, JSON.stringify(options) + file.text, (inputs) => {
      try {
        // Its modules are real files, and nothing imports it.
        if (isModuleTemplate(file)) return {};
        const expanded = expandText(file, { limits: this.limits, inputs, isChecked: true });
        return expanded
          ? { warnings: expanded.warnings, declarations: declarationsOf(file, expanded, options) }
          : {};
      } catch (error) {
        return { error: error as Error };
      }
    });
    report.inputs.include(this.cache.snapshotOf(source));
    if (result.error) throw result.error;
    report.warnings.push(...(result.warnings ?? []));
    return result.declarations;
  }
}

function apply({ file, text }: FileUpdate): void {
  if (text === undefined) removeFile(file);
  else writeFile(file, text);
}

/** Whether the work went well. If it did not, the report says why. */
function attempt(report: TypesReport, work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    report.errors.push(error as Error);
    return false;
  }
}

function readText(file: string): string | undefined {
  const bytes = readBytes(file);
  return bytes && decodeLoosely(bytes);
}

/** No specifier leads TypeScript to a JavaScript file that has TypeScript or declarations beside it. */
function isShadowed(source: string): boolean {
  const format = /^\.([cm]?)jsx?$/.exec(path.extname(source))?.[1];
  if (format === undefined) return false;
  const rivals = [`.${format}ts`, `.${format}tsx`, `.d.${format}ts`];
  return rivals.some((extension) => existsSync(withoutExtension(source) + extension));
}
