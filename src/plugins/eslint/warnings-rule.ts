// A rule has one severity, so the warnings need a rule of their own.
import type { Rule } from 'eslint';
import { MacroError, type MacroWarning } from '../../support/errors.js';
import { expandedFor, rangeOf } from './expansion.js';

export const warningsRule: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Report macros that build, but may not do what was meant' },
    fixable: 'code',
    schema: [],
    messages: { doubtful: '{{reason}}' },
  },
  create: (context) => ({
    // By then `idents/expand` has expanded the file, with its limits.
    'Program:exit'() {
      for (const warning of warningsOf(context)) {
        const { fix, reason } = warning;
        context.report({
          loc: rangeOf(warning),
          messageId: 'doubtful',
          data: { reason: reason.replaceAll('\n', ' ') },
          fix: fix && ((fixer) => fixer.replaceTextRange([fix.start, fix.end], fix.text)),
        });
      }
    },
  }),
};

function warningsOf(context: Rule.RuleContext): readonly MacroWarning[] {
  try {
    return expandedFor(context)?.warnings ?? [];
  } catch (thrown) {
    // The other rule reports it.
    if (thrown instanceof MacroError) return [];
    throw thrown;
  }
}
