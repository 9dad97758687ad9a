// `idents expand PATH... --out-dir DIR`
import { chmodSync, existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { mapComment } from '../plugins/shared/source-maps.js';
import { filesAt } from '../project/folders.js';
import { importedFiles } from '../project/imports.js';
import { decodeLoosely, encodeLike, hasMacros, isSource, mayHoldCode } from '../project/sources.js';
import { writeFile } from '../project/writer.js';
import { describeWarning, displayPath, isWithin, readBytes, UserError } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { isBuildModule } from '../support/package.js';
import { isSidecar } from '../typescript/sidecar.js';
import { EXIT, reportError } from './errors.js';
import { expandFile, usesMacros } from './expanded-file.js';

interface FolderOptions {
  readonly outDir: string;
  readonly hasMaps: boolean;
  readonly limits: Limits;
}

/** Writes nothing unless every source expands. */
export function expandFolder(names: readonly string[], options: FolderOptions): number {
  const targets = targetsOf(
    names.map((name) => path.resolve(name)),
    options.outDir,
  );
  const outputs = new Map<string, Buffer>();
  const errors: Error[] = [];
  for (const [file, target] of targets) {
    try {
      const content = contentOf(file, target, options);
      if (content) outputs.set(file, content);
    } catch (error) {
      errors.push(error as Error);
    }
  }
  errors.forEach(reportError);
  if (errors.length > 0) return EXIT.failure;

  warnOfLostImports(
    outputs,
    [...targets.keys()].filter((file) => isSource(file) && !outputs.has(file)),
  );
  for (const [file, content] of outputs) {
    const target = targets.get(file) as string;
    if (readBytes(target)?.equals(content)) continue;
    writeFile(target, content);
    const { mode } = statSync(file);
    if (mode & 0o111) chmodSync(target, mode);
  }
  return EXIT.success;
}

/** Each file keeps its path from the folder that holds all the paths, so relative imports stay right. */
function targetsOf(paths: readonly string[], outDir: string): Map<string, string> {
  const realOf = (file: string): string => (existsSync(file) ? realpathSync(file) : file);
  const all = paths.flatMap((each) => filesAt(each, true));
  let base = paths[0] as string;
  while (
    path.dirname(base) !== base &&
    (statSync(base).isFile() || !paths.every((each) => isWithin(each, base)))
  )
    base = path.dirname(base);
  // What an earlier run has written inside a folder is not among its files.
  const isInside =
    isWithin(realOf(outDir), realOf(base)) && !paths.some((each) => isWithin(realOf(each), realOf(outDir)));
  const files = isInside ? all.filter((file) => !isWithin(realOf(file), realOf(outDir))) : all;
  const sources = new Set(files.map(realOf));
  const targets = new Map(files.map((file) => [file, path.join(outDir, path.relative(base, file))]));
  for (const target of targets.values()) {
    if (sources.has(realOf(target)) || usesMacros(target)) {
      throw new UserError(
        `${displayPath(target)}: This source would be overwritten. Choose another --out-dir, or run \`idents eject\` to replace the sources.`,
      );
    }
  }
  return targets;
}

/** Gives nothing for a file that is left out. */
function contentOf(file: string, target: string, { limits, hasMaps }: FolderOptions): Buffer | undefined {
  const bytes = readBytes(file);
  if (!bytes || isSidecar(file) || (isSource(file) && isBuildModule(decodeLoosely(bytes)))) return undefined;
  const expanded = hasMacros(file, bytes) ? expandFile(file, bytes, limits) : undefined;
  if (!expanded) return bytes;
  const { code, output } = expanded;
  for (const warning of output.warnings) console.error(describeWarning(warning));
  if (!hasMaps || !isSource(file)) return encodeLike(bytes, code);
  const map = output.map(path.relative(path.dirname(target), file).replaceAll(path.sep, '/'));
  return encodeLike(bytes, `${code}${code.endsWith('\n') ? '' : '\n'}${mapComment(map)}\n`);
}

/** Types may be imported from a build module, and tests may import its values too. */
function warnOfLostImports(outputs: ReadonlyMap<string, Buffer>, leftOut: readonly string[]): void {
  const lost = new Set(leftOut.map((file) => realpathSync(file)));
  for (const [file, content] of lost.size > 0 ? outputs : []) {
    for (const imported of mayHoldCode(file) ? importedFiles(file, decodeLoosely(content)) : []) {
      if (!lost.has(imported)) continue;
      console.error(
        `${displayPath(file)}: Warning: It imports ${displayPath(imported)}, which only the build uses and which is left out. Move what it takes from there to an ordinary module.`,
      );
    }
  }
}
