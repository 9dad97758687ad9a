import path from 'node:path';
import type * as t from '@babel/types';
import { messageOf } from '../../../support/errors.js';
import { destinationsOf } from '../../../inputs/resolve.js';
import { readText, unicodeSpellings } from '../../../inputs/text-file.js';
import type { HelperMacro, MacroContext } from '../macro.js';
import { warnIfOutside } from './trust.js';

export const read: HelperMacro = {
  kind: 'helper',
  usage: "read('./names.txt')",
  arguments: [1, 1],
  givesText: true,
  evaluate([file], context) {
    if (typeof file !== 'string' || file === '') throw context.mismatch(context.node(0), file, 'a path');
    if (file.includes('\\')) {
      throw context.error(
        context.node(0),
        `The path '${file}' would work only on Windows. Write \`/\` in place of each \`\\\`.`,
      );
    }
    const caller = startOf(file, context.node(0), context);
    const elsewhere = destinationsOf(file, caller, context.inputs).flatMap(({ paths }) => paths);
    const found = [...unicodeSpellings(path.dirname(caller), file), ...elsewhere].find((candidate) =>
      context.inputs.observe('realPath', candidate),
    );
    if (found) warnIfOutside(caller, found, context);
    return textOf(file, found, context);
  },
};

/** The file from which a path or a glob starts. `node` gave it. */
export function startOf(written: string, node: t.Node, context: MacroContext): string {
  const origin = context.originOf(written, node);
  if (origin.path) return path.resolve(origin.path);
  throw context.error(
    context.call.node,
    `${context.call.name}() cannot find a path from a file with no name. Give Babel a \`filename\`.`,
  );
}

/** The text of the file at `found`. `file` is what errors call it. */
export function textOf(file: string, found: string | undefined, context: MacroContext, remedy = ''): string {
  // Watchers need both ends of a link.
  const real = found && context.inputs.observe('realPath', found);
  if (!real) {
    throw context.error(
      context.node(0),
      `There is no file '${file}'. Give its path from the folder of this file, an alias or a package. For a folder, use \`files\`.`,
    );
  }
  try {
    return readText(real, context.inputs);
  } catch (thrown) {
    throw context.error(context.node(0), `The file '${file}' ${messageOf(thrown)}${remedy}`);
  }
}
