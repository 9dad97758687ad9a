// Data that many files take from one input: a JSON file, a literal in a module, or the export of a build module. It is
// made, frozen and indexed once, so that what a file pays for it does not grow with its size.
import { types } from 'node:util';
import type * as t from '@babel/types';
import { Shape } from '../../effects/flow/shape.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { staticKey, unwrap } from '../../syntax/tree.js';

/** Where a part of shared data is. */
export interface SharedPart {
  readonly holder: object | undefined;
  readonly key: string;
  /** Set for what a build module gave, which the running program cannot reach by any name. */
  readonly isNameless: boolean;
  shape?: Shape;
}

const parts = new WeakMap<object, SharedPart>();

export function markShared<T>(root: T, isNameless: boolean): T {
  const visit = (value: unknown, holder: object | undefined, key: string): void => {
    if (typeof value !== 'object' || value === null || parts.has(value)) return;
    parts.set(value, { holder, key, isNameless });
    // Matching writes `lastIndex`.
    if (!types.isRegExp(value)) Object.freeze(value);
    const inside = types.isMap(value) || types.isSet(value) ? [...value.entries()].flat() : value;
    for (const [name, part] of Object.entries(inside)) visit(part, value, name);
  };
  visit(root, undefined, '');
  return root;
}

export function sharedPartOf(value: unknown): SharedPart | undefined {
  return parts.get(value as object);
}

export function isShared(value: unknown): boolean {
  return parts.has(value as object);
}

export function shapeOf(object: object): Shape {
  const part = parts.get(object);
  return part ? (part.shape ??= Shape.of(object)) : Shape.of(object);
}

/** The JSON for an array or an object that is made of nothing but plain literals. Parsing it beats compiling it. */
export function jsonOf(literal: t.Node): string | undefined {
  const node = unwrap(literal);
  const all = (texts: (string | undefined)[]): string | undefined =>
    texts.includes(undefined) ? undefined : texts.join();
  if (node.type === 'ArrayExpression') {
    const items = all(node.elements.map((item) => (item ? jsonOfPart(item) : undefined)));
    return items === undefined ? undefined : `[${items}]`;
  }
  const members = node.type === 'ObjectExpression' ? all(node.properties.map(jsonOfMember)) : undefined;
  return members === undefined ? undefined : `{${members}}`;
}

function jsonOfMember(member: t.Node): string | undefined {
  if (member.type !== 'ObjectProperty') return undefined;
  const key = staticKey(member.key, member.computed);
  const value =
    key === undefined || key === '__proto__' || mayHavePlaceholder(key)
      ? undefined
      : jsonOfPart(member.value);
  return value && `${JSON.stringify(key)}:${value}`;
}

function jsonOfPart(part: t.Node): string | undefined {
  const node = unwrap(part);
  switch (node.type) {
    case 'StringLiteral':
    case 'BooleanLiteral':
      return JSON.stringify(node.value);
    case 'NumericLiteral':
      return Number.isFinite(node.value) ? String(node.value) : undefined;
    case 'NullLiteral':
      return 'null';
    case 'UnaryExpression': {
      const number =
        node.operator === '-' && node.argument.type === 'NumericLiteral' && jsonOfPart(node.argument);
      return number ? `-${number}` : undefined;
    }
    default:
      return jsonOf(node);
  }
}
