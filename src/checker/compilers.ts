// One face for the APIs of TypeScript 5 and 6, 7.0 and 7.1. Their trees are alike, so the types of 6 serve for all.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type ts from 'typescript';
import type * as Native from 'typescript7/async' with { 'resolution-mode': 'import' };

type Awaitable<T> = T | Promise<T>;

type CheckerMethod =
  | 'getAliasedSymbol'
  | 'getPropertiesOfType'
  | 'getSymbolAtLocation'
  | 'getTypeAtLocation'
  | 'getTypeFromTypeNode'
  | 'typeToString';

export interface CheckedProgram {
  /** The numbers differ between the compilers. */
  readonly enums: Pick<typeof ts, 'SyntaxKind' | 'SymbolFlags' | 'TypeFlags'>;
  readonly checker: {
    [Name in CheckerMethod]: (
      ...args: Parameters<ts.TypeChecker[Name]>
    ) => Awaitable<ReturnType<ts.TypeChecker[Name]>>;
  };
  readonly fileNames: readonly string[];
  sourceFile(file: string): Awaitable<ts.SourceFile | undefined>;
  importsOf(file: string): Awaitable<string[]>;
  /** The parts of a union or an intersection. */
  partsOf(type: ts.Type): Awaitable<readonly ts.Type[]>;
  declarationsOf(symbol: ts.Symbol): Awaitable<readonly ts.Node[]>;
}

/** Is told of all that the compiler looks at. */
export interface CompilerDisk {
  /** Nothing, for a file that is to be taken from the disk. */
  textOf(file: string): string | undefined;
  noteFolder(folder: string): void;
  noteListing(folder: string): void;
}

export interface ProjectLoader {
  /** `changed` are the files for which `textOf` has another answer than the last time. */
  load(changed: string[]): Awaitable<CheckedProgram>;
  close(): Awaitable<void>;
}

/** `folder` is that of a `typescript` package. */
export async function startCompiler(
  folder: string,
  configFile: string,
  disk: CompilerDisk,
): Promise<ProjectLoader> {
  const manifest = path.join(folder, 'package.json');
  const { version } = JSON.parse(disk.textOf(manifest) ?? readFileSync(manifest, 'utf8')) as {
    version: string;
  };
  const require = createRequire(manifest);
  if (parseInt(version) < 7) return classicLoader(require(folder) as typeof ts, configFile, disk);
  const prefix = version.startsWith('7.0.') ? 'typescript/unstable' : 'typescript';
  const load = (name: string) => import(pathToFileURL(require.resolve(`${prefix}/${name}`)).href);
  const modules: object[] = await Promise.all(['async', 'ast', 'fs'].map(load));
  return nativeLoader(Object.assign({}, ...modules) as NativeModules, configFile, disk);
}

/** The last tree of each file. Parsing takes most of the time, so trees outlive the project that they were made for. */
const trees = new Map<string, { readonly settings: string; readonly tree: ts.SourceFile }>();

