// Reads a command line for TypeScript 7, whose API takes options and has no command line of its own.
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { findUp, UserError } from '../../support/files.js';
import type { TscOptions, ParsedCommandLine, Session } from './native-api.js';

export interface TscCommand {
  readonly isBuild: boolean;
  /** The configuration files. There is none if the command line names the sources. */
  readonly projects: readonly string[];
  readonly files: readonly string[];
  /** Those of the command line, with `undefined` for each that it sets to `null`. */
  readonly options: TscOptions;
  readonly force: boolean;
  readonly stopBuildOnErrors: boolean;
}

/** The API has no way to give what these print or record. */
const UNSUPPORTED = [
  'diagnostics',
  'explainFiles',
  'extendedDiagnostics',
  'generateCpuProfile',
  'generateTrace',
  'locale',
  'pprofDir',
  'runExternalCode',
  'traceResolution',
];
const UNSUPPORTED_IN_BUILD = ['verbose', 'dry', 'builders', 'listFiles'];
const SERVERS = ['lsp', 'api'];

/** These compile nothing. */
const INFORMATIVE = ['help', 'all', 'version', 'init', 'showConfig'] as const;

const BUILD_SHORTHANDS: Record<string, string> = { b: 'build', v: 'verbose', d: 'dry', f: 'force' };
const BUILD_SWITCHES = ['build', 'clean', 'force', 'stopBuildOnErrors'];

export function refusal(flag: string, remedy = 'Leave it out, or use TypeScript 5.9 or 6.'): UserError {
  return new UserError(`\`idents tsc\` cannot honour \`${flag}\` with TypeScript 7. ${remedy}`);
}

/** Gives nothing where stock tsc is the one to answer: it compiles nothing, or has a complaint to make. */
export function readCommand(args: readonly string[], { api }: Session): TscCommand | undefined {
  const isBuild = /^--?(b|build)$/i.test(args[0] ?? '');
  const { switches, rest } = isBuild ? takeBuildSwitches(args) : { switches: new Set<string>(), rest: args };
  if (switches.has('clean')) return undefined;
  refuse(args, isBuild ? [...UNSUPPORTED, ...UNSUPPORTED_IN_BUILD] : [...UNSUPPORTED, ...SERVERS], isBuild);

  const { options, fileNames, errors, raw }: ParsedCommandLine = api.parseCommandLine(rest);
  if (errors.length > 0 || INFORMATIVE.some((name) => options[name])) return undefined;
  // A response file may hold more flags.
  refuse(
    Object.keys(options).map((name) => `--${name}`),
    UNSUPPORTED,
    false,
  );
  const unset = Object.entries(raw ?? {}).filter(([, value]) => value === null);
  const projects = isBuild ? buildRoots(fileNames, options) : projectOf(fileNames, options);
  return (
    projects && {
      isBuild,
      projects,
      files: isBuild ? [] : fileNames,
      options: { ...options, ...Object.fromEntries(unset.map(([name]) => [name, undefined])) },
      force: switches.has('force'),
      stopBuildOnErrors: switches.has('stopBuildOnErrors'),
    }
  );
}

/** Which of `names` an argument stands for. To tsc, case and the number of hyphens make no difference. */
function flagOf(arg: string, names: readonly string[], isBuild: boolean): string | undefined {
  const word = /^--?(.+)/.exec(arg)?.[1]?.toLowerCase();
  const full = (isBuild && word && BUILD_SHORTHANDS[word]) || word;
  return names.find((name) => name.toLowerCase() === full);
}

function refuse(args: readonly string[], names: readonly string[], isBuild: boolean): void {
  args.forEach((arg, index) => {
    const flag = flagOf(arg, names, isBuild);
    if (flag && args[index + 1] !== 'false') throw refusal(`--${flag}`);
  });
}

function takeBuildSwitches(args: readonly string[]): { switches: Set<string>; rest: string[] } {
  const switches = new Set<string>();
  const rest: string[] = [];
  for (let index = 0; index < args.length; index++) {
    const arg = args[index] as string;
    const name = flagOf(arg, [...BUILD_SWITCHES, 'verbose', 'dry'], true);
    if (!name) rest.push(arg);
    else if (!/^(true|false)$/.test(args[index + 1] ?? '') || args[++index] === 'true') switches.add(name);
  }
  return { switches, rest };
}

/** What build mode lets a command line set. */
const BUILD_OPTIONS = new Set([
  ...['watch', 'preserveWatchOutput', 'pretty', 'quiet', 'listEmittedFiles', 'checkers', 'singleThreaded'],
  ...['declaration', 'declarationMap', 'emitDeclarationOnly', 'sourceMap', 'inlineSourceMap', 'noEmit'],
  ...['incremental', 'noCheck', 'assumeChangesOnlyAffectDirectDependencies', 'deduplicatePackages'],
]);

function buildRoots(names: readonly string[], options: TscOptions): string[] | undefined {
  if (Object.entries(options).some(([name, value]) => value !== false && !BUILD_OPTIONS.has(name)))
    return undefined;
  return (names.length > 0 ? names : ['.']).map(configFileOf);
}

function configFileOf(project: string): string {
  return project.endsWith('.json') ? path.resolve(project) : path.resolve(project, 'tsconfig.json');
}

function projectOf(files: readonly string[], options: TscOptions): string[] | undefined {
  if (options.watch && options.listFilesOnly) return undefined;
  const { project } = options;
  if (project !== undefined) {
    const isFolder = statSync(project, { throwIfNoEntry: false })?.isDirectory();
    const config = path.resolve(project, isFolder ? 'tsconfig.json' : '');
    return files.length === 0 && existsSync(config) ? [config] : undefined;
  }
  const nearest = findUp(process.cwd(), (folder) => [path.join(folder, 'tsconfig.json')].find(existsSync));
  if (files.length > 0) return nearest && !options.ignoreConfig ? undefined : [];
  return nearest ? [nearest] : undefined;
}
