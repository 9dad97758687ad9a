// One expansion of a file serves both rules.
import type { AST, Rule } from 'eslint';
import type { Diagnostic } from '../../support/errors.js';
import { resolveLimits } from '../../support/options.js';
import { type ExpandedText, expandText } from '../../text/index.js';

const outcomes = new WeakMap<object, { expanded?: ExpandedText | undefined; thrown?: unknown }>();

/** The first call for a file decides the limits. */
export function expandedFor(
  { filename, sourceCode }: Rule.RuleContext,
  options?: object,
): ExpandedText | undefined {
  let outcome = outcomes.get(sourceCode);
  if (!outcome) {
    const file = { path: filename, text: sourceCode.text };
    try {
      outcome = { expanded: expandText(file, { limits: resolveLimits(options) }) };
    } catch (thrown) {
      outcome = { thrown };
    }
    outcomes.set(sourceCode, outcome);
  }
  if (outcome.thrown) throw outcome.thrown;
  return outcome.expanded;
}

/** ESLint takes columns that count from 0. */
export function rangeOf({ line, column, end }: Diagnostic): AST.SourceLocation {
  return { start: { line, column: column - 1 }, end: { line: end.line, column: end.column - 1 } };
}
