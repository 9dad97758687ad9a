// The project's modules, as all the files of a build share them. Each is parsed once for each state of it. Whatever is
// kept here is a function of inputs that are checked at each use, so no result depends on the order of the files.
import { resolve } from 'node:path';
import type * as t from '@babel/types';
import { decode } from '../inputs/decode.js';
import { Freshness } from '../inputs/freshness.js';
import { Inputs } from '../inputs/inputs.js';
import { resolveModule } from '../inputs/resolve.js';
import type { InputSnapshot } from '../inputs/snapshot.js';
import { MacroError, type SourceFile } from '../support/errors.js';
import { SCRIPT } from '../support/files.js';
import { getOrCreate, RecentMap } from '../support/maps.js';
import { isBuildModule, PACKAGE } from '../support/package.js';
import { analyzeScopes, ScopeAnalysis } from '../syntax/analysis.js';
import { exportsOf, type Exports } from '../syntax/exports.js';
import { isTypeScript, parseFile } from '../syntax/parse.js';
import { TYPE } from '../syntax/scope.js';
import { addCommonJsExports } from './commonjs.js';

/** A script or a JSON file in one state. Nothing may change its tree. */
export class SourceModule {
  readonly file: SourceFile & { readonly path: string };
  private parsed: t.Program | MacroError | undefined;
  private scopes: ScopeAnalysis | undefined;
  private readonly exportsBySpace = new Map<number, Exports>();

  constructor(
    path: string,
    readonly bytes: Uint8Array,
  ) {
    const text = decode(bytes);
    if (text === undefined) throw new Error('it is neither UTF-8 nor UTF-16. Save it as UTF-8.');
    this.file = { path, text };
  }

  /** Throws the syntax error. */
  get program(): t.Program {
    try {
      this.parsed ??= parseFile(this.file);
    } catch (thrown) {
      if (!(thrown instanceof MacroError)) throw thrown;
      this.parsed = thrown;
    }
    // Adapters rewrite the message of an error, so each gets its own.
    if (this.parsed instanceof MacroError)
      throw new MacroError(this.parsed.reason, this.file, { loc: { start: this.parsed.loc } });
    return this.parsed;
  }

  get analysis(): ScopeAnalysis {
    return (this.scopes ??= analyzeScopes(this.program));
  }

  /** What is written in the file. With `TYPE` in the space, the exports that are only types are among them. */
  exportsIn(space: number): Exports {
    return getOrCreate(this.exportsBySpace, space & TYPE, () => {
      const exports = exportsOf(this.program.body, Boolean(space & TYPE));
      addCommonJsExports(exports, this.analysis);
      return exports;
    });
  }
}

/** A tree with its scopes takes some fifty times the memory of its text, and JSON a tenth of that. */
const modules = new RecentMap<string, SourceModule>(
  2 * 2 ** 20,
  ({ file, bytes }) => 200 + bytes.length / (SCRIPT.test(file.path) ? 1 : 10),
);

/** The module at a real path, as it is now. Throws if it cannot be read. */
export function openModule(path: string, inputs: Inputs): SourceModule {
  const bytes = inputs.read(path);
  let module = modules.get(path);
  if (!module || Buffer.compare(module.bytes, bytes) !== 0)
    modules.set(path, (module = new SourceModule(path, bytes)));
  return module;
}

/** Nothing for a file that is no script of a syntax that we know. That is for the bundler to read. */
export function openScript(path: string, inputs: Inputs): SourceModule | undefined {
  try {
    const module = SCRIPT.test(path) ? openModule(path, inputs) : undefined;
    return module?.program && module;
  } catch {
    return undefined;
  }
}

interface Remembered {
  readonly answer: unknown;
  readonly snapshot: InputSnapshot;
  freshness?: Freshness;
}

const answers = new RecentMap<string, Remembered>(100_000, ({ snapshot }) => 10 + snapshot.length);

/**
 * The answer to a question about the files, which is worked out again only when something that it read has changed.
 * `question` has to say all that the answer depends on besides that. The answer must be small, and is never changed.
 */
export function remember<T>(question: readonly unknown[], inputs: Inputs, answer: (inputs: Inputs) => T): T {
  if (!inputs.readsDisk) return answer(inputs);
  const key = JSON.stringify(question);
  const known = answers.get(key);
  if (known && !known.freshness) {
    known.freshness = new Freshness();
    for (const observation of known.snapshot) known.freshness.add(observation);
  }
  if (known?.freshness?.isCurrent(inputs.stamp)) {
    inputs.include(known.snapshot);
    return known.answer as T;
  }
  const own = new Inputs();
  try {
    const result = answer(own);
    answers.set(key, { answer: result, snapshot: own.snapshot() });
    return result;
  } finally {
    inputs.include(own.snapshot());
  }
}

/** The path of the project file that an import names. */
export function projectFileOf(
  specifier: string,
  importer: string | undefined,
  inputs: Inputs,
): string | undefined {
  if (!importer || specifier === PACKAGE || specifier.startsWith(`${PACKAGE}/`)) return undefined;
  const resolved = resolveModule(specifier, resolve(importer), 'import', inputs);
  return resolved?.kind === 'project' ? resolved.path : undefined;
}

/** The path of the project file that has the types of an import. */
export function typesFileOf(
  specifier: string,
  importer: string | undefined,
  inputs: Inputs,
): string | undefined {
  const code = projectFileOf(specifier, importer, inputs);
  if (isTypeScript(code)) return code;
  const declarations = [`${specifier.replace(/\.[cm]?js$/, '')}.d.ts`, `${specifier}/index.d.ts`];
  return declarations.map((each) => projectFileOf(each, importer, inputs)).find(Boolean);
}

/** Whether the text of a script matches a pattern. Any other edit of it is no change of the inputs. */
export function mentions(path: string, pattern: string, inputs: Inputs): boolean {
  return (
    SCRIPT.test(path) &&
    remember(['mentions', path, pattern], inputs, (own) => Boolean(own.observe('match', path, pattern)))
  );
}

export function isBuildModuleAt(path: string, inputs: Inputs): boolean {
  return (
    mentions(path, String.raw`idents\.macro/build`, inputs) &&
    isBuildModule(openModule(path, inputs).file.text)
  );
}

/**
 * For each project file that `roots` import, however indirectly, the files that import it. It goes by the text, since
 * parsing a whole application would take too long.
 */
export function importersFrom(roots: Iterable<string>, inputs: Inputs): Map<string, string[]> {
  const importers = new Map<string, string[]>();
  const files = new Set(roots);
  for (const importer of files) {
    for (const specifier of SCRIPT.test(importer) ? inputs.observe('imports', importer) : []) {
      const imported = projectFileOf(specifier, importer, inputs);
      if (!imported) continue;
      getOrCreate(importers, imported, () => []).push(importer);
      files.add(imported);
    }
  }
  return importers;
}
