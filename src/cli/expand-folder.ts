// `idents expand PATH... --out-dir DIR`
import { chmodSync, existsSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { mapComment } from '../plugins/shared/source-maps.js';
import { importedFiles } from '../project/imports.js';
import { readModule } from '../project/modules/module-file.js';
import { decodeLoosely, encodeLike, hasMacros, isSource, mayHoldCode } from '../project/sources.js';
import { writeFile } from '../project/writer.js';
import { describeWarning, displayPath, isWithin, readBytes, UserError } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { isBuildModule } from '../support/package.js';
import type { SourceMap } from '../text/output.js';
import { chooseFiles } from './chosen-files.js';
import { EXIT, reportError } from './errors.js';
import { expandFile, usesMacros } from './expanded-file.js';
import { isOurRecord } from './our-records.js';

interface FolderOptions {
  readonly outDir: string;
  readonly hasMaps: boolean;
  readonly limits: Limits;
}

/** Writes nothing unless every source expands. */
export function expandFolder(names: readonly string[], options: FolderOptions): number {
  const paths = names.map((name) => path.resolve(name));
  const { templates, files } = chooseFiles(paths, options.limits, { followsLinks: true });
  const targets = targetsOf(paths, files, options.outDir);
  const outputs = new Map<string, Buffer>();
  const errors: Error[] = [];
  for (const [file, target] of targets) {
    try {
      const content = !templates.has(realpathSync(file)) && contentOf(file, target, options);
      if (content) outputs.set(file, content);
    } catch (error) {
      errors.push(error as Error);
    }
  }
  errors.forEach(reportError);
  if (errors.length > 0) return EXIT.failure;

  warnOfLostImports(
    outputs,
    [...targets.keys()].filter(
      (file) => isSource(file) && !outputs.has(file) && !templates.has(realpathSync(file)),
    ),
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
function targetsOf(paths: readonly string[], all: readonly string[], outDir: string): Map<string, string> {
  const realOf = (file: string): string => (existsSync(file) ? realpathSync(file) : file);
  let base = paths[0] as string;
  while (
    path.dirname(base) !== base &&
    (statSync(base).isFile() || ![...paths, ...all].every((each) => isWithin(each, base)))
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
  if (!bytes || isOurRecord(file) || (isSource(file) && isBuildModule(decodeLoosely(bytes))))
    return undefined;
  const finish = (code: string, source: string, mapOf: () => SourceMap): Buffer => {
    if (!hasMaps || !isSource(file)) return encodeLike(bytes, code);
    const sources = [path.relative(path.dirname(target), source).replaceAll(path.sep, '/')];
    return encodeLike(
      bytes,
      `${code}${code.endsWith('\n') ? '' : '\n'}${mapComment({ ...mapOf(), sources })}\n`,
    );
  };
  const written = isSource(file) ? readModule(file, bytes.toString()) : undefined;
  if (written) return finish(written.code, written.template, () => written.map());
  const expanded = hasMacros(file, bytes) ? expandFile(file, bytes, limits) : undefined;
  if (!expanded) return bytes;
  for (const warning of expanded.output.warnings) console.error(describeWarning(warning));
  return finish(expanded.code, file, () => expanded.output.map());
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
