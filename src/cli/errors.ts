import type { MacroError } from '../errors.js';
import { displayPath } from '../typescript/files.js';

export const EXIT = { success: 0, failure: 1, usage: 2 };

/** A mistake in the command line. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** Prints an error, and gives the exit code for it. The name decides: each bundle in `dist` has its own classes. */
export function reportError(error: Error): number {
  console.error(describe(error));
  return error.name === 'UsageError' ? EXIT.usage : EXIT.failure;
}

function describe(error: Error): string {
  switch (error.name) {
    case 'UsageError':
      return `idents: ${error.message}\nRun \`idents --help\` for the usage.`;
    case 'UserError':
      return error.message;
    case 'MacroError': {
      const { file = '', line, column, reason, frame } = error as MacroError;
      return `${displayPath(file)}:${line}:${column}: ${reason}\n\n${frame}\n`;
    }
    default:
      return error.stack ?? String(error);
  }
}
