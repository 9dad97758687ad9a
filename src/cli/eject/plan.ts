// Works out what each file becomes. It changes none, so that a fault anywhere leaves the project as it was.
import path from 'node:path';
import { Inputs } from '../../inputs/inputs.js';
import { unlessFailing } from '../../inputs/kinds.js';
import { importedFiles } from '../../project/imports.js';
import { IGNORE_FILE, ignoreText, isOurIgnoreFile, listsIn } from '../../project/modules/ignore-file.js';
import { readModule } from '../../project/modules/module-file.js';
import type { TemplateFile } from '../../project/modules/search.js';
import { decodeLoosely, decodeSource, hasMacros, isSource, mayHoldCode } from '../../project/sources.js';
import type { MacroWarning } from '../../support/errors.js';
import { displayPath, readBytes, UserError } from '../../support/files.js';
import type { Limits } from '../../support/options.js';
import { isBuildModule } from '../../support/package.js';
import { parseFile } from '../../syntax/parse.js';
import { isSidecar, sourceOf } from '../../typescript/sidecar.js';
import type { ChosenFiles } from '../chosen-files.js';
import { expandFile, usesMacros } from '../expanded-file.js';
import { definersFor, definitionsIn, isEmpty, withoutSpans, withoutTraces } from './traces.js';

export interface Rewrite {
  readonly file: string;
  readonly before: Buffer;
  /** Nothing if the file goes. */
  text: string | undefined;
  /** Whether we made the file, so that nothing is lost with it. */
  readonly isOurs?: boolean;
}

export class EjectPlan {
  readonly rewrites = new Map<string, Rewrite>();
  readonly errors: Error[] = [];
  readonly warnings: MacroWarning[] = [];
  /** Whether it was made while the modules of some template were not current on the disk. */
  readonly lacksModules: boolean;
  readonly chosen: ReadonlySet<string>;
  /** The rest of the workspace, which may depend on the chosen files. */
  readonly others: readonly string[];
  /** What the expansions read. */
  readonly inputs = new Inputs();
  private readonly scripts = new Map<string, Buffer>();
  private readonly definitions = new Map<string, string[]>();
  private readonly emptied = new Set<string>();

  constructor(
    { files, templates, report }: ChosenFiles,
    workspace: readonly string[],
    private readonly limits: Limits,
  ) {
    const chosen = (this.chosen = new Set([...files, ...[...templates.values()].flat()]));
    const others = (this.others = workspace.filter((file) => !chosen.has(file)));
    this.lacksModules = report.written.size + report.removed.size + report.ignoreFiles.size > 0;
    if (templates.size > 0) this.inputs.include(report.snapshot());
    for (const file of [...chosen, ...others].filter(mayHoldCode))
      this.scripts.set(file, readBytes(file) ?? Buffer.alloc(0));
    this.forEach(chosen, (file, bytes) => templates.has(file) || this.expand(file, bytes));
    for (const [template, modules] of templates) this.releaseModules(template, modules);
    this.unlistModules([...report.templates.keys()].filter((template) => templates.has(template.path)));
    if (this.errors.length > 0) return;
    if (this.definitions.size > 0) this.forEach(others, (file) => this.refuseLostMacros(file));
    this.removeTraces();
    this.removeUnused();
    this.removeSidecars();
  }

  private forEach(files: Iterable<string>, visit: (file: string, bytes: Buffer) => unknown): void {
    for (const file of files) {
      const bytes = this.scripts.get(file);
      try {
        if (bytes) visit(file, bytes);
      } catch (error) {
        this.errors.push(error as Error);
      }
    }
  }

  /** As far as it is planned. */
  private textOf(file: string): string {
    return this.rewrites.get(file)?.text ?? decodeLoosely(this.scripts.get(file) as Buffer);
  }

  private expand(file: string, before: Buffer): void {
    const expanded = hasMacros(file, before) ? expandFile(file, before, this.limits, this.inputs) : undefined;
    if (!expanded) return;
    const { source, code, output } = expanded;
    this.warnings.push(...output.warnings);
    // The places in the output where code has gone.
    let shift = 0;
    const gaps = output.edits.flatMap(({ start, end, printed: { text } }) => {
      const at = start + shift;
      shift += text.length - (end - start);
      return text === '' ? [[at, at] as const] : [];
    });
    this.rewrites.set(file, { file, before, text: withoutSpans(code, gaps) });
    const names = isSource(file) ? definitionsIn({ path: file, text: source }) : [];
    if (names.length > 0) this.definitions.set(file, names);
  }

