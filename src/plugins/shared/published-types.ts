// The tools that bundle a library make its declarations from the files on disk, which still hold the templates.
import { PACKAGE } from '../../support/package.js';
import type { Output } from '../../text/output.js';
import type { ModuleFile } from './expand-module.js';

const PASTED_NAME = /[\w$]*\$\w+\$[\w$]*/g;
const EXPORTED_NAME =
  /^\s*export (?:async |abstract |const )?(?:const|let|var|function\*?|class|enum) ([\w$]+)/gm;

const REMEDY =
  'Write them with `idents tsc --emitDeclarationOnly`, and bundle those, as "Libraries" in ' +
  `${PACKAGE}/docs/builds.md shows.`;

export interface PublishedFile {
  readonly name: string;
  readonly text: string;
}

interface TypesFault {
  readonly message: string;
  /** A missing name may be meant, as with `stripInternal`. */
  readonly isError: boolean;
}

/** Compares the declarations that a build publishes with the sources that it has expanded. */
export class PublishedTypes {
  private readonly sources = new Map<string, { text: string; output: Output }>();

  add({ path, text }: ModuleFile, output: Output): void {
    this.sources.set(path, { text, output });
  }

  /** `exported` holds the names that the build's JavaScript exports. */
  fault(files: readonly PublishedFile[], exported: ReadonlySet<string>): TypesFault | undefined {
    if (files.length === 0) return undefined;
    const fileByWord = new Map(
      files.flatMap(({ name, text }) => text.split(/[^\w$]+/).map((word) => [word, name])),
    );
    const cause = `The declarations were made from the source before its macros were expanded. ${REMEDY}`;
    for (const [path, { text, output }] of this.sources) {
      const kept = new Set(output.code.match(PASTED_NAME));
      const name = text.match(PASTED_NAME)?.find((each) => !kept.has(each) && fileByWord.has(each));
      if (name)
        return {
          message: `${fileByWord.get(name)} has the placeholder \`${name}\` of ${path}. ${cause}`,
          isError: true,
        };
    }
    for (const [path, { output }] of this.sources) {
      const generated = output.edits.flatMap(({ printed }) => [...printed.text.matchAll(EXPORTED_NAME)]);
      const name = generated.find(([, each = '']) => exported.has(each) && !fileByWord.has(each))?.[1];
      if (name)
        return {
          message: `No declaration file has \`${name}\`, which ${path} exports. ${cause}`,
          isError: false,
        };
    }
    return undefined;
  }
}
