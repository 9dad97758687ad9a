// The error for a mention of a repeating variable in nothing that repeats. It shows both things that may have been meant:
//
//   register($Name$);      a call for each item, or one call with all of them
import type * as t from '@babel/types';
import { MacroError, sourceText } from '../../support/errors.js';
import type { ScopeAnalysis } from '../../syntax/analysis.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { isContainerLiteral, isDeclaration, isOneOf } from '../../syntax/node-types.js';
import { fields, isAccess, isCall, statementsOf } from '../../syntax/tree.js';
import type { CallFacts, RepeatingVariable } from './facts.js';

/** What the advice is written with. */
interface StrayMention {
  readonly at: t.Node;
  readonly analysis: ScopeAnalysis;
  readonly placeholder: string;
  text(node: t.Node | undefined): string;
  /** The variable's call of `each`, with a template that has this body. */
  each(body: string): string;
}

export function strayMention(
  { analysis, file }: CallFacts,
  at: t.Node,
  { call, pattern, bindings }: RepeatingVariable,
): MacroError {
  const text = (node: t.Node | undefined): string => (node ? sourceText(file, node) : '…');
  const isPasted = mayHavePlaceholder(text(at));
  const owner = analysis.binding(at)?.declarations[0].owner;
  const isComputed = owner?.type === 'VariableDeclarator' && owner.id !== pattern && !isPasted;
  const mention: StrayMention = {
    at,
    analysis,
    placeholder: `$${isPasted ? bindings[0]?.name : text(at)}$`,
    text,
    // In a new template, a computed constant would still belong to the repeating variable.
    each: (body) =>
      `${call.name}(${text(call.args[0]).length > 120 ? 'list' : text(call.args[0])}, (${text(pattern)}) => ${isComputed ? '…' : body})`,
  };
  const subject = isComputed
    ? `is computed from \`${text(pattern)}\`, so it has a value for each item`
    : `has a value for each item of \`${text(pattern)}\``;
  const problem = `\`${text(at)}\` ${subject}, but nothing around it has that in its name, so it could mean two things.`;
  return new MacroError([problem, oneForEachItem(mention), allInOnePlace(mention)].join('\n'), file, at);
}

function oneForEachItem({ at, analysis, placeholder, text, each }: StrayMention): string {
  const { key, computed } = fields(analysis.parent(at) as t.Node);
  if (computed && key === at)
    return `For one member for each item, write \`${placeholder}\` in the place of \`[${text(at)}]\`.`;
  const statement = analysis.closest(at, (node) => statementsOf(analysis.parent(node)));
  // In a template, a declaration would be out of sight, and a `return` would end the first copy.
  return isDeclaration(statement) || isOneOf(statement?.type, 'ReturnStatement', 'ThrowStatement')
    ? `For one declaration for each item, put a placeholder such as \`${placeholder}\` in its name.`
    : `For one statement for each item, write \`${each(`{ ${text(statement)} }`)};\`.`;
}

/** The advice is for the nearest place around the mention where several things can stand. */
function allInOnePlace({ at, analysis, text, each }: StrayMention): string {
  const instead = (node: t.Node, code: string): string =>
    `For all the items in this one place, write \`${code}\` in the place of \`${text(node)}\`.`;
  const template = (node: t.Node): string =>
    each(text(node).startsWith('{') ? `(${text(node)})` : text(node));
  for (let node = at, parent; (parent = analysis.parent(node)) && !statementsOf(parent); node = parent) {
    if (isOneOf(parent.type, 'TSTypeReference', 'TSTypeQuery'))
      return `For a union of all the items, name it first: \`type All = ${text(parent)}\`.`;
    if (parent.type === 'JSXElement' || parent.type === 'JSXFragment') {
      if (node.type === 'JSXExpressionContainer') return instead(node, `{${template(node.expression)}}`);
      if (node.type === 'JSXElement') return instead(node, `{${template(node)}}`);
    }
    const takesSpread = isContainerLiteral(parent) || isCall(parent) || parent.type === 'NewExpression';
    if (!takesSpread || fields(parent).callee === node || node.type === 'SpreadElement') continue;
    if (parent.type !== 'ObjectExpression') return instead(node, `...${template(node)}`);
    if (fields(node).computed) return instead(node, `...${each(`({ ${text(node)} })`)}`);
  }
  const parent = analysis.parent(at);
  return `For an array of all the items, write \`${template(isAccess(parent) ? parent : at)}\`.`;
}
