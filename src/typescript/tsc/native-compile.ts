// One compilation by TypeScript 7, in the steps that its tsc takes.
import { rmSync } from 'node:fs';
import type {
  NativeDiagnostic,
  TscOptions,
  ParsedCommandLine,
  NativeProgram,
  Session,
} from './native-api.js';
import { type TscCommand, refusal } from './native-flags.js';

export interface CompileResult {
  /** As tsc exits. */
  readonly status: number;
  readonly diagnostics: readonly NativeDiagnostic[];
  readonly isSorted?: boolean;
  /** Those in effect, as far as they concern the report. */
  readonly options: TscOptions;
  /** The files of the program, if they are to be listed. */
  readonly files?: readonly string[];
}

const STATUS = { success: 0, outputsSkipped: 1, outputsGenerated: 2 };

export function compile(command: TscCommand, session: Session): CompileResult {
  if (command.isBuild) return build(command, { ...command.options, build: true }, session);
  const [project] = command.projects;
  const config = project === undefined ? undefined : session.api.parseConfigFile(project);
  const options: TscOptions = { ...config?.options, ...command.options };
  session.readAhead(config?.fileNames ?? []);
  const isIncremental = options.incremental || options.composite;

  // Only build mode can be incremental, and only it locates the faults of a configuration file.
  if (project && config && suitsBuildMode(command, config, options)) {
    // Unlike build mode, a plain run does not trust the times of files.
    session.touched.add(project);
    return { ...build(command, command.options, session), options };
  }
  if (command.options.incremental)
    throw refusal('--incremental', 'Here it takes a tsconfig.json and `--build`.');
  // This emit does not update the `.tsbuildinfo`, and a later build must not trust the old one.
  const record = isIncremental && session.api.getTsBuildInfoEmitOutputFilePath(options);
  if (record && !options.noEmit && !options.listFilesOnly) rmSync(record, { force: true });
  return compileProgram(command, config, options, session);
}

/**
 * Build mode would build the references too. It cannot list files or unset an option, and takes a name that
 * does not end in `.json` for a folder.
 */
function suitsBuildMode(command: TscCommand, config: ParsedCommandLine, options: TscOptions): boolean {
  const unsets = Object.values(command.options).includes(undefined);
  const lists = options.listFiles || options.listFilesOnly;
  return (
    !config.projectReferences?.length &&
    !lists &&
    !unsets &&
    command.projects.every((each) => each.endsWith('.json'))
  );
}

function build(command: TscCommand, overrides: object, { api }: Session): CompileResult {
  const { projects, force, stopBuildOnErrors, options } = command;
  // Watching is our job. The compiler would never answer.
  const compilerOptions = { ...overrides, watch: false };
  const buildOptions = { force, stopBuildOnErrors };
  // The API declares the spread options and `overrideCompilerOptions`, but 7.1 reads only the last two keys.
  const request = {
    ...buildOptions,
    overrideCompilerOptions: compilerOptions,
    buildOptions,
    compilerOptions,
  };
  const { status, diagnostics = [] } = api.createBuildOrchestrator(projects, request).build();
  return { status, diagnostics, isSorted: true, options };
}

function compileProgram(
  command: TscCommand,
  config: ParsedCommandLine | undefined,
  options: TscOptions,
  { api }: Session,
): CompileResult {
  const [project] = command.projects;
  const malformed = project === undefined ? undefined : api.readConfigFile(project).error;
  // Unlike an editor, tsc reads what the references have emitted.
  const compilerOptions = { ...options, disableSourceOfProjectReferenceRedirect: true };
  const program = api.createProgram(config?.fileNames ?? command.files, compilerOptions, {
    projectReferences: config?.projectReferences,
    configFileParsingDiagnostics: malformed ? [malformed] : config?.errors,
  });
  const found = check(program, options, () => (project ? configuredProgram(project, api) : undefined));
  const emits = !options.noEmit && !options.listFilesOnly && !(options.noEmitOnError && found.length > 0);
  const emitted = emits ? program.emit() : { emitSkipped: !options.noEmit, diagnostics: [] };
  const diagnostics = [...found, ...emitted.diagnostics];
  const failure = emitted.emitSkipped ? STATUS.outputsSkipped : STATUS.outputsGenerated;
  return {
    status: diagnostics.length > 0 ? failure : STATUS.success,
    diagnostics,
    options,
    files: options.listFiles || options.listFilesOnly ? program.getSourceFileNames() : undefined,
  };
}

/** The project as an editor would open it. */
function configuredProgram(project: string, api: Session['api']): NativeProgram | undefined {
  return api.createSnapshot({ openProjects: [project] }).getConfiguredProject(project)?.program;
}

/** Errors in options have no position in a program made by `createProgram`. Takes it from the configured one. */
function locate(
  faults: readonly NativeDiagnostic[],
  configured: () => NativeProgram | undefined,
): readonly NativeDiagnostic[] {
  const located = faults.some(({ fileName }) => !fileName)
    ? configured()?.getProgramDiagnostics()
    : undefined;
  return faults.map(
    (fault) =>
      (!fault.fileName && located?.find(({ code, text }) => code === fault.code && text === fault.text)) ||
      fault,
  );
}

/** Each stage runs only if those before it found nothing. */
function check(
  program: NativeProgram,
  options: TscOptions,
  configured: () => NativeProgram | undefined,
): NativeDiagnostic[] {
  const checksTypes = !options.listFilesOnly;
  const checksDeclarations = checksTypes && options.noEmit && (options.declaration || options.composite);
  const stages = [
    () => program.getSyntacticDiagnostics(),
    () => locate(program.getProgramDiagnostics(), configured),
    () => (checksTypes ? [...program.getSemanticDiagnostics(), ...program.getGlobalDiagnostics()] : []),
    () => (checksDeclarations ? program.getDeclarationDiagnostics() : []),
  ];
  const found = stages.reduce<readonly NativeDiagnostic[]>(
    (before, stage) => (before.length > 0 ? before : stage()),
    [],
  );
  return [...program.getConfigFileParsingDiagnostics(), ...found];
}
