// One pass of `idents sync`: makes the modules on the disk what their templates say.
//
// The order of the steps is what makes a kill harmless. Lost modules go while the `.gitignore` still lists them, new
// ones are listed before they are written, and the records come last.
import path from 'node:path';
import { Inputs } from '../../inputs/inputs.js';
import { type InputSnapshot, isCurrent } from '../../inputs/snapshot.js';
import { describeWarning, displayPath, UserError } from '../../support/files.js';
import { getOrCreate } from '../../support/maps.js';
import type { Limits } from '../../support/options.js';
import { mayImportMacros } from '../../support/package.js';
import { readLoosely } from '../sources.js';
import { clearTemporaries, removeFile, writeFile } from '../writer.js';
import { IGNORE_FILE, ignoreText, isOurIgnoreFile, listsIn, type ModuleLists } from './ignore-file.js';
import type * as Planner from './plan.js';
import {
  isUpToDate,
  moduleStamp,
  type Records,
  RecordStore,
  snapshotOf,
  stampInputs,
  type TemplateRecord,
} from './records.js';
import {
  filesFitting,
  type FoundFiles,
  isModuleOf,
  search,
  templateAt,
  type TemplateFile,
} from './search.js';
import { warningsOf } from './warnings.js';

export interface SyncOptions {
  /** Changes nothing. The report says what would have been changed. */
  readonly isCheck?: boolean;
  /** For a watcher: gets what would show a new template. */
  readonly inputs?: Inputs;
  /** Is called before a template is expanded, and then for each module that is written. */
  onProgress?(template: string, written?: number, total?: number): void;
  /** For an editor, which must not undo a build: leaves a template alone that last read other values of variables. */
  readonly defers?: boolean;
  /** Runs the expansion of each template. An editor has it fail, where it would wait for a build module. */
  around?<T>(expand: () => T): T;
}

export interface SyncReport {
  /** The names of the modules that each template has now. */
  readonly templates: ReadonlyMap<TemplateFile, readonly string[]>;
  readonly written: ReadonlySet<string>;
  readonly removed: ReadonlySet<string>;
  /** Those of our `.gitignore` files that were written or removed. */
  readonly ignoreFiles: ReadonlySet<string>;
  /** A template with an error keeps its last good modules, so that their importers do not all turn red. */
  readonly errors: readonly Error[];
  /** The same errors, by the path of the template. */
  readonly failures: ReadonlyMap<string, Error>;
  readonly warnings: readonly string[];
  /** A change of these calls for another pass. */
  snapshot(): InputSnapshot;
}

export function syncPass(roots: readonly string[], limits: Limits, options: SyncOptions = {}): SyncReport {
  return new Pass(search(roots, options.inputs), new RecordStore(roots), limits, options).run();
}

class Pass {
  private readonly written = new Set<string>();
  private readonly removed = new Set<string>();
  private readonly ignoreFiles = new Set<string>();
  private readonly failures = new Map<string, { error: Error; inputs: Inputs }>();
  private readonly records: Records;
  private readonly paths: ReadonlySet<string>;
  /** What each `.gitignore` of ours is to list, by its folder. */
  private readonly lists = new Map<string, ModuleLists>();
  private hasNewRecords = false;

  constructor(
    private readonly found: FoundFiles,
    private readonly store: RecordStore,
    private readonly limits: Limits,
    private readonly options: SyncOptions,
  ) {
    this.records = store.read();
    this.paths = new Set(found.templates.map((each) => each.path));
    for (const [home, text] of found.ignoreFiles)
      if (isOurIgnoreFile(text)) this.lists.set(home, listsIn(text));
  }

  run(): SyncReport {
    const { isCheck } = this.options;
    if (!isCheck) this.found.littered.forEach(clearTemporaries);
    for (const template of this.lostTemplates()) this.attempt(template, () => this.forget(template));
    this.updateAll();
    if (this.hasNewRecords && !isCheck) this.store.write(this.records);
    return this.report();
  }

  /** Those that a `.gitignore` of ours or a record knows, and that are no more. */
  private lostTemplates(): TemplateFile[] {
    const listed = [...this.lists].flatMap(([home, lists]) =>
      [...lists.keys()].map((name) => templateAt(path.join(home, name), home)),
    );
    const recorded = [...this.records].map(([file, { home }]) => templateAt(file, home));
    // One that the search has not reached may still be there.
    return [...listed, ...recorded].filter(
      ({ path: file }) => !this.paths.has(file) && !mayImportMacros(readLoosely(file)),
    );
  }

  private forget(template: TemplateFile): void {
    for (const name of filesFitting(template)) if (isModuleOf(template, name)) this.remove(template, name);
    this.list(template, []);
    if (this.records.delete(template.path)) this.hasNewRecords = true;
  }

  /**
   * A list may read the modules of another template, and which those are shows only when it is computed. So whenever
   * a template changes the disk, the others are looked at again. That ends unless they feed each other in a circle.
   */
  private updateAll(): void {
    const { templates } = this.found;
    const pending = new Set(templates);
    const turns = new Map<TemplateFile, number>();
    for (const template of pending) {
      pending.delete(template);
      let hasChanged = false;
      this.attempt(template, (inputs) => {
        if ((turns.get(template) ?? 0) > templates.length) throw circleError(template);
        this.update(template, inputs, () => (hasChanged = true));
      });
      if (!hasChanged || this.options.isCheck) continue;
      turns.set(template, (turns.get(template) ?? 0) + 1);
      for (const other of templates) if (other !== template) pending.add(other);
      // Its own list may have looked into the folder that it has just changed.
      if (!isCurrent(this.records.get(template.path)?.others ?? [])) pending.add(template);
    }
  }

