// Identifiers in a template: parameters become values, placeholders are pasted, and the rest is marked.
import type * as t from '@babel/types';
import { toCase } from '../../case/index.js';
import { describe } from '../evaluate/data.js';
import type { Frame } from '../evaluate/frame.js';
import { getOrCreate } from '../../support/maps.js';
import { isWritten } from '../../syntax/mutation.js';
import {
  isIdentifierName,
  isIntrinsicTag,
  isJsxName,
  isReserved,
  KEYWORD_TYPES,
  mayHavePlaceholder,
} from '../../syntax/names.js';
import * as n from '../../syntax/nodes.js';
import type { NameNode } from '../../syntax/scope.js';
import { fields, isAccess, typeArgumentsOf, unwrap } from '../../syntax/tree.js';
import type { Build, TemplateContext } from './context.js';
import { writePath } from './folding.js';
import { DeclarationFrame } from './frames.js';
import { adviceForNumber, boundValue, holdsGensym, pasteName, preparePattern } from './pasting.js';
import { fixOfWord, type Pattern } from './placeholders.js';
import { typeFromText } from './type-text.js';
import { typeOfWritten, writeValue } from './values.js';

/** Any text can be a `key`, in quotes. The others must be identifiers, each by its own rule. */
type Role = 'variable' | 'key' | 'label' | 'jsx' | 'private' | 'word';

function roleOf({ analysis }: TemplateContext, node: NameNode): Role {
  const parent = analysis.parent(node) as t.Node;
  if (node.type === 'JSXIdentifier') return parent.type === 'JSXMemberExpression' ? 'word' : 'jsx';
  if (parent.type === 'TSEnumMember' && parent.id === node) return 'key';
  if (analysis.occurrence(node)) return 'variable';
  if (parent.type === 'ImportSpecifier' || parent.type === 'ExportSpecifier') return 'key';
  if (parent.type === 'PrivateName') return 'private';
  if (fields(parent).label === node) return 'label';
  return fields(parent).key === node || isAccess(parent) ? 'key' : 'word';
}

export function prepareName(context: TemplateContext, node: NameNode): Build {
  const plain = preparePlainName(context, node);
  if (!mayHavePlaceholder(node.name)) return plain;
  const patternIn = preparePattern(context, node.name, node);
  const copy = context.preparer.copy(node);
  const role = roleOf(context, node);
  const occurrence = context.analysis.occurrence(node);
  const given =
    occurrence && !('kind' in occurrence)
      ? getOrCreate(context.pastedReferences, node, () => new Set())
      : undefined;
  const isTyped = Boolean(fields(node).typeAnnotation);
  const isEnumMember = role === 'key' && context.analysis.parent(node)?.type === 'TSEnumMember';
  return (frame) => {
    const pattern = patternIn(frame);
    const problem =
      pattern.unknown &&
      frame instanceof DeclarationFrame &&
      context.templates.whyUnknown(node, frame.suppliers);
    if (problem) throw frame.error(node, problem.reason, fixOfWord(context.file, node, problem));
    if (pattern.placeholders.length === 0) return plain(frame);
    const name = pasteName(context, pattern, node, frame);
    if (isEnumMember && String(Number(name)) === name)
      throw frame.error(
        node,
        `The member of an enum cannot have the numeric name ${name}. Start it with a letter, as in \`N${node.name}\`.`,
      );
    const isValid = role === 'jsx' ? isJsxName(name) : isIdentifierName(name);
    // `this: Type` would declare no parameter.
    const isSpecial = role === 'private' ? name === 'constructor' : name === 'this' && isTyped;
    if ((!isValid && role !== 'key') || isSpecial) {
      throw frame.error(
        node,
        invalidName(
          name,
          pattern,
          pattern.placeholders.map(({ binding }) => boundValue(context, binding, node, frame)),
        ),
      );
    }
    const built = isValid ? copy(frame) : n.string(node, name, context.quote);
    if (built.type !== 'StringLiteral') built.name = role === 'label' && isReserved(name) ? `_${name}` : name;
    given?.add(name);
    const isGensym = holdsGensym(context, pattern, node, frame);
    context.marks.set(built, {
      frame: frame instanceof DeclarationFrame ? frame.item : frame,
      pasted: node,
      isGensym,
      isExported: false,
    });
    return built;
  };
}