  /** The template goes, and its modules lose our first line and their maps. */
  private releaseModules(template: string, modules: readonly string[]): void {
    this.rewrites.set(template, {
      file: template,
      before: this.scripts.get(template) as Buffer,
      text: undefined,
    });
    this.scripts.delete(template);
    for (const file of modules) {
      const before = this.scripts.get(file) as Buffer;
      const code = readModule(file, before.toString())?.code ?? '';
      this.rewrites.set(file, { file, before, text: withoutSpans(code, [[0, 0]]), isOurs: true });
    }
  }

  /** Our `.gitignore` goes on listing only the modules of other templates. */
  private unlistModules(templates: readonly TemplateFile[]): void {
    for (const home of new Set(templates.map((template) => template.home))) {
      const file = path.join(home, IGNORE_FILE);
      const before = readBytes(file);
      if (!before || !isOurIgnoreFile(before.toString())) continue;
      const lists = listsIn(before.toString());
      for (const template of templates) if (template.home === home) lists.delete(template.name);
      this.rewrites.set(file, { file, before, text: ignoreText(lists), isOurs: true });
    }
  }

  private refuseLostMacros(file: string): void {
    const text = this.textOf(file);
    const mayUse = usesMacros(file) || mayReexport(file, text);
    if (!mayUse) return;
    const definers = isSource(file) ? definersFor({ path: file, text }) : importedFiles(file, text);
    const lost = definers.find((each) => this.definitions.has(each));
    if (lost)
      throw new UserError(
        `${displayPath(file)}: It needs a macro of ${displayPath(lost)}. Eject the two together.`,
      );
  }

  /** A file that is left empty may leave a barrel empty in its turn, so this goes on until none is. */
  private removeTraces(): void {
    const staysInUse = this.others.some(usesMacros);
    const around = {
      isEjected: (file: string) => this.definitions.has(file),
      isEmptied: (file: string) => this.emptied.has(file),
      keepsBuildMark: staysInUse,
    };
    for (let count = -1; count < this.emptied.size && this.errors.length === 0;) {
      count = this.emptied.size;
      this.forEach([...this.chosen].filter(isSource), (file, before) => {
        const text = this.textOf(file);
        const isBarrel = this.definitions.size > 0 && mayReexport(file, text);
        if (!this.rewrites.has(file) && !isBarrel && !isBuildModule(text)) return;
        const clean = withoutTraces({ path: file, text }, this.definitions.get(file) ?? [], around);
        if (clean === text) return;
        // This refuses an encoding that could not be written back.
        decodeSource(file, before);
        const isLeftEmpty = isEmpty({ path: file, text: clean });
        if (isLeftEmpty) this.emptied.add(file);
        this.rewrites.set(file, {
          ...this.rewrites.get(file),
          file,
          before,
          text: isLeftEmpty && !/^export/m.test(clean) ? `${clean}export {};\n` : clean,
        });
      });
    }
  }

  /** Build modules, and files that had only macros, go unless something still imports them. */
  private removeUnused(): void {
    const isBuildOnly = (file: string): boolean =>
      this.emptied.has(file) ||
      (isSource(file) &&
        this.scripts.has(file) &&
        isBuildModule(decodeLoosely(this.scripts.get(file) as Buffer)));
    const unused = new Set([...this.chosen].filter(isBuildOnly));
    if (unused.size === 0) return;
    const staying = new Set([...this.scripts.keys()].filter((file) => !unused.has(file)));
    for (const file of staying) {
      for (const imported of importedFiles(file, this.textOf(file)))
        if (unused.delete(imported)) staying.add(imported);
    }
    for (const file of unused)
      this.rewrites.set(file, { file, before: this.scripts.get(file) as Buffer, text: undefined });
  }

  private removeSidecars(): void {
    for (const file of [...this.chosen, ...this.others].filter(isSidecar)) {
      const before = readBytes(file) as Buffer;
      const source = sourceOf(file, decodeLoosely(before)) as string;
      if (this.chosen.has(source) || (this.chosen.has(file) && !this.scripts.has(source)))
        this.rewrites.set(file, { file, before, text: undefined, isOurs: true });
    }
  }
}

/** A file that cannot be parsed, such as a fixture, hands on no macro. */
function mayReexport(file: string, text: string): boolean {
  const hasExport = /^\s*export\s*(\*|\{|default\s+[\w$]+\s*;?\s*$)/m.test(text);
  return hasExport && unlessFailing(() => parseFile({ path: file, text })) !== undefined;
}