  private update(template: TemplateFile, inputs: Inputs, onChange: () => void): void {
    const { limits, options } = this;
    const key = JSON.stringify(limits);
    const known = this.records.get(template.path);
    if (known && (this.isDeferred(known) || isUpToDate(known, key)))
      return this.list(template, known.modules ?? []);

    options.onProgress?.(template.path);
    const startedAt = Date.now();
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- this loads the engine
    const { planOf } = require('./plan.js') as typeof Planner;
    const plan = (): Planner.TemplatePlan => planOf(template, { limits, inputs, templates: this.paths });
    const { modules, lost, rivalry, warnings } = options.around?.(plan) ?? plan();
    if (lost.length > 0) onChange();
    for (const name of lost) this.remove(template, name);
    if (rivalry) throw rivalry;

    const names = modules?.map(({ name }) => name);
    this.list(template, names ?? []);
    const total = modules?.filter(({ stamp }) => stamp === undefined).length ?? 0;
    if (total > 0) onChange();
    let count = 0;
    const moduleStamps = (modules ?? []).map(({ name, text, stamp }) => {
      if (stamp !== undefined) return stamp;
      options.onProgress?.(template.path, ++count, total);
      return this.write(template, name, text);
    });
    const stamped = stampInputs(inputs.snapshot(), startedAt);
    this.records.set(template.path, {
      key,
      home: template.home,
      modules: names,
      moduleStamps,
      warnings,
      ...stamped,
    });
    this.hasNewRecords = true;
  }

  private isDeferred({ others }: TemplateRecord): boolean {
    return Boolean(this.options.defers) && !isCurrent(others.filter(({ kind }) => kind === 'variable'));
  }

  /** Gives the stamp of the file. */
  private write({ home }: TemplateFile, name: string, text: string): string {
    const file = path.join(home, name);
    const stamp = this.options.isCheck ? '' : moduleStamp(writeFile(file, text));
    this.written.add(file);
    this.removed.delete(file);
    return stamp;
  }

  private remove({ home }: TemplateFile, name: string): void {
    const file = path.join(home, name);
    if (!this.options.isCheck) removeFile(file, home);
    if (!this.written.delete(file)) this.removed.add(file);
  }

  /** Has our `.gitignore` list these as the modules of the template, unless the user's own is in its place. */
  private list({ home, name }: TemplateFile, names: readonly string[]): void {
    const present = this.found.ignoreFiles.get(home);
    if (present !== undefined && !isOurIgnoreFile(present)) return;
    const text = ignoreText(getOrCreate(this.lists, home, () => new Map()).set(name, names));
    if (text === present) return;
    const file = path.join(home, IGNORE_FILE);
    if (!this.options.isCheck) {
      if (text === undefined) removeFile(file);
      else writeFile(file, text);
    }
    this.ignoreFiles.add(file);
    if (text === undefined) this.found.ignoreFiles.delete(home);
    else this.found.ignoreFiles.set(home, text);
  }

  private attempt(template: TemplateFile, work: (inputs: Inputs) => void): void {
    const inputs = new Inputs();
    this.failures.delete(template.path);
    try {
      work(inputs);
    } catch (error) {
      this.failures.set(template.path, { error: error as Error, inputs });
    }
  }

  private report(): SyncReport {
    const { found, records, written, removed, ignoreFiles } = this;
    const failures = new Map([...this.failures].map(([file, { error }]) => [file, error]));
    const recordOf = ({ path: file }: TemplateFile) => (failures.has(file) ? undefined : records.get(file));
    const real = found.templates.filter((each) => failures.has(each.path) || recordOf(each)?.modules);
    const templates = new Map(real.map((each) => [each, recordOf(each)?.modules ?? []]));
    const warnings = [
      ...real.flatMap((each) => recordOf(each)?.warnings.map(describeWarning) ?? []),
      ...warningsOf(found, templates),
    ];
    const snapshot = (): InputSnapshot =>
      found.templates.flatMap((each) => {
        const record = recordOf(each);
        // Its inputs would never be current here.
        if (record && this.isDeferred(record)) return [];
        const read = record ? snapshotOf(record) : (this.failures.get(each.path)?.inputs.snapshot() ?? []);
        // A module may be deleted, or a file that is in the way of one.
        return [...read, ...listingOf(each.home)];
      });
    return {
      templates,
      written,
      removed,
      ignoreFiles,
      errors: [...failures.values()],
      failures,
      warnings,
      snapshot,
    };
  }
}

function listingOf(folder: string): InputSnapshot {
  const inputs = new Inputs();
  inputs.observe('listing', folder, '^[^.]');
  return inputs.snapshot();
}

function circleError({ path: file }: TemplateFile): UserError {
  return new UserError(
    `${displayPath(file)}: The list of this template never settles. It reads its own modules, or those of a ` +
      'template that reads them. Leave those out of the list.',
  );
}