function invalidName(name: string, { parts, placeholders }: Pattern, values: readonly unknown[]): string {
  const problem = `The pasted name ${describe(name)} is not a valid identifier here.`;
  const written = (suffix: string): string =>
    parts.map((part) => (typeof part === 'string' ? part : `$${part.word}${suffix}$`)).join('');
  const number =
    placeholders[values.findIndex((value) => typeof value === 'number' && !/^\d+$/.test(String(value)))];
  if (number) return `${problem} ${adviceForNumber(number.binding.name)}`;
  if (values.includes(name) && /^\d+$/.test(name)) {
    return `${problem} Start it with a letter, as in \`n${written('')}\`. If the list has the keys of a numeric enum, leave out its numbers with \`.filter((key) => isNaN(Number(key)))\`.`;
  }
  if (/^\d/.test(name) && isIdentifierName(`n${name}`))
    return `${problem} Start it with a letter, as in \`n${written('')}\`.`;
  if (toCase(name, 'flat') === '' || name === 'constructor' || name === 'this') {
    return `${problem} Change the item, or add a prefix, as in \`x${written('_pascal')}\`.`;
  }
  if (/^\P{L}*\d/u.test(name))
    return `${problem} Start it with a letter and recase it, as in \`n${written('_pascal')}\`.`;
  return `${problem} Add a modifier that recases it, as in \`${written('_camel')}\` or \`${written('_snake')}\`.`;
}

function preparePlainName(context: TemplateContext, node: NameNode): Build {
  const { analysis, marks } = context;
  const copy = context.preparer.copy(node);
  if (!analysis.occurrence(node)) return copy;
  const binding = analysis.binding(node);
  const isReference = !('kind' in (analysis.occurrence(node) as object));
  const isTarget = binding && context.templates.isBound(binding) && isWritten(analysis, node);
  return (frame) => {
    const variable = binding && frame.variable(binding);
    const initial = isReference ? variable?.held?.initial() : undefined;
    if (!binding || !(variable?.isBound || initial?.standsForIt)) {
      const built = copy(frame);
      if (variable && isReference) variable.isCopied = true;
      if (isReference) variable?.held?.uses.push({ node: built, at: node, frame });
      marks.set(built, { frame, variable });
      return built;
    }
    const written = writeValue(
      context,
      initial ? initial.value : boundValue(context, binding, node, frame),
      node,
      frame,
      node.type === 'JSXIdentifier',
    );
    if (isTarget && !isAssignable(context, written)) {
      throw frame.error(
        node,
        `\`${node.name}\` stands for a value here, so it cannot be assigned to. ` +
          `Copy it first, as in \`let current = ${node.name}\`.`,
      );
    }
    return node.type === 'JSXIdentifier' ? toTag(context, written, node, frame) : written;
  };
}

function isAssignable({ marks }: TemplateContext, written: t.Node): boolean {
  const node = unwrap(written);
  const mark = marks.get(node);
  return (
    node.type === 'MemberExpression' ||
    (mark !== undefined && (!mark.variable || Boolean(mark.variable.binding)))
  );
}

/** What `<View />` becomes when `View` is a parameter. */
export function toTag(
  context: TemplateContext,
  written: t.Node,
  at: t.Node,
  frame: Frame,
  isObject = false,
): t.Node {
  const node = unwrap(written);
  const parent = context.analysis.parent(at);
  isObject ||= parent?.type === 'JSXMemberExpression';
  if (node.type === 'StringLiteral' && !isObject && isJsxName(node.value) && isIntrinsicTag(node.value)) {
    return n.make(at, { type: 'JSXIdentifier', name: node.value });
  }
  if (node.type === 'Identifier' && context.marks.has(node) && (isObject || !isIntrinsicTag(node.name))) {
    return Object.assign(node, { type: 'JSXIdentifier' as const }) as t.Node;
  }
  if (node.type === 'MemberExpression' && node.property.type === 'Identifier' && !node.computed) {
    const property = n.make(at, { type: 'JSXIdentifier', name: node.property.name });
    return n.make(at, {
      type: 'JSXMemberExpression',
      object: toTag(context, node.object, at, frame, true),
      property,
    });
  }
  throw frame.error(
    at,
    'The value of this parameter cannot be written as a JSX tag. Put it in a `const Tag` in the template, and use `<Tag />`.',
  );
}

