// Module templates in the editor. TypeScript reads their modules from the disk, like any file, so those are written
// when a project opens and when a template or one of its inputs is saved. What is found in them is led back.
import path from 'node:path';
import { ModuleWatcher, projectsOf, type SyncReport } from '../project/modules/index.js';
import { readModule } from '../project/modules/module-file.js';
import { readLoosely } from '../project/sources.js';
import { LINE_BREAK } from '../support/lines.js';
import { getOrCreate } from '../support/maps.js';
import type { Limits } from '../support/options.js';
import { mayBeModuleTemplate } from '../support/package.js';
import { atOnce, StillRunning } from './at-once.js';
import type { Document, Problem } from './document.js';
import { recentRealPathOf } from './real-path.js';
import { Lines, type Span } from './spans.js';

/** The most modules whose errors show in their template. `idents tsc` checks all. */
const MAX_CHECKED = 1000;

const TOKEN = /[\p{ID_Continue}$]+|(['"]).*?\1|[^]/uy;

interface ModulesHost {
  limitsFor(file: string): Limits;
  onModules(report: SyncReport): void;
  log(message: string): void;
}

export class EditorModules {
  private readonly watchers = new Map<string, ModuleWatcher>();
  private readonly reports = new Map<string, SyncReport>();

  constructor(private readonly host: ModulesHost) {}

  /** Keeps the modules of the project that holds a folder current. */
  follow(folder: string): void {
    const roots = projectsOf([folder]);
    const [root] = roots;
    if (root === undefined) return;
    const { host, watchers, reports } = this;
    getOrCreate(
      watchers,
      root,
      () =>
        new ModuleWatcher(roots, host.limitsFor(folder), {
          defers: true,
          around: (expand) => this.atOnce(expand, root),
          onError: ({ message }) => host.log(message),
          onPass(report) {
            const hadErrors = Boolean(reports.get(root)?.errors.length);
            reports.set(root, report);
            if (hadErrors || report.errors.length + report.written.size + report.removed.size > 0)
              host.onModules(report);
          },
        }),
    );
  }

  /** The modules of a template, or what kept them from being written. Nothing while it has edits that are not saved. */
  resultOf(document: Document): { modules: string[]; problems: Problem[] } {
    const { path: file, text, expansion } = document;
    const nothing = { modules: [], problems: [] };
    if (!expansion || !mayBeModuleTemplate(file) || readLoosely(file) !== text) return nothing;
    for (const watcher of this.watchers.values()) watcher.catchUp();
    const real = recentRealPathOf(file);
    for (const { templates, failures } of this.reports.values()) {
      const [template, names = []] = [...templates].find(([each]) => each.path === real) ?? [];
      if (!template) continue;
      // The editor may know the folder by a link.
      const home = path.resolve(file, ...template.name.split('/').map(() => '..'));
      const modules = names.slice(0, MAX_CHECKED).map((name) => path.join(home, name));
      return { modules, problems: failures.has(real) ? [document.problemOf(failures.get(real))] : [] };
    }
    return nothing;
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }

  private atOnce<T>(expand: () => T, root: string): T {
    try {
      return atOnce(expand);
    } catch (error) {
      if (error instanceof StillRunning) void error.ready.then(() => this.watchers.get(root)?.catchUp());
      throw error;
    }
  }
}

/** What this file needs of a server's sources. */
interface Texts {
  documentOf(file: string): Document | undefined;
  textOf(file: string): string;
}

export interface TemplatePlace extends Span {
  readonly file: string;
  /** Whether the template has the same text there, and not a placeholder or a macro. */
  readonly isCopy: boolean;
  readonly item: string;
}

/** The token of the template that a span of a written module starts with. Nothing, for a span of any other file. */
export function placeInTemplate(
  sources: Texts,
  file: string,
  { start, end }: Span,
): TemplatePlace | undefined {
  const text = sources.textOf(file);
  const written = readModule(file, text);
  // TypeScript spells its paths with forward slashes.
  const document =
    written &&
    (sources.documentOf(written.template) ?? sources.documentOf(written.template.replaceAll(path.sep, '/')));
  if (!written || !document) return undefined;
  const { item } = written;
  const { line, character } = new Lines(text, LINE_BREAK).positionAt(start);
  // A module is defined by its whole text.
  if (line < written.headerLine) return { file: document.path, start: 0, end: 0, isCopy: false, item };
  const origin = written.locate({ line, column: character });
  const offset = new Lines(document.text, LINE_BREAK).offsetAt({
    line: origin.line - 1,
    character: origin.column,
  });
  TOKEN.lastIndex = offset;
  const [token = ''] = TOKEN.exec(document.text) ?? [];
  return {
    file: document.path,
    start: offset,
    end: offset + token.length,
    isCopy: token === text.slice(start, end),
    item,
  };
}

/**
 * The template's own view is its first module. This adds the errors that only other modules have: each once, with
 * the first item that has it. `own` are those that show already.
 */
export function errorsOfModules<T extends Span & { readonly file: string; readonly code: number }>(
  sources: Texts,
  findings: readonly T[],
  own: readonly { readonly start: number; readonly code: number }[],
): { finding: T; span: Span; note: string }[] {
  const shown = new Set(own.map(({ start, code }) => `${start} ${code}`));
  const groups = new Map<string, { finding: T; place: TemplatePlace; files: Set<string> }>();
  for (const finding of findings) {
    const place = placeInTemplate(sources, finding.file, finding);
    const key = `${place?.start} ${finding.code}`;
    if (place && !shown.has(key))
      getOrCreate(groups, key, () => ({ finding, place, files: new Set<string>() })).files.add(finding.file);
  }
  return [...groups.values()].map(({ finding, place: { start, end, item }, files: { size } }) => ({
    finding,
    span: { start, end },
    note: ` (in ${item}${size > 1 ? `, and ${size - 1} more` : ''})`,
  }));
}
