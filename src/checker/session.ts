// A project that a compiler has loaded, and all that it read for that. It serves until one of those files changes.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { Inputs } from '../inputs/inputs.js';
import { KINDS } from '../inputs/kinds.js';
import { diskOf, isInstalled } from '../inputs/resolve.js';
import { type InputSnapshot, isCurrent } from '../inputs/snapshot.js';
import { AUGMENTS, HAS_GLOBALS } from '../inputs/specifiers.js';
import type { Tsconfig } from '../inputs/tsconfig.js';
import { typeScriptOf } from '../inputs/types/client.js';
import { listSources } from '../inputs/types/project.js';
import { DECLARATIONS_SUFFIX } from '../support/package.js';
import { type CheckedProgram, type CompilerDisk, type ProjectLoader, startCompiler } from './compilers.js';

/** For a file that has no tsconfig.json. */
const DEFAULT_OPTIONS = {
  strict: true,
  target: 'esnext',
  module: 'preserve',
  jsx: 'preserve',
  allowJs: true,
  resolveJsonModule: true,
};

const MAX_SESSIONS = 4;

export class Sessions {
  /** The one that was used last is last. */
  private readonly sessions = new Map<string, CheckerSession>();

  /** That of the project which has `file`. The whole project is loaded, since any file may augment a type. */
  async open(file: string, inputs: Inputs): Promise<CheckerSession> {
    const compiler = typeScriptOf(file, inputs) as string;
    const config = diskOf(inputs).tsconfigs.of(file);
    const configFile = path.join(path.dirname(config?.path ?? file), 'tsconfig.idents-checker.json');
    const configText = JSON.stringify(configWith(file, config));
    const key = JSON.stringify([compiler, configFile, configText]);

    let session = this.sessions.get(key);
    this.sessions.delete(key);
    if (!session || !isCurrent(session.inputs.snapshot())) {
      await session?.close();
      session = new CheckerSession(compiler, configFile, configText);
      if (config) listSources(config, session.inputs);
    }
    this.sessions.set(key, session);
    for (const [oldKey, old] of [...this.sessions].slice(0, -MAX_SESSIONS)) {
      this.sessions.delete(oldKey);
      await old.close();
    }
    return session;
  }
}

/** It has no `references`, so that an import leads to the source, and no other project has to be built first. */
function configWith(file: string, config: Tsconfig | undefined): object {
  if (!config) return { compilerOptions: DEFAULT_OPTIONS, files: [file] };
  const isIncluded = config.includes(file) && existsSync(file);
  return {
    extends: config.path,
    compilerOptions: { allowJs: config.options.allowJs },
    files: isIncluded ? config.files : [...config.files, file],
    include: config.include,
  };
}

class CheckerSession implements CompilerDisk {
  readonly inputs = new Inputs();
  private readonly noted = new Set<string>();
  private loader: ProjectLoader | undefined;
  private texts: ReadonlyMap<string, string> = new Map();
  /** The files of the program that no package has. */
  private ownFiles: readonly string[] = [];

  constructor(
    private readonly compiler: string,
    private readonly configFile: string,
    private readonly configText: string,
  ) {}

  /** The program, with `texts` in the place of those files. */
  async load(texts: ReadonlyMap<string, string>): Promise<CheckedProgram> {
    const before = this.texts;
    const changed = [...new Set([...before.keys(), ...texts.keys()])].filter(
      (file) => before.get(file) !== texts.get(file),
    );
    this.texts = texts;
    this.loader ??= await startCompiler(this.compiler, this.configFile, this);
    const program = await this.loader.load(changed);
    this.ownFiles = program.fileNames
      .map((file) => path.resolve(file))
      .filter((file) => !isInstalled(file) && !file.endsWith(DECLARATIONS_SUFFIX));
    return program;
  }

  /** The project's files whose text can matter to a type in `file`: it, those that augment, and what they import. */
  async filesBehind(file: string, program: CheckedProgram): Promise<Set<string>> {
    const reachesOut = (line: string): boolean => line === HAS_GLOBALS || line.startsWith(AUGMENTS);
    const files = new Set([
      file,
      ...this.ownFiles.filter((each) => KINDS.outline.observe(each).some(reachesOut)),
    ]);
    // TypeScript 7 names a file in lower case where the disk does not mind.
    const byName = new Map(
      this.ownFiles.flatMap((each) => [each.toLowerCase(), each].map((name) => [name, each])),
    );
    for (const each of files) {
      for (const imported of (await program.importsOf(each)).map((name) => path.resolve(name))) {
        const own = byName.get(imported) ?? byName.get(imported.toLowerCase());
        if (own) files.add(own);
      }
    }
    return files;
  }

  /** What the compiler read. Of the project's files that are not `relevant`, only the outline counts. */
  snapshotFor(relevant: ReadonlySet<string>): InputSnapshot {
    const others = new Set(this.ownFiles.filter((file) => !relevant.has(file)));
    const inputs = new Inputs();
    for (const observation of this.inputs.snapshot()) {
      const [file = ''] = observation.args;
      if (observation.kind === 'stamp' && others.has(file)) inputs.observe('outline', file);
      else inputs.include([observation]);
    }
    return inputs.snapshot();
  }

  textOf(name: string): string | undefined {
    const file = path.resolve(name);
    if (file === this.configFile) return this.configText;
    // They would declare a second time what the expansions do, and may be out of date.
    if (file.endsWith(DECLARATIONS_SUFFIX)) return 'export {};\n';
    if (!this.noted.has(file)) this.inputs.observe('stamp', file);
    this.noted.add(file);
    return this.texts.get(file);
  }

  noteFolder(folder: string): void {
    if (!existsSync(folder)) this.inputs.observe('packageFolder', path.resolve(folder));
  }

  noteListing(folder: string): void {
    this.inputs.observe('sources', path.resolve(folder), '/$');
  }

  async close(): Promise<void> {
    await this.loader?.close();
  }
}
