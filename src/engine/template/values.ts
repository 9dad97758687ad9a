// Writing a build-time value out as an expression or a type.
import { types } from 'node:util';
import { generate } from '@babel/generator';
import type * as t from '@babel/types';
import { findThis, isThisLike } from '../../effects/code.js';
import { isOneOf } from '../../syntax/node-types.js';
import { hasIdentity, isBuiltInData, isContainer, locks } from '../evaluate/data.js';
import { Frame, layoutOf, type Code, type SourceCode } from '../evaluate/frame.js';
import { withoutTypes } from '../evaluate/typescript.js';
import { isAnnotation } from '../../syntax/comments.js';
import { callOf, isWritten } from '../../syntax/mutation.js';
import * as n from '../../syntax/nodes.js';
import {
  bindsThis,
  childKeys,
  fields,
  isAccess,
  isCall,
  isFunction,
  isWrapper,
  staticKey,
  unwrap,
  walk,
} from '../../syntax/tree.js';
import type { TemplateContext, WrittenLiteral } from './context.js';
import { warnOfCopy } from './copies.js';
import { withOwnName } from './function-names.js';

/**
 * Data becomes a fresh literal at the position of `at`. Anything else becomes the code that it came from.
 * `isText` is for a comment or a type, where an object has no identity.
 */
export function writeValue(
  context: TemplateContext,
  value: unknown,
  at: t.Node,
  frame: Frame,
  isText = false,
): t.Expression {
  return hasIdentity(value)
    ? new Writer(context, at, frame, isText).write(value)
    : writePrimitive(context, value, at);
}

function writePrimitive(context: TemplateContext, value: unknown, at: t.Node): t.Expression {
  switch (typeof value) {
    case 'string':
      return n.string(at, value, context.quote);
    case 'number':
      if (value < 0 || Object.is(value, -0)) return n.unary('-', writePrimitive(context, -value, at));
      return Number.isFinite(value) ? n.number(at, value) : n.identifier(at, String(value));
    case 'bigint':
      if (value < 0n) return n.unary('-', writePrimitive(context, -value, at));
      return n.make(at, { type: 'BigIntLiteral', value: context.dialect.isBabel8 ? value : String(value) });
    case 'boolean':
      return n.make(at, { type: 'BooleanLiteral', value });
    default:
      return value === null ? n.make(at, { type: 'NullLiteral' }) : n.identifier(at, 'undefined');
  }
}

class Writer {
  private readonly open = new Set<unknown>();
  ignoresNames = false;
  private size = 0;
  private outer: WrittenLiteral | undefined;

  constructor(
    private readonly context: TemplateContext,
    private readonly at: t.Node,
    private readonly frame: Frame,
    private readonly isText: boolean,
  ) {}

  write(seen: unknown): t.Expression {
    const { context, at, frame } = this;
    const { codes, limits } = context.evaluator;
    const value = codes.behind(seen);
    // Shared parts can make a small value a huge literal.
    if (++this.size > limits.maxExpansions * 4 + 1_000) {
      throw frame.error(
        at,
        'This value is too large to write out. Use a part of it, or raise `maxExpansions`.',
      );
    }
    if (!hasIdentity(value)) return writePrimitive(context, value, at);
    const code = this.ignoresNames ? undefined : codes.of(value, frame);
    const isCopy = !code || (code.kind === 'source' && !code.variable && code.isStable && !code.temporary);
    if (!isCopy) return this.writeCode(code);
    const { outer } = this;
    const isObserved = this.isObserved(typeof value === 'function');
    const entry =
      isObserved && codes.pathsOf(value, frame).length > 0
        ? { node: at, value, at, frame, outer }
        : undefined;
    if (entry) context.literals.push((this.outer = entry));
    const node = code ? this.writeCode(code) : this.writeData(value, isObserved);
    if (entry) entry.node = node;
    else if (!this.isText && this.open.size === 0) warnOfCopy(context, at, typeof value === 'function');
    this.outer = outer;
    return node;
  }

  private writeData(value: unknown, isObserved: boolean): t.Expression {
    const { context, at, frame } = this;
    if (isBuiltInData(value)) return this.writeBuiltIn(value);
    if (!isContainer(value)) {
      throw frame.error(
        at,
        'This value is not data, and there is no code for it in this file. ' +
          'Put it in a constant or an import of its own, and name that in the list.',
      );
    }
    if (this.open.has(value)) {
      throw frame.error(
        at,
        'This value is cyclic: it contains itself, so no literal can express it. Use only a part of it.',
      );
    }
    this.open.add(value);
    const literal = Array.isArray(value) ? this.writeArray(value) : this.writeObject(value);
    this.open.delete(value);
    const lock = isObserved && locks.get(value);
    if (!lock) return literal;
    const object = n.identifier(at, 'Object');
    context.marks.set(object, { frame });
    return n.pure(n.call(at, n.access(at, object, n.identifier(at, lock)), [literal]));
  }

