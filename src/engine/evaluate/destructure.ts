import type * as t from '@babel/types';
import type { Binding } from '../../syntax/analysis.js';
import { staticKey } from '../../syntax/tree.js';
import { describe, hasIdentity, isContainer } from './data.js';
import { request, type Evaluation } from './evaluation.js';
import type { Frame, SourceCode, Variable } from './frame.js';
import { Refusal } from './refusal.js';

/**
 * Binds a pattern to a value. The engine cannot do that for us, because taking apart a value that is
 * code has to give code: `{ view }` of `route` is `route.view`.
 */
export function destructure(
  evaluator: Evaluation,
  pattern: t.Node,
  value: unknown,
  frame: Frame,
  effects: SourceCode[],
  bind: (variable: Variable, value: unknown) => void,
): void {
  const { codes } = evaluator;
  const into = (target: t.Node, part: unknown): void =>
    destructure(evaluator, target, part, frame, effects, bind);
  if (pattern.type === 'Identifier') {
    const binding = frame.unit.analysis.binding(pattern) as Binding;
    return bind(frame.variable(binding), value);
  }
  const unknown = codes.refusal(value);
  const code = hasIdentity(value) ? codes.of(value, frame) : undefined;
  const partOf = (key: string): unknown => {
    const path = code && ({ kind: 'member', object: code, key } as const);
    /** A pattern reads a property at once, however late the template uses it. */
    const readNow = (refusal: Refusal): object => {
      const read = path && {
        kind: 'source' as const,
        node: pattern,
        frame,
        isStable: false,
        readsState: true,
        runsGetter: true,
        part: path,
      };
      if (read) effects.push(read);
      return codes.unknown(refusal, read);
    };
    if (unknown) return readNow(unknown);
    let part: unknown;
    try {
      part = evaluator.guard(pattern, frame, false, () => (value as Record<string, unknown>)[key]);
    } catch (thrown) {
      if (thrown instanceof Refusal && thrown.isChange) return readNow(thrown);
      throw thrown;
    }
    if (path && hasIdentity(part) && !isContainer(part) && !codes.of(part, frame)) codes.add(part, path);
    return part;
  };

  switch (pattern.type) {
    case 'AssignmentPattern': {
      if (value !== undefined && !(unknown && code)) return into(pattern.left, value);
      const fallback = evaluator.evaluate(
        pattern.right,
        frame,
        'argument',
        request(evaluator.epoch.isOver ? 'needed' : evaluator.epoch.request.demand, effects),
      );
      const either = unknown && code && codes.unknown(unknown, { kind: 'fallback', value: code, fallback });
      return into(pattern.left, either || fallback);
    }
    case 'ObjectPattern': {
      if (value === undefined || value === null) throw mismatch(pattern, value, frame);
      const taken = new Set<string>();
      for (const item of pattern.properties) {
        if (item.type === 'RestElement') {
          const keys = Object.keys(codes.known(value)).filter((key) => !taken.has(key));
          into(
            item.argument,
            evaluator.realm.globals.Object.fromEntries(keys.map((key) => [key, partOf(key)])),
          );
        } else {
          const key =
            staticKey(item.key, item.computed) ?? String(evaluator.evaluate(item.key, frame, 'value'));
          taken.add(key);
          into(item.value, partOf(key));
        }
      }
      return;
    }
    case 'ArrayPattern': {
      const isIterable =
        unknown || (value !== null && value !== undefined && Symbol.iterator in Object(value));
      if (!isIterable) throw mismatch(pattern, value, frame);
      const items = unknown ? undefined : evaluator.items(value, pattern, frame);
      pattern.elements.forEach((item, index) => {
        if (item?.type === 'RestElement') {
          if (!items) throw unknown;
          into(item.argument, evaluator.realm.array(items.slice(index)));
        } else if (item) {
          into(item, items ? items[index] : partOf(String(index)));
        }
      });
      return;
    }
  }
}

function mismatch(pattern: t.Node, value: unknown, frame: Frame): Error {
  return frame.error(
    pattern,
    `This pattern cannot take ${describe(value)} apart. Give every item this shape, or give the pattern a default.`,
  );
}
