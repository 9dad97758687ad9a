// The API of TypeScript 7, over a file system that reads and writes through the overlay.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as FileSystem from 'typescript7/fs' with { 'resolution-mode': 'import' };
import type * as Sync from 'typescript7/sync' with { 'resolution-mode': 'import' };
import { UserError } from '../../support/files.js';
import type { CompilationInputs } from './compilation-inputs.js';
import type { Compiler } from './compiler.js';
import { correctOutput } from './outputs.js';
import type { Overlay } from './overlay.js';

export type Native = typeof Sync & Pick<typeof FileSystem, 'serverFS'>;
export type NativeDiagnostic = Sync.Diagnostic;
export type NativeProgram = Sync.Program;

// The package has the following, but leaves them out of its declarations.
type Informative = 'help' | 'all' | 'version' | 'init' | 'showConfig';
type Reporting = 'pretty' | 'quiet' | 'listFiles' | 'listFilesOnly' | 'listEmittedFiles';
export type TscOptions = Sync.ParsedCommandLine['options'] &
  Partial<Record<Informative | Reporting | 'watch' | 'preserveWatchOutput', boolean>>;
export type ParsedCommandLine = Sync.ParsedCommandLine & { options: TscOptions };
type Api = Sync.API & {
  createBuildOrchestrator(roots: readonly string[], options: object): Sync.BuildOrchestrator;
};

export async function loadNative({ folder, version }: Compiler): Promise<Native> {
  const require = createRequire(path.join(folder, 'package.json'));
  // They are ES modules. Where `require` can load those, it is the faster.
  const load = (name: string): unknown =>
    process.features.require_module ? require(name) : import(pathToFileURL(require.resolve(name)).href);
  try {
    const [sync, { serverFS }] = (await Promise.all(['typescript/sync', 'typescript/fs'].map(load))) as [
      Native,
      Native,
    ];
    return { ...sync, serverFS };
  } catch (cause) {
    throw new UserError(`TypeScript ${version} lacks the API that \`idents tsc\` needs. Use 5.9, 6 or 7.1.`, {
      cause,
    });
  }
}

/** One run of the compiler's process. */
export class Session {
  readonly api: Api;
  /** Files whose time is given as now, like that of the sources with macros, so that build mode reads them. */
  readonly touched = new Set<string>();
  readonly written: string[] = [];
  private readonly texts = new Map<string, string | undefined>();

  constructor(
    native: Native,
    private readonly overlay: Overlay,
    private readonly inputs?: CompilationInputs,
  ) {
    const useOS: typeof FileSystem.serverFS.useOS = native.serverFS.useOS;
    const note = (file: string): typeof useOS => {
      inputs?.addFile(file);
      return useOS;
    };
    const fs: FileSystem.FileSystemCallbacks = {
      readFile: (file) => (this.texts.has(file) ? this.texts.get(file) : this.read(file)) ?? useOS,
      stat: (file) => {
        note(file);
        if (!this.touched.has(path.resolve(file)) && !overlay.mustSeemNew(file)) return useOS;
        const { mode, size } = statSync(file);
        return { mode, size, mtime: new Date() };
      },
      writeFile: (file, text) => {
        const corrected = correctOutput(file, text, overlay);
        inputs?.addOutput(file);
        if (corrected === undefined) return undefined;
        this.written.push(file);
        return corrected === text ? useOS : writeOutput(file, corrected);
      },
      // Each callback is a round trip between the processes, so only watching asks for these.
      fileExists: inputs ? note : useOS,
      getAccessibleEntries: inputs ? (folder) => (inputs.addFolder(folder), useOS) : useOS,
      directoryExists: useOS,
      realpath: useOS,
      removeFile: useOS,
    };
    this.api = new native.API({ cwd: process.cwd(), fs }) as Api;
  }

  /** Expands files that the compiler is going to ask for. In one go, that is faster than between its requests. */
  readAhead(files: readonly string[]): void {
    for (const file of files) this.texts.set(file, this.read(file));
  }

  private read(file: string): string | undefined {
    this.inputs?.addFile(file);
    return this.overlay.read(file);
  }
}

function writeOutput(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}
