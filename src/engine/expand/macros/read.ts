import path from 'node:path';
import { messageOf } from '../../../support/errors.js';
import { readText, unicodeSpellings } from '../../../inputs/text-file.js';
import type { HelperMacro, MacroContext } from '../macro.js';

export const read: HelperMacro = {
  kind: 'helper',
  usage: "read('./names.txt')",
  arguments: [1, 1],
  evaluate([file], context) {
    if (typeof file !== 'string' || file === '') throw context.mismatch(context.node(0), file, 'a path');
    if (file.includes('\\')) {
      throw context.error(
        context.node(0),
        `The path '${file}' would work only on Windows. Write \`/\` in place of each \`\\\`.`,
      );
    }
    return textOf(file, context);
  },
};

/** The file that holds the call, from which paths start. */
export function callerOf(context: MacroContext): string {
  if (context.file.path) return path.resolve(context.file.path);
  throw context.error(
    context.call.node,
    `${context.call.name}() cannot find a path from a file with no name. Give Babel a \`filename\`.`,
  );
}

export function textOf(file: string, context: MacroContext): string {
  for (const spelling of unicodeSpellings(path.dirname(callerOf(context)), file)) {
    // Watchers need both ends of a link.
    const real = context.inputs.observe('realPath', spelling);
    if (!real) continue;
    try {
      return readText(real, context.inputs);
    } catch (thrown) {
      throw context.error(context.node(0), `The file '${file}' ${messageOf(thrown)}`);
    }
  }
  throw context.error(
    context.node(0),
    `There is no file '${file}'. Give its path from the folder of this file. For a folder, use \`files\`.`,
  );
}
