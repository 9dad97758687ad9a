// What a template can give as its value.
import type * as t from '@babel/types';
import { isFunction, unwrap, walk } from '../../syntax/tree.js';
import type { Template } from '../template/template.js';
import type { Call, CallFacts } from './facts.js';

/** The expressions that a template can give as its value, whatever its conditions decide. */
export function resultsOf({ node: { body } }: Template): t.Node[] {
  if (body.type !== 'BlockStatement') return outcomesOf(body);
  const results: t.Node[] = [];
  walk(body, (node) => {
    if (node.type === 'ReturnStatement' && node.argument) results.push(...outcomesOf(node.argument));
    return !isFunction(node);
  });
  return results;
}

/** The operands that can be the value of `a ? b : c` or `a && b`, or else the expression itself. */
export function outcomesOf(expression: t.Node): t.Node[] {
  const node = unwrap(expression);
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(outcomesOf);
  return node.type === 'LogicalExpression' ? outcomesOf(node.right) : [node];
}

/** The templates of the macro calls that can be the whole result of a template. */
export function resultTemplates({ calls }: CallFacts, template: Template): Template[] {
  return resultsOf(template).flatMap((result) => {
    const call = calls.get(result);
    return (call?.macro.kind === 'template' && call.template) || [];
  });
}

/** The call's template and those directly nested in it. */
export function nestedTemplates(facts: CallFacts, call: Call): Template[] {
  const chain: Template[] = [];
  for (let next = call.template; next && !chain.includes(next); [next] = resultTemplates(facts, next))
    chain.push(next);
  return chain;
}
