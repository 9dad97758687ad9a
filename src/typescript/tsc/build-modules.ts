// The compiler checks a build module like any file, but what it emits for one is dropped. The exception is a
// declaration file that something needs: other declarations import it, or the build is incremental.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { specifiersIn } from '../../inputs/specifiers.js';
import { writeFile } from '../../project/writer.js';
import { displayPath } from '../../support/files.js';
import { getOrCreate } from '../../support/maps.js';
import { BUILD_ENTRY, buildImportIn } from '../../support/package.js';

/** Unlike an import with names, this one stays in every output, which so shows where it came from. */
const BARE_IMPORT = /^import ['"]idents\.macro\/build['"];?/gm;

const DECLARATION = /\.d\.[cm]?ts$/;

export class BuildModuleOutputs {
  /** The build modules that the compiler has read. */
  readonly sources = new Set<string>();
  /** By the name under which they would be imported, the declaration files and maps that nothing needs so far. */
  private readonly held = new Map<string, Map<string, string>>();
  private readonly needed = new Set<string>();
  /** By `stemOf`, the scripts that were dropped, and for any script one that imports it. */
  private readonly dropped = new Set<string>();
  private readonly importers = new Map<string, string>();

  /** The text of a build module as the compiler is to see it, if that is not `text`. */
  mark(file: string, text: string): string | undefined {
    this.sources.add(file);
    const start = buildImportIn(text);
    const isMarked =
      text.search(BARE_IMPORT) >= 0 || (start !== undefined && text.startsWith('require', start));
    return isMarked ? undefined : `${text}\nimport '${BUILD_ENTRY}';\n`;
  }

  /** The text to write for an output, if any. */
  filter(name: string, text: string, isOfBuildModule: boolean): string | undefined {
    const file = path.resolve(name);
    const subject = file.replace(/\.map$/, '');
    if (!isOfBuildModule) this.noteImports(file, text);
    else if (DECLARATION.test(subject)) return this.hold(file, text.replace(BARE_IMPORT, ''), subject);
    else if (file === subject) this.dropped.add(stemOf(file));
    this.warnOfImports();
    return isOfBuildModule ? undefined : text;
  }

  private hold(file: string, text: string, declarations: string): string | undefined {
    const name = nameOf(declarations);
    // One that an earlier run wrote must not go stale.
    if (this.needed.has(name) || existsSync(declarations)) {
      this.noteImports(file, text);
      return text;
    }
    getOrCreate(this.held, name, () => new Map()).set(file, text);
    return undefined;
  }

  private noteImports(file: string, text: string): void {
    // A later run emits only what has changed, and other projects may refer to this one.
    if (file.endsWith('.tsbuildinfo') && text.includes('"fileInfos"')) this.need([...this.held.keys()]);
    if (!/\.[cm]?[jt]sx?$/.test(file)) return;
    const targets = specifiersIn(text).map((specifier) => path.resolve(path.dirname(file), specifier));
    // Only the names are compared, since an alias may lead anywhere.
    if (DECLARATION.test(file)) this.need(targets.map(nameOf));
    else for (const target of targets) this.importers.set(stemOf(target), file);
  }

  private need(names: readonly string[]): void {
    for (const name of names) {
      const files = this.held.get(name) ?? [];
      this.needed.add(name);
      this.held.delete(name);
      for (const [file, text] of files) {
        writeFile(file, text);
        this.noteImports(file, text);
      }
    }
  }

  private warnOfImports(): void {
    for (const stem of this.dropped) {
      const importer = this.importers.get(stem);
      if (!importer) continue;
      this.importers.delete(stem);
      console.error(
        `${displayPath(importer)}: Warning: This imports ${displayPath(stem)}, a build module, for which nothing is emitted. ` +
          "In its source, write `inline(…)` of 'idents.macro' around each use, or `import type` for types.",
      );
    }
  }
}

/** `model/index.d.ts`, `model.js` and `model` all give `model`. */
function stemOf(file: string): string {
  return file.replace(/([\\/]index)?((\.d)?\.[cm]?[jt]sx?)?$/, '');
}

function nameOf(file: string): string {
  return path.basename(stemOf(file));
}
