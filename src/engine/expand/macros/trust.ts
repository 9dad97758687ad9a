// What a package reads during the build may reach the output, so the user is told if that is not the package's own.
import path from 'node:path';
import { displayPath, isWithin, realPathOf } from '../../../support/files.js';
import { untrustedPackageOf } from '../../../support/options.js';
import type { MacroContext } from '../macro.js';

/** `reader` is the file whose code does `what`. */
export function warnUnlessTrusted(reader: string | undefined, what: string, context: MacroContext): void {
  const name = reader && untrustedPackageOf(reader, context.limits)?.name;
  if (!name) return;
  context.warnUser(
    `The package '${name}' ${what}, which may then be in the output. To allow that, set the option \`trust: ['${name}']\`.`,
  );
}

/** `start` is the file whose path or glob has led to `file`. */
export function warnIfOutside(start: string, file: string, context: MacroContext): void {
  const folder = untrustedPackageOf(start, context.limits)?.folder;
  if (folder && !isWithin(realPathOf(file), realPathOf(path.resolve(folder))))
    warnUnlessTrusted(start, `reads ${displayPath(file)}, a file outside it`, context);
}
