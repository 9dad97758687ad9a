import { MacroError } from '../support/errors.js';
import { displayPath, UserError } from '../support/files.js';

export const EXIT = { success: 0, failure: 1, usage: 2 };

/** A mistake in the command line. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** Prints an error, and gives the exit code for it.   */
export function reportError(error: Error): number {
  console.error(describe(error));
  return error instanceof UsageError ? EXIT.usage : EXIT.failure;
}

function describe(error: Error): string {
  if (error instanceof UsageError) return `idents: ${error.message}\nRun \`idents --help\` for the usage.`;
  if (error instanceof UserError) return error.message;
  if (!(error instanceof MacroError)) return error.stack ?? String(error);
  const { file = '', line, column, reason, frame } = error;
  return `${displayPath(file)}:${line}:${column}: ${reason}\n\n${frame}\n`;
}
