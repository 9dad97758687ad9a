// Makes a project of tsserver read each source with macros as its view.
import path from 'node:path';
import type * as TypeScript from 'typescript';
import { configuredLimits } from '../../support/configured-limits.js';
import { messageOf } from '../../support/errors.js';
import { type Limits, resolveLimits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import type { Document } from '../document.js';
import { mayHaveMacros, viewOfSidecar } from '../file-kinds.js';
import {
  type Dialogue,
  firstCopyAt,
  type Hit,
  type Views,
  type Question,
  type Sources,
  USUAL,
  viewIn,
} from '../server.js';
import { difference, type Span } from '../spans.js';
import type { View } from '../view.js';
import { Workspace } from '../workspace.js';

export type Service = TypeScript.LanguageService;

export const spanOf = ({ start, length }: TypeScript.TextSpan): Span => ({ start, end: start + length });
export const textSpanOf = ({ start, end }: Span): TypeScript.TextSpan => ({ start, length: end - start });

interface ShownScript {
  readonly version: string;
  /** Set if it may have macros. */
  readonly text?: string;
  readonly sidecar?: View | undefined;
}

/** Projects share their parsed files by version, so no two texts may have the same. */
let versions = 0;

export class ProjectViews implements Sources {
  readonly workspace: Workspace;
  /** tsserver's own, which knows only the views. */
  readonly service: Service;
  private readonly project: TypeScript.server.Project;
  private readonly scripts = new Map<string, ShownScript>();
  private readonly withMacros = new Set<string>();
  private readonly served = new Map<string, { text: string; version: string }>();
  private readonly texts = new WeakMap<TypeScript.IScriptSnapshot, string>();
  private readonly parsed = new WeakMap<Document, TypeScript.SourceFile>();
  private mode = USUAL;
  private config: object;
  private limits: Limits | undefined;

  constructor(
    readonly ts: typeof TypeScript,
    { project, languageService, config }: TypeScript.server.PluginCreateInfo,
  ) {
    this.project = project;
    this.service = languageService;
    this.config = config as object;
    this.workspace = new Workspace({
      limitsFor: () => (this.limits ??= this.readLimits()),
      openFiles: () => project.projectService.openFiles.keys(),
      textOf: (file) => this.textOf(file),
      onStale: (file) => {
        this.infoOf(file)?.markContainingProjectsAsDirty();
        if (!project.isClosed()) project.refreshDiagnostics();
      },
      onModules: () => project.isClosed() || project.refreshDiagnostics(),
      log: (message) => project.log(`idents.macro: ${message}`),
    });
    this.followModules();

    // The originals also load the file, and attach it to the project.
    const versionOf = project.getScriptVersion.bind(project);
    const snapshotOf = project.getScriptSnapshot.bind(project);
    project.getScriptVersion = (file) => {
      const version = versionOf(file);
      // This runs for each file at each change, and nearly all of them are ordinary and unchanged.
      const script = this.scripts.get(file);
      if (script?.version === version && script.text === undefined && !script.sidecar) return version;
      return this.serve(file)?.version ?? version;
    };
    project.getScriptSnapshot = (file) => {
      const snapshot = snapshotOf(file);
      const served = snapshot && this.serve(file);
      return served ? this.snapshotOf(file, served.text) : snapshot;
    };
  }

  configure(config: object): void {
    this.config = config;
    this.limits = undefined;
    this.workspace.forget();
    this.followModules();
    for (const file of this.withMacros) this.infoOf(file)?.markContainingProjectsAsDirty();
  }

  documents(): Document[] {
    if (this.withMacros.size === 0) return [];
    const program = this.service.getProgram();
    return [...this.withMacros].flatMap(
      (file) => (program?.getSourceFile(file) && this.documentOf(file)) || [],
    );
  }

  documentOf(file: string): Document | undefined {
    const text = this.scriptOf(file)?.text;
    return text === undefined ? undefined : this.workspace.documentOf(file, text);
  }

  textOf(file: string): string {
    const snapshot = this.infoOf(file)?.getSnapshot();
    return snapshot?.getText(0, snapshot.getLength()) ?? '';
  }

  /** The source as it is written, from which tsserver works out lines and columns. */
  sourceFileOf(document: Document): TypeScript.SourceFile {
    const file =
      this.parsed.get(document) ??
      this.ts.createSourceFile(document.path, document.text, this.ts.ScriptTarget.Latest);
    this.parsed.set(document, file);
    return file;
  }

  /** Where a span of a file is in its source. Nothing, for one in a trailer. */
  toSource(mode: Views, file: string, span: TypeScript.TextSpan): TypeScript.TextSpan | undefined {
    const view = viewIn(this, mode, file);
    const link = view?.toSource(spanOf(span));
    return view ? link && textSpanOf(link.source) : span;
  }

  /** Works on a program that has the views of the mode. */
  inMode<T>(mode: Views, work: () => T): T {
    const markDirty = (): void =>
      mode.forEach((_, file) => this.infoOf(file)?.markContainingProjectsAsDirty());
    markDirty();
    try {
      return this.withSyntaxOf(mode, work);
    } finally {
      markDirty();
    }
  }

  /** Asks at the first copy of the token at a cursor. The spans of the answer are in the mode's views. */
  askAt<T>(file: string, cursor: number, ask: (offset: number, mode: Views) => T): T {
    const { mode, offset } = firstCopyAt(this, { file, offset: cursor });
    return this.inMode(mode, () => ask(offset, mode));
  }

  /** For work that parses one file by itself, and leaves the program as it is. */
  withSyntaxOf<T>(mode: Views, work: () => T): T {
    const outer = this.mode;
    this.mode = mode;
    try {
      return work();
    } finally {
      this.mode = outer;
    }
  }

  runDialogue<T, Result>(
    dialogue: Dialogue<T, Result>,
    answer: (question: Question) => readonly Hit<T>[],
  ): Result {
    let step = dialogue.next([]);
    while (!step.done) {
      const question = step.value;
      step = dialogue.next(this.inMode(question.mode, () => answer(question)));
    }
    return step.value;
  }

  private followModules(): void {
    this.workspace.modules.close();
    try {
      this.workspace.modules.follow(this.project.getCurrentDirectory());
    } catch (error) {
      // A wrong option must not keep the plugin from loading: each file with macros reports it.
      this.project.log(`idents.macro: ${messageOf(error)}`);
    }
  }

  /** Gives nothing for a file that is to be read as it is. */
  private serve(file: string): { text: string; version: string } | undefined {
    const view = this.mode.get(file) ?? this.scriptOf(file)?.sidecar ?? this.documentOf(file)?.view;
    if (!view || view.text === view.source) return undefined;
    const known = this.served.get(file);
    if (known?.text === view.text) return known;
    const served = { text: view.text, version: `idents-${++versions}` };
    this.served.set(file, served);
    return served;
  }

  private snapshotOf(file: string, text: string): TypeScript.IScriptSnapshot {
    const snapshot: TypeScript.IScriptSnapshot = {
      getText: (start, end) => text.slice(start, end),
      getLength: () => text.length,
      getChangeRange: (old) => {
        const before = this.texts.get(old);
        // Parsing only the change uses up the old tree, which another project might still hold.
        if (before === undefined || this.infoOf(file)?.containingProjects.length !== 1) return undefined;
        const change = difference(before, text);
        // After an edit of a template, little of the old tree is left, and parsing anew is the faster.
        if (change.text.length > text.length / 2) return undefined;
        return { span: textSpanOf(change), newLength: change.text.length };
      },
    };
    this.texts.set(snapshot, text);
    return snapshot;
  }

  /** The text is searched only once for each version. */
  private scriptOf(file: string): ShownScript | undefined {
    if (file.endsWith('.d.ts') && !file.endsWith('.idents.d.ts')) return undefined;
    const version = this.infoOf(file)?.getLatestVersion();
    if (version === undefined) return undefined;
    let script = this.scripts.get(file);
    if (script?.version !== version) {
      const text = this.textOf(file);
      script = mayHaveMacros(file, text)
        ? { version, text }
        : { version, sidecar: viewOfSidecar(file, text) };
      this.scripts.set(file, script);
      if (script.text !== undefined) this.withMacros.add(file);
      else if (this.withMacros.delete(file)) this.workspace.forget(file);
    }
    return script;
  }

  private infoOf(file: string): TypeScript.server.ScriptInfo | undefined {
    return this.project.projectService.getScriptInfo(file);
  }

  /** Those in the plugin's entry come before those of babel-plugin-macros. The entry counts, whoever loaded us. */
  private readLimits(): Limits {
    const configured = configuredLimits(path.resolve(this.project.getCurrentDirectory()));
    const entries = this.project.getCompilerOptions().plugins as TypeScript.PluginImport[] | undefined;
    const entry = entries?.find(({ name }) => name === `${PACKAGE}/typescript`);
    return resolveLimits({ ...configured, ...entry, ...this.config }, ['name', 'global']);
  }
}
