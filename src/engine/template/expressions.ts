// The expressions that an item can simplify, in whole or in part.
import type * as t from '@babel/types';
import { moveComments } from '../../syntax/comments.js';
import { nameOfMember, setsPrototype } from '../../syntax/members.js';
import { callOf, isWritten } from '../../syntax/mutation.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import * as n from '../../syntax/nodes.js';
import { fields, find, isAccess, unwrap, type Access } from '../../syntax/tree.js';
import { Variable } from '../evaluate/frame.js';
import { isNothing, prepareChoice } from './branches.js';
import type { Build, TemplateContext } from './context.js';
import { guardMutation } from './copies.js';
import { folding, writePath } from './folding.js';
import { prepareAccess } from './keys.js';
import { toTag } from './names.js';
import { boundValue } from './pasting.js';

export function prepareExpression(context: TemplateContext, node: t.Node): Build {
  const { preparer } = context;

  switch (node.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression': {
      const plain = prepareAccess(context, node);
      const build = preparePastedPath(context, node, plain) ?? plain;
      return guardMutation(context, node, folding(context, node, build));
    }
    case 'ConditionalExpression':
    case 'LogicalExpression':
      return prepareConditional(context, node);
    case 'TemplateLiteral':
      if (context.analysis.parent(node)?.type === 'TaggedTemplateExpression') return preparer.copy(node);
      return folding(context, node, prepareTemplateLiteral(context, node));
    case 'UnaryExpression':
    case 'BinaryExpression':
    case 'CallExpression':
    case 'OptionalCallExpression':
      return folding(context, node, flattening(node, preparer.copy(node)));
    case 'ArrayExpression':
    case 'ObjectExpression':
    case 'NewExpression':
    case 'JSXOpeningElement':
      return flattening(node, preparer.copy(node));
    case 'JSXMemberExpression':
      return prepareTagPath(context, node) ?? preparer.copy(node);
    default:
      return preparer.copy(node);
  }
}

function prepareConditional(
  context: TemplateContext,
  node: t.ConditionalExpression | t.LogicalExpression,
): Build {
  const { analysis, preparer } = context;
  const choose = prepareChoice(context, node);
  const copy = preparer.copy(node);
  const parent = analysis.parent(analysis.wrapped(node));
  const isCallee = callOf(analysis, node) || parent?.type === 'TaggedTemplateExpression';
  const isOperand = parent?.type === 'UnaryExpression' && parent.operator === 'delete';
  return (frame) => {
    const branch = choose(frame);
    if (!branch) return copy(frame);
    const built = preparer.one(branch)(frame);
    // `(test ? a.b : c)()` calls `b` without `a` as its `this`.
    if (!(isCallee || isOperand) || !isAccess(unwrap(built))) return built;
    return n.make(node, { type: 'SequenceExpression', expressions: [n.number(node, 0), built] });
  };
}

/** Whether the output has the variable's value in the place of its name. */
function isReplaced({ held }: Variable): boolean {
  return !held || Boolean(held.initial()?.standsForIt);
}

