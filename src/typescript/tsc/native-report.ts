// Prints what the tsc of TypeScript 7 would. Its API formats diagnostics, and nothing else.
import { displayPath } from '../../support/files.js';
import type { Messages } from './messages.js';
import type { NativeDiagnostic, Native, TscOptions, Session } from './native-api.js';
import type { CompileResult } from './native-compile.js';

const grey = (text: string): string => `\x1b[90m${text}\x1b[0m`;

function isPretty({ pretty }: TscOptions): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  return pretty ?? (!NO_COLOR && (process.stdout.isTTY || (Boolean(FORCE_COLOR) && FORCE_COLOR !== '0')));
}

/** Gives the number of errors. */
export function printOutcome(
  outcome: CompileResult,
  native: Native,
  session: Session,
  messages: Messages,
): number {
  const { options, files = [] } = outcome;
  // Those of a build are sorted by project, causes first.
  const diagnostics = outcome.isSorted
    ? outcome.diagnostics
    : native.sortAndDeduplicateDiagnostics(outcome.diagnostics);
  const errors = diagnostics.filter(({ category }) => category === native.DiagnosticCategory.Error);
  const format = (diagnostic: NativeDiagnostic): string =>
    isPretty(options)
      ? `${native.formatDiagnosticsWithColorAndContext([diagnostic], session.api)}\n`
      : native.formatDiagnostics([diagnostic], session.api);

  const pieces = options.quiet ? [] : diagnostics.map(format);
  if (options.listEmittedFiles) pieces.push(...session.written.toSorted().map((file) => `TSFILE: ${file}\n`));
  pieces.push(...files.map((file) => `${file}\n`));
  if (isPretty(options) && !options.watch && !options.quiet && errors.length > 0)
    pieces.push(summaryOf(errors));
  process.stdout.write(pieces.map((piece) => messages.translate(piece)).join(''));
  return errors.length;
}

function summaryOf(errors: readonly NativeDiagnostic[]): string {
  const files = new Map<string, { place: string; count: number }>();
  for (const { fileName, startPosition } of errors) {
    if (!fileName) continue;
    const file = files.get(fileName) ?? {
      place: displayPath(fileName) + grey(`:${(startPosition?.line ?? 0) + 1}`),
      count: 0,
    };
    files.set(fileName, { ...file, count: file.count + 1 });
  }
  const [first, second] = files.values();
  const found = `\nFound ${countOf(errors.length)}`;
  if (!first) return `${found}.\n\n`;
  if (errors.length === 1) return `${found} in ${first.place}\n\n`;
  if (!second) return `${found} in the same file, starting at: ${first.place}\n\n`;
  const rows = [...files.values()].map(({ place, count }) => `${String(count).padStart(6)}  ${place}\n`);
  return `${found} in ${files.size} files.\n\nErrors  Files\n${rows.join('')}\n`;
}

export function countOf(errors: number): string {
  return errors === 1 ? '1 error' : `${errors} errors`;
}

export function printWatchStatus(message: string, options: TscOptions, startsScreen: boolean): void {
  const time = new Date().toLocaleTimeString('en-US', {
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
  });
  const clear = startsScreen && !options.preserveWatchOutput ? '\x1b[2J\x1b[3J\x1b[H' : '';
  process.stdout.write(`${clear}${isPretty(options) ? `[${grey(time)}]` : `${time} -`} ${message}\n\n`);
}