/** A placeholder that is a whole type may give a keyword, or the text of any type. */
export function prepareTypeReference(context: TemplateContext, node: t.TSTypeReference): Build {
  const copy = context.preparer.copy(node);
  const { typeName } = node;
  if (typeName.type !== 'Identifier' || !mayHavePlaceholder(typeName.name) || typeArgumentsOf(node))
    return copy;
  const patternIn = preparePattern(context, typeName.name, typeName);
  return (frame) => {
    const pattern = patternIn(frame);
    const text =
      pattern.parts.length === 1 &&
      pattern.placeholders.length === 1 &&
      pasteName(context, pattern, typeName, frame);
    if (text !== false && !isIdentifierName(text)) return typeFromText(context, text, typeName, frame);
    const built = copy(frame);
    const { name } = built.typeName as t.Identifier;
    if (name === 'true' || name === 'false')
      return typeOfWritten(writeValue(context, name === 'true', node, frame)) as t.Node;
    if (!KEYWORD_TYPES.has(name)) return built;
    const type = name === 'bigint' ? 'TSBigIntKeyword' : `TS${toCase(name, 'capitalize')}Keyword`;
    return n.make(node, { type: type as 'TSAnyKeyword' });
  };
}

/** So may one that is an entry of `extends` or `implements`, if it gives the name of a type. */
export function prepareHeritage(context: TemplateContext, node: t.TSExpressionWithTypeArguments): Build {
  const copy = context.preparer.copy(node);
  const { expression: name } = node;
  if (name.type !== 'Identifier' || !mayHavePlaceholder(name.name) || typeArgumentsOf(node)) return copy;
  const patternIn = preparePattern(context, name.name, name);
  const asExpression = (entity: t.Node): t.Node =>
    entity.type === 'TSQualifiedName' && context.dialect.isBabel8
      ? n.access(entity, asExpression(entity.left), entity.right)
      : entity;
  return (frame) => {
    const pattern = patternIn(frame);
    const text =
      pattern.parts.length === 1 &&
      pattern.placeholders.length === 1 &&
      pasteName(context, pattern, name, frame);
    if (text === false || isIdentifierName(text)) return copy(frame);
    const type = typeFromText(context, text, name, frame);
    if (type.type !== 'TSTypeReference')
      throw frame.error(
        name,
        `\`${name.name}\` gives ${describe(text)}, but only the name of a type can stand here. Give it one with a type alias.`,
      );
    const { typeName, ...rest } = type;
    return { ...rest, type: node.type, expression: asExpression(typeName) } as t.Node;
  };
}

/** `typeof parameter`, or `typeof parameter.part`, becomes the literal type of the value. */
export function prepareTypeQuery(context: TemplateContext, node: t.TSTypeQuery): Build {
  const path: t.Identifier[] = [];
  let root = node.exprName;
  for (; root.type === 'TSQualifiedName'; root = root.left) path.unshift(root.right);
  const copy = context.preparer.copy(node);
  const keys = path.map((key) => context.preparer.one(key));
  const { name } = root as t.Identifier;
  return (frame) => {
    // The annotation of `const $x$: typeof x = each(…)` sees the template as the name does.
    const supplied =
      frame instanceof DeclarationFrame ? context.templates.namesAt(node, frame.suppliers) : [];
    const binding = context.analysis.binding(root) ?? supplied.find((each) => each.name === name);
    const variable = binding && frame.variable(binding);
    const initial = variable?.held?.initial();
    if (!binding || !(variable?.isBound || initial)) return copy(frame);
    const names = keys.map((build) => build(frame) as t.Identifier);
    const type = typeOfWritten(
      writePath(
        context,
        initial ? initial.value : boundValue(context, binding, root, frame),
        names,
        node,
        frame,
      ),
    );
    if (type) return type;
    throw frame.error(
      node,
      'This is neither data nor a name, so it has no type that can be written here. Put it in a `const`, and use that.',
    );
  };
}
