// esbuild has no hook for transforms: a plugin reads the file, and says which loader is to go on with it.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { BuildOptions, Loader, OnLoadArgs, OnLoadResult, PartialMessage } from 'esbuild';
import { type Diagnostic, MacroError } from '../../support/errors.js';
import { Inputs } from '../../inputs/inputs.js';
import { dependenciesOf } from '../../inputs/snapshot.js';
import { lineOf } from '../../support/lines.js';
import type { Limits } from '../../support/options.js';
import { expandModule, type ModuleFile, withoutByteOrderMark } from '../shared/expand-module.js';
import { refuseBuildModule } from '../shared/never-shipped.js';
import type { PublishedTypes } from '../shared/published-types.js';
import { withInlineMap } from '../shared/source-maps.js';

/** Gives nothing for a file without macros, which leaves it to the other plugins and to esbuild. */
export function load(
  args: OnLoadArgs,
  build: BuildOptions,
  limits: Limits,
  types?: PublishedTypes,
): OnLoadResult | undefined {
  const { path } = args;
  const loader = loaderOf(path, build);
  if (!/^[jt]sx?$|^default$/.test(loader) || args.with?.type || args.suffix === '?raw') return undefined;
  const text = readText(path);
  if (text === undefined) return undefined;

  const inputs = new Inputs();
  try {
    refuseBuildModule({ path, text });
    const language = loader === 'default' ? path : `.${loader}`;
    const output = expandModule({ path, text }, { limits, inputs, language });
    if (!output) return undefined;
    types?.add({ path, text }, output);
    // A source is a URL, relative to the file.
    const source = encodeURIComponent(basename(path));
    const contents = build.sourcemap ? withInlineMap(output, { path, text }, source, inputs) : output.code;
    const warnings = output.warnings.map((warning) => messageFor(warning, { path, text }));
    return { contents, loader, warnings, ...watchList(path, inputs) };
  } catch (thrown) {
    if (!(thrown instanceof MacroError)) throw thrown;
    return { errors: [messageFor(thrown, { path, text })], ...watchList(path, inputs) };
  }
}

function watchList(source: string, inputs: Inputs): OnLoadResult {
  const { files, missing, folders } = dependenciesOf(inputs.snapshot());
  return { watchFiles: [source, ...files, ...missing], watchDirs: [...folders] };
}

/** As in esbuild, the longest extension that is configured wins. */
function loaderOf(path: string, { loader = {} }: BuildOptions): Loader {
  const matches = Object.entries(loader).filter(([extension]) => path.endsWith(extension));
  return matches.sort(([a], [b]) => b.length - a.length)[0]?.[1] ?? 'default';
}

function readText(path: string): string | undefined {
  try {
    return withoutByteOrderMark(readFileSync(path, 'utf8'));
  } catch {
    // Another plugin may have the file, or else esbuild says what is wrong.
    return undefined;
  }
}

export function messageFor(diagnostic: Diagnostic, source?: ModuleFile): PartialMessage {
  const { reason, file = source?.path ?? '', line, column, end } = diagnostic;
  const text = file === source?.path ? source.text : readText(file);
  const lineText = lineOf(text ?? '', line);
  // esbuild counts columns in bytes, from 0.
  const offsetOf = (column: number): number => Buffer.byteLength(lineText.slice(0, column - 1));
  const start = offsetOf(column);
  const location = { file, line, column: start, length: offsetOf(end.column) - start, lineText };
  return { text: reason, location, detail: diagnostic };
}