function classicLoader(typescript: typeof ts, configFile: string, disk: CompilerDisk): ProjectLoader {
  const { sys } = typescript;
  const system = {
    readFile: (file: string) => disk.textOf(file) ?? sys.readFile(file),
    fileExists: (file: string) => disk.textOf(file) !== undefined || sys.fileExists(file),
    directoryExists: (folder: string) => (disk.noteFolder(folder), sys.directoryExists(folder)),
    getDirectories: (folder: string) => (disk.noteListing(folder), sys.getDirectories(folder)),
  };
  const configHost = { ...sys, ...system, onUnRecoverableConfigFileDiagnostic: () => {} };
  const { fileNames, options } = typescript.getParsedCommandLineOfConfigFile(
    configFile,
    undefined,
    configHost,
  ) as ts.ParsedCommandLine;
  const common = JSON.stringify([typescript.version, { ...options, configFilePath: undefined }]);
  const host: ts.CompilerHost = {
    ...typescript.createCompilerHost(options),
    ...system,
    getCurrentDirectory: () => path.dirname(configFile),
    getSourceFile(file, format) {
      const text = system.readFile(file);
      if (text === undefined) return undefined;
      const settings = `${common} ${(format as ts.CreateSourceFileOptions).impliedNodeFormat}`;
      const known = trees.get(file);
      if (known?.settings === settings && known.tree.text === text) return known.tree;
      const tree = typescript.createSourceFile(file, text, format);
      trees.set(file, { settings, tree });
      return tree;
    },
  };

  let last: ts.Program | undefined;
  return {
    close: () => {},
    load() {
      const program = (last = typescript.createProgram(fileNames, options, host, last));
      const checker = program.getTypeChecker();
      return {
        enums: typescript,
        checker,
        fileNames: program.getSourceFiles().map(({ fileName }) => fileName),
        sourceFile: (file) => program.getSourceFile(file),
        importsOf: (file) =>
          specifiersOf(program.getSourceFile(file))
            .flatMap((specifier) => checker.getSymbolAtLocation(specifier)?.declarations ?? [])
            .map((declaration) => declaration.getSourceFile().fileName),
        partsOf: (type) => (type as ts.UnionType).types,
        declarationsOf: (symbol) => symbol.declarations ?? [],
      };
    },
  };
}

/** The compilers all have the list, though 5 and 6 do not declare it. */
function specifiersOf(tree: ts.SourceFile | undefined): readonly ts.Node[] {
  const { imports = [] } = (tree ?? {}) as { imports?: readonly (ts.Node | undefined)[] };
  // The compiler adds imports of its own, as for JSX, which have no place.
  return imports.filter((node): node is ts.Node => node !== undefined && node.pos >= 0);
}

/** 7.0 has no `serverFS`: there, a callback leaves the answer to the disk by giving nothing. */
type NativeModules = typeof Native & CheckedProgram['enums'] & { serverFS?: { useOS: never } };

/** How 7.0 opens a project, and takes note of changes. */
interface UnstableApi {
  updateSnapshot(changes: object): Promise<Native.Snapshot>;
}

function nativeLoader(native: NativeModules, configFile: string, disk: CompilerDisk): ProjectLoader {
  const useOS = native.serverFS?.useOS as never;
  const api = new native.API({
    cwd: path.dirname(configFile),
    fs: {
      readFile: (file) => disk.textOf(file) ?? useOS,
      fileExists: (file) => disk.textOf(file) !== undefined || useOS,
      directoryExists: (folder) => (disk.noteFolder(folder), useOS),
      getAccessibleEntries: useOS,
      realpath: useOS,
      stat: useOS,
      writeFile: useOS,
      removeFile: useOS,
    },
  });

  let last: Native.Snapshot | undefined;
  const update = (changed: string[]): Promise<Native.Snapshot> => {
    const opening = { openProjects: [configFile] };
    if (!native.serverFS)
      return (api as unknown as UnstableApi).updateSnapshot(last ? { fileChanges: { changed } } : opening);
    return (
      last?.update({ fileNotifications: { changed }, ensurePrograms: true }) ?? api.createSnapshot(opening)
    );
  };
  return {
    close: () => api.close(),
    async load(changed) {
      const before = last;
      last = await update(changed);
      await before?.dispose();
      const [{ program, checker }] = last.getProjects() as [Native.Project];
      const sourceFile = (file: string) => program.getSourceFile(file) as Promise<never>;
      return {
        enums: native,
        checker: checker as never,
        fileNames: (await program.getSourceFileNames()).filter((file) => path.isAbsolute(file)),
        sourceFile,
        async importsOf(file) {
          const symbols = await checker.getSymbolAtLocation(specifiersOf(await sourceFile(file)) as never[]);
          return symbols.flatMap((symbol) => symbol?.declarations.map((handle) => handle.path) ?? []);
        },
        partsOf: (type) => (type as unknown as Native.UnionType).getTypes() as Promise<never>,
        declarationsOf: (symbol) =>
          Promise.all(
            (symbol as unknown as Native.Symbol).declarations.map((handle) => handle.resolve() as never),
          ),
      };
    },
  };
}