/** Once the item has decided `...(flag ? [1] : [])` or `...(flag && { a })`, its parts take its place. */
function flattening(node: t.Node, build: Build): Build {
  const key = ['elements', 'properties', 'arguments', 'attributes'].find((each) => each in node);
  const isChoice = (item: t.Node | null): item is t.SpreadElement | t.JSXSpreadAttribute => {
    const { type } =
      item?.type === 'SpreadElement' || item?.type === 'JSXSpreadAttribute' ? unwrap(item.argument) : {};
    return type === 'ConditionalExpression' || type === 'LogicalExpression';
  };
  const choices = new Set(
    (key ? (fields(node)[key] as (t.Node | null)[]) : []).filter(isChoice).map(({ loc }) => loc),
  );
  if (!key || choices.size === 0) return build;
  return (frame) => {
    const built = build(frame);
    const items = fields(built)[key] as (t.Node | null)[];
    const names = new Set(items.map((item) => item && nameOfMember(item)));
    const partsOf = (spread: t.SpreadElement | t.JSXSpreadAttribute): (t.Node | null)[] | undefined => {
      const value = unwrap(spread.argument);
      if (key === 'elements' || key === 'arguments')
        return value.type === 'ArrayExpression' && !value.elements.includes(null)
          ? value.elements
          : undefined;
      if (isNothing(value)) return [];
      if (value.type !== 'ObjectExpression' || (key === 'attributes' && value.properties.length > 0))
        return undefined;
      // A spread reads a getter, and may give a key again. A method's `super` is that of its own object.
      const isPlain = (part: t.Node): boolean =>
        (part.type === 'ObjectMethod'
          ? part.kind === 'method' && !find(part, ({ type }) => type === 'Super')
          : !setsPrototype(part)) &&
        (nameOfMember(part) === undefined || !names.has(nameOfMember(part)));
      if (!value.properties.every(isPlain)) return undefined;
      for (const part of value.properties) names.add(nameOfMember(part));
      return value.properties;
    };
    fields(built)[key] = items.flatMap((item) => {
      const isSpread = item?.type === 'SpreadElement' || item?.type === 'JSXSpreadAttribute';
      const parts = isSpread && choices.has(item.loc) ? partsOf(item) : undefined;
      if (item && parts?.[0]) moveComments(item, parts[0]);
      return parts ?? [item];
    });
    return built;
  };
}

/** `item.$key$` picks from the item, as `item[key]` does. */
function preparePastedPath(context: TemplateContext, node: Access, plain: Build): Build | undefined {
  const { analysis, preparer, templates } = context;
  const keys: t.Identifier[] = [];
  let root: t.Node = node;
  for (
    ;
    root.type === 'MemberExpression' && !root.computed && root.property.type === 'Identifier';
    root = root.object
  ) {
    keys.unshift(root.property);
  }
  const binding = analysis.binding(root);
  const isPasted = keys.some(({ name }) => mayHavePlaceholder(name));
  if (
    !binding ||
    !isPasted ||
    !templates.isBound(binding) ||
    isWritten(analysis, node) ||
    callOf(analysis, node)
  )
    return;
  const builds = keys.map((key) => preparer.one(key));
  return (frame) => {
    if (!isReplaced(frame.variable(binding))) return plain(frame);
    const value = boundValue(context, binding, root, frame);
    return writePath(
      context,
      value,
      builds.map((build) => build(frame)),
      node,
      frame,
    );
  };
}

/** `<item.View />` */
function prepareTagPath(context: TemplateContext, node: t.JSXMemberExpression): Build | undefined {
  const keys: t.JSXIdentifier[] = [];
  let root: t.JSXMemberExpression | t.JSXIdentifier = node;
  for (; root.type === 'JSXMemberExpression'; root = root.object) keys.unshift(root.property);
  const binding = context.analysis.binding(root);
  if (!binding || !context.templates.isBound(binding)) return undefined;
  const builds = keys.map((key) => context.preparer.one(key));
  return (frame) => {
    if (!isReplaced(frame.variable(binding))) return context.preparer.copy(node)(frame);
    const names = builds.map((build) => n.identifier(node, (build(frame) as t.JSXIdentifier).name));
    const written = writePath(context, boundValue(context, binding, root, frame), names, node, frame);
    return toTag(context, written, node, frame);
  };
}

/** Joins the parts that folded to the text around them: `${'a'}-${b}` becomes `a-${b}`. */
function prepareTemplateLiteral(context: TemplateContext, node: t.TemplateLiteral): Build {
  const copy = context.preparer.copy(node);
  return (frame) => {
    const built = copy(frame);
    for (let index = built.expressions.length - 1; index >= 0; index--) {
      const part = built.expressions[index];
      const isText = part?.type === 'StringLiteral' || part?.type === 'NumericLiteral';
      if (!isText || part.type === node.expressions[index]?.type) continue;
      const [before, after] = built.quasis.slice(index) as [t.TemplateElement, t.TemplateElement];
      // Escaping the joined text anew keeps a `$` or a `\0` from meeting what follows it.
      const cooked = `${before.value.cooked}${part.value}${after.value.cooked}`;
      const raw = n.templateRaw(cooked);
      built.expressions.splice(index, 1);
      built.quasis.splice(index, 2, { ...before, tail: after.tail, value: { raw, cooked } });
    }
    return built;
  };
}