  /** Whether the code around `at` can tell the object from an equal one. Any part of a literal may be handed on. */
  private isObserved(isFunction: boolean): boolean {
    if (this.isText || this.open.size > 0) return !this.isText;
    const { analysis } = this.context;
    const node = analysis.wrapped(this.at);
    const parent = analysis.parent(node);
    if (isAccess(parent)) return isFunction || isWritten(analysis, parent);
    if (isCall(parent)) return parent.callee !== node;
    if (parent?.type === 'VariableDeclarator') return parent.id.type === 'Identifier';
    if (parent?.type === 'TemplateLiteral')
      return analysis.parent(parent)?.type === 'TaggedTemplateExpression';
    return !isOneOf(
      parent?.type,
      'ForInStatement',
      'IfStatement',
      'UnaryExpression',
      'ForOfStatement',
      'SpreadElement',
      'JSXSpreadAttribute',
    );
  }

  private writeBuiltIn(value: Date | RegExp | Map<unknown, unknown> | Set<unknown>): t.Expression {
    const { at, context, frame } = this;
    if (types.isRegExp(value))
      return n.make(at, { type: 'RegExpLiteral', pattern: value.source, flags: value.flags });
    const callee = n.identifier(at, types.isDate(value) ? 'Date' : types.isMap(value) ? 'Map' : 'Set');
    context.marks.set(callee, { frame });
    this.open.add(value);
    const argument = types.isDate(value) ? this.write(value.toJSON() ?? NaN) : this.writeArray([...value]);
    this.open.delete(value);
    return n.pure(n.make(at, { type: 'NewExpression', callee, arguments: [argument] }));
  }

  private writeArray(items: unknown[]): t.Expression {
    return n.array(
      this.at,
      Array.from(items, (item, index) => (index in items ? this.write(item) : null)),
    );
  }

  private writeObject(object: Record<string, unknown>): t.Expression {
    const { at, context } = this;
    const properties = Object.keys(object).map((key) =>
      n.property(at, key, this.write(object[key]), context.quote),
    );
    if (Object.getPrototypeOf(object) === null) {
      properties.unshift({
        ...n.property(at, 'key', this.write(null), context.quote),
        key: n.identifier(at, '__proto__'),
      });
    }
    return n.make(at, { type: 'ObjectExpression', properties });
  }

  writeCode(code: Code): t.Expression {
    const { context, at, frame } = this;
    if (code.kind === 'member') {
      if (code.key === 'name' && code.object.kind === 'source') code.object.isNameRead = true;
      const isIndex = /^(0|[1-9]\d{0,8})$/.test(code.key);
      const key = isIndex ? n.number(at, Number(code.key)) : n.key(at, code.key, context.quote);
      return n.access(at, this.writeCode(code.object), key);
    }
    if (code.kind === 'items') return n.array(at, [n.spread(this.writeCode(code.object))]);
    if (code.kind === 'fallback') {
      const [left, alternate] = [this.writeCode(code.value), this.writeCode(code.value)];
      const test = n.make(at, {
        type: 'BinaryExpression',
        operator: '===',
        left,
        right: this.write(undefined),
      });
      return n.make(at, {
        type: 'ConditionalExpression',
        test,
        consequent: this.write(code.fallback),
        alternate,
      });
    }
    code.receiver = frame;
    const around = context.analysis.parent(context.analysis.wrapped(at));
    if (isAccess(around) && staticKey(around.property, around.computed) === 'name') code.isNameRead = true;
    if (!code.temporary || (code.mayRepeat && isFunction(unwrap(code.node)) && !this.isObserved(true))) {
      const copy = writeSource(context, code, frame);
      const isWhole = this.size <= 1;
      if (isWhole && isWritten(context.analysis, at)) code.isAssigned = true;
      // A method has to be called on its object.
      const isMethod = isWhole && isAccess(unwrap(copy)) && callOf(context.analysis, at);
      if (isMethod) code.runsGetter = false;
      else if (code.readsState) context.passedReads.set(copy, code);
      return copy;
    }
    const reference = n.identifier(at, 'value');
    context.marks.set(reference, { frame, variable: code.temporary });
    code.temporary.held?.uses.push({ node: reference, at, frame });
    return reference;
  }
}

/** Writes data as a literal, even if it has a name. */
export function writeLiteral(
  context: TemplateContext,
  value: unknown,
  at: t.Node,
  frame: Frame,
): t.Expression {
  const writer = new Writer(context, at, frame, true);
  writer.ignoresNames = true;
  return writer.write(value);
}

/** Writes a path such as `TABS[1]`. */
export function writeCode(context: TemplateContext, code: Code, at: t.Node, frame: Frame): t.Expression {
  return new Writer(context, at, frame, false).writeCode(code);
}

