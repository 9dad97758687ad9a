// A configuration file imports one of our entries, and uses it.
import path from 'node:path';
import { Inputs } from '../../inputs/inputs.js';
import { resolveModule } from '../../inputs/resolve.js';
import { specifiersIn } from '../../inputs/specifiers.js';
import { readLoosely } from '../../project/sources.js';
import { PACKAGE } from '../../support/package.js';
import type { ConfigFile } from './config-file.js';
import type { Need } from './plan.js';
import { type Splice, type Splicer, unusedImport } from './splices.js';

export interface EntryUse {
  /** As in `vite`, for `idents.macro/vite`. */
  readonly entry: string;
  /** What the import is called, unless the file has that name already. */
  readonly name: string;
  /** How to use it, for someone who edits by hand. */
  readonly line: string;
  use(name: string, file: ConfigFile, splicer: Splicer): Splice[];
}

/**
 * A file needs no edit if it builds on another that has the entry, as vitest.config.ts may on vite.config.ts.
 * `others` are the files that are about to get it.
 */
export function entryNeed(
  file: string,
  { entry, name, line, use }: EntryUse,
  others: readonly string[] = [],
): Need {
  const source = `${PACKAGE}/${entry}`;
  const isCommonJs = path.extname(file) === '.cjs' || /\bmodule\.exports\b/.test(readLoosely(file));
  return {
    file,
    what: `Add ${source}`,
    lines: [isCommonJs ? `const ${name} = require('${source}');` : `import ${name} from '${source}';`, line],
    edit(config, splicer) {
      if (config.strings([source]).length > 0 && !unusedImport(config, source)) return [];
      const has = (base: string): boolean =>
        others.includes(base) || specifiersIn(readLoosely(base)).includes(source);
      if (projectImportsOf(config).some(has)) return [];
      const imported = splicer.import(source, name);
      return [...imported.splices, ...use(imported.name, config, splicer)];
    },
  };
}

function projectImportsOf({ path: file, text }: ConfigFile): string[] {
  return specifiersIn(text).flatMap((specifier) => {
    const resolved = resolveModule(specifier, file, 'import', new Inputs());
    return resolved?.kind === 'project' ? resolved.path : [];
  });
}
