import type { MacroWarning } from '../../support/errors.js';
import { PACKAGE } from '../../support/package.js';

/** One process may expand a file many times, as Jest does for each of its projects. */
const printed = new Set<string>();

/** For a host that has no warnings of its own. */
export function printWarnings(warnings: readonly MacroWarning[]): void {
  for (const { message } of warnings) {
    if (printed.has(message)) continue;
    printed.add(message);
    process.stderr.write(`Warning from ${PACKAGE}: ${message}\n\n`);
  }
}