/** A copy of passed code, whose names keep the meaning that they had where it was written. */
export function writeSource(context: TemplateContext, code: SourceCode, receiver: Frame): t.Expression {
  if (code.part) return writeCode(context, code.part, code.node, receiver);
  const captured = [...(code.captured?.keys() ?? [])];
  const frame = new Frame(code.frame.unit, layoutOf(captured, new Set(captured)), code.frame);
  frame.passed = { node: code.node, receiver };
  for (const [binding, value] of code.captured ?? []) frame.variable(binding).value = value;

  let node =
    frame.unit === context ? context.preparer.one(code.node)(frame) : copyFragment(context, code.node, frame);
  if (node.type === 'ObjectMethod') {
    const { params, body, async, generator, returnType, typeParameters } = node;
    node = n.make(node, {
      type: 'FunctionExpression',
      id: null,
      params,
      body,
      async,
      generator,
      returnType,
      typeParameters,
    });
  }
  // The comments around it were about the list, but for a cast, which is the last before its parentheses.
  const cast = node.type === 'ParenthesizedExpression' ? node.leadingComments?.at(-1) : undefined;
  node.leadingComments = node.leadingComments?.filter((each) => each === cast || isAnnotation(each));
  node.trailingComments = null;
  if (!code.isStable && findThis(node)) {
    walk(node, (each) => (isThisLike(each) ? context.passedThis.set(each, code) : !bindsThis(each)));
  }
  return (code.isNameRead ? withOwnName(context, code, node) : node) as t.Expression;
}

/** Copies code whose macros are already expanded, together with its marks. */
function copyFragment(context: TemplateContext, node: t.Node, frame: Frame): t.Node {
  const binding = frame.unit.analysis.binding(node);
  if (binding && frame.layout.bound.has(binding)) {
    return writeValue(context, frame.variable(binding).value, node, frame.passed?.receiver ?? frame);
  }
  const copy = { ...node };
  for (const key of childKeys(node)) {
    const child = fields(node)[key];
    if (Array.isArray(child))
      fields(copy)[key] = child.map((item) => item && copyFragment(context, item, frame));
    else if (child && typeof child === 'object') fields(copy)[key] = copyFragment(context, child, frame);
  }
  if (copy.type === 'ObjectProperty' && copy.value.type !== 'Identifier') copy.shorthand = false;
  copy.leadingComments &&= copy.leadingComments.map((comment) => ({ ...comment }));
  const mark = context.marks.get(node);
  if (mark) {
    const passed = new Frame(context, layoutOf([]), mark.frame);
    passed.passed = frame.passed;
    context.marks.set(copy, { ...mark, frame: passed });
  }
  return copy;
}

/** A value as a reader of a comment would want to see it. */
export function printValue(context: TemplateContext, value: unknown, at: t.Node, frame: Frame): string {
  const code = context.evaluator.codes.of(value, frame);
  return printCode(
    code?.kind === 'source' ? writeSource(context, code, frame) : writeValue(context, value, at, frame, true),
  );
}

export function printCode(root: t.Node): string {
  const strip = (node: t.Node): t.Node => {
    if (node.type === 'BigIntLiteral') return { ...node, value: String(node.value) };
    return isWrapper(node) ? strip(node.expression) : withoutTypes(node, strip);
  };
  return generate(strip(root), { concise: true }).code;
}

/** The literal type of what `writeValue` wrote. There is none for most code. */
export function typeOfWritten(node: t.Node): t.TSType | undefined {
  const all = <T>(items: (T | undefined)[]): T[] | undefined =>
    items.includes(undefined) ? undefined : (items as T[]);
  switch (node.type) {
    case 'NullLiteral':
      return n.make(node, { type: 'TSNullKeyword' });
    case 'UnaryExpression':
      if (node.operator !== '-') return undefined;
      if (node.argument.type === 'Identifier') return n.make(node, { type: 'TSNumberKeyword' });
      return n.make(node, { type: 'TSLiteralType', literal: node });
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BigIntLiteral':
    case 'BooleanLiteral':
      return n.make(node, { type: 'TSLiteralType', literal: node });
    case 'ArrayExpression': {
      const elementTypes = all(
        node.elements.map((item) => typeOfWritten(item ?? n.identifier(node, 'undefined'))),
      );
      return elementTypes && n.make(node, { type: 'TSTupleType', elementTypes });
    }
    case 'ObjectExpression': {
      const members = all(
        node.properties.map((item) => (item.type === 'ObjectProperty' ? signatureOf(item) : undefined)),
      );
      return members && n.make(node, { type: 'TSTypeLiteral', members });
    }
    default: {
      if (node.type === 'Identifier' && node.name === 'undefined')
        return n.make(node, { type: 'TSUndefinedKeyword' });
      const exprName = entityOf(node);
      return exprName && n.make(node, { type: 'TSTypeQuery', exprName });
    }
  }
}

function signatureOf({ key, value }: t.ObjectProperty): t.TSPropertySignature | undefined {
  const type = typeOfWritten(value);
  return (
    type &&
    n.make(key, { type: 'TSPropertySignature', key, computed: false, typeAnnotation: n.annotation(type) })
  );
}

function entityOf(node: t.Node): t.TSEntityName | undefined {
  if (node.type === 'Identifier') return node;
  const left = node.type === 'MemberExpression' && !node.computed && entityOf(node.object);
  return left ? n.make(node, { type: 'TSQualifiedName', left, right: node.property }) : undefined;
}
