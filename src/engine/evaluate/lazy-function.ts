import type * as t from '@babel/types';
import type { Evaluation } from './evaluation.js';
import type { Variable } from './frame.js';
import { notNeeded, Refusal } from './refusal.js';

type AnyFunction = (...args: unknown[]) => unknown;

/**
 * The value of a named function. Most functions in a list are only passed on, so it is compiled when it is first
 * called. `checkUnchanged` throws if the program may give it other properties than it was born with.
 */
export function lazyFunction(
  evaluator: Evaluation,
  variable: Variable,
  node: t.Function,
  name: string,
  checkUnchanged: (real: object) => void,
): unknown {
  const { frame } = variable;
  let real: AnyFunction | undefined;
  let isLoading = false;
  const load = (): AnyFunction => {
    if (evaluator.epoch.request.demand === 'certain' && !evaluator.epoch.isOver) throw notNeeded();
    if (isLoading)
      throw new Refusal(`\`${name}\` is called by a macro in its own body. Use a plain loop there.`);
    evaluator.trace(node, frame);
    isLoading = true;
    try {
      return (real ??= evaluator.evaluate(node, frame, 'value') as AnyFunction);
    } finally {
      isLoading = false;
    }
  };
  const refuse = (): never => {
    throw new Refusal(`the build cannot tell this of the function \`${name}\`. Write the value down.`);
  };
  const get = (key: string | symbol): unknown => {
    if (key === 'call' || key === 'apply' || key === 'bind') return Reflect.get(load(), key);
    // A template's plain function gets a suffix, and an async one is compiled as a plain one.
    if (key === 'name' ? frame.invocation && !variable.renamed : node.async) refuse();
    checkUnchanged(key === 'name' ? () => {} : load());
    if (key !== 'name') return Reflect.get(load(), key);
    return (node.type === 'FunctionExpression' && node.id?.name) || (variable.renamed ?? name);
  };
  // Unlike a plain function, a bound one has no `prototype` that the proxy would have to show.
  const self: object = new Proxy(function () {}.bind(null), {
    apply: (_target, receiver, args) => Reflect.apply(load(), receiver, args),
    construct: (_target, args, derived) => (
      get('prototype'),
      Reflect.construct(load(), args, derived === self ? load() : derived) as object
    ),
    get: (_target, key) => get(key),
    has: refuse,
    ownKeys: refuse,
    getOwnPropertyDescriptor: refuse,
    set: refuse,
  });
  return self;
}
