// One pass of `idents types`: works out what the declaration files should be, and makes them so.
import { existsSync, lstatSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { Limits } from '../options.js';
import { expandText } from '../text/index.js';
import { ExpansionCache } from './cache.js';
import type { Config } from './config.js';
import { type Declarations, declarationsOf } from './declarations/index.js';
import { Discovery, type Scope } from './discover.js';
import { decodeSource, InputError, readBytes, shown, skim, withoutExtension } from './files.js';
import { isSidecarName, sidecarOf, sidecarsOf, sourceOf, writeAtomically } from './sidecar.js';

export interface Change {
  readonly file: string;
  /** Nothing, for a file that is to go. */
  readonly text: string | undefined;
}

export interface Report {
  readonly changes: Change[];
  readonly errors: Error[];
  /** The declaration files that the source's project does not include, and that so have no effect. */
  readonly unseen: { file: string; config: string }[];
  /** Where a change calls for another pass. */
  readonly folders: string[];
}

export class TypesSync {
  private readonly cache = new ExpansionCache<Declarations | Error | undefined>();

  constructor(private readonly limits: Limits) {}

  /** Finds what is out of date, and changes nothing. */
  check(scope: Scope): Report {
    const report: Report = { changes: [], errors: [], unseen: [], folders: [] };
    const discovery = new Discovery();
    if (attempt(report, () => discovery.search(scope))) {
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
    }
    report.folders.push(...discovery.folders, ...this.cache.folders());
    return report;
  }

  /** Brings the files up to date. The report has the changes that were made. */
  write(scope: Scope): Report {
    const report = this.check(scope);
    const changes = report.changes.filter(({ file, text }) =>
      attempt(report, () =>
        text === undefined ? rmSync(file, { force: true }) : writeAtomically(file, text),
      ),
    );
    return { ...report, changes };
  }

  private plan(source: string, configs: Config[], wanted: Set<string>, report: Report): void {
    const declarations = isShadowed(source) ? undefined : this.declare(source, configs[0]);
    if (!declarations) return;
    const sidecar = sidecarOf(source);
    const changes: Change[] = [];
    for (const [file, text] of sidecarsOf(source, sidecar, declarations.code, declarations.mappings)) {
      const present = readText(file);
      if (lstatSync(file, { throwIfNoEntry: false }) && !sourceOf(file, present ?? '')) {
        throw new InputError(
          `${shown(file)}: This file was not written by \`idents types\`, so it is left alone. ` +
            `Rename it, to make room for the declarations of ${shown(source)}.`,
        );
      }
      wanted.add(file);
      // Git may have checked the file out with other line ends.
      if (present?.replaceAll('\r\n', '\n') !== text.replaceAll('\r\n', '\n')) changes.push({ file, text });
    }
    report.changes.push(...changes);
    const [config] = configs;
    if (config && !configs.some((each) => each.includes(sidecar))) {
      report.unseen.push({ file: sidecar, config: config.path });
    }
  }

  private declare(source: string, config: Config | undefined): Declarations | undefined {
    const bytes = readBytes(source);
    const file = { path: source, text: bytes ? decodeSource(source, bytes) : '' };
    const options = config?.options ?? {};
    const result = this.cache.get(source, JSON.stringify(options) + file.text, (inputs) => {
      try {
        const expanded = expandText(file, { limits: this.limits, inputs, isChecked: true });
        return expanded && declarationsOf(file, expanded, options);
      } catch (error) {
        return error as Error;
      }
    });
    if (result && !('mappings' in result)) throw result;
    return result;
  }
}

/** Whether the work went well. If it did not, the report says why. */
function attempt(report: Report, work: () => void): boolean {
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
  return bytes && skim(bytes);
}

/** No specifier leads TypeScript to a JavaScript file that has TypeScript or declarations beside it. */
function isShadowed(source: string): boolean {
  const format = /^\.([cm]?)jsx?$/.exec(path.extname(source))?.[1];
  if (format === undefined) return false;
  const rivals = [`.${format}ts`, `.${format}tsx`, `.d.${format}ts`];
  return rivals.some((extension) => existsSync(withoutExtension(source) + extension));
}
