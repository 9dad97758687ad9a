// Reads the tags of a JSDoc comment that say something about types.
import type * as t from '@babel/types';
import { type } from './snippets.js';

export interface DocTag {
  readonly tag: string;
  /** What stands between the braces. */
  readonly type: string | undefined;
  readonly name: string;
  readonly isOptional: boolean;
  /** All that follows the type. */
  readonly rest: string;
}

export function tagsOf(comments: readonly t.Comment[] | null | undefined): DocTag[] {
  const doc = comments?.findLast((each) => each.type === 'CommentBlock' && each.value.startsWith('*'));
  const text = doc?.value.replace(/^[ \t]*\*/gm, '') ?? '';
  return text
    .split(/(?:^|\s)@(?=\w)/)
    .slice(1)
    .map(readTag);
}

function readTag(text: string): DocTag {
  const [, tag = '', body = ''] = /^(\w+)\s*([^]*)/.exec(text) ?? [];
  const end = body.startsWith('{') ? closingBrace(body) : -1;
  const written = end > 0 ? body.slice(1, end).trim() : undefined;
  const rest = body.slice(end + 1).trim();
  return {
    tag,
    type: written?.replace(/=$/, ''),
    name: /^\[?\s*([\p{ID_Continue}$.]*)/u.exec(rest)?.[1] ?? '',
    isOptional: rest.startsWith('[') || Boolean(written?.endsWith('=')),
    rest,
  };
}

function closingBrace(text: string): number {
  let depth = 0;
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    depth += brace === '{' ? 1 : -1;
    if (depth === 0) return index;
  }
  return -1;
}

/** The spellings that only JSDoc has, and what TypeScript makes of them. */
const SPELLINGS: readonly [RegExp, string][] = [
  [/\.</g, '<'],
  [/(^|[<,(|]\s*)[*?](?=\s*($|[>,)|[]))/g, '$1any'],
  [/^\?(.+)|^(.+)\?$/s, '($1$2) | null'],
  [/^!/, ''],
  [/\bObject</g, 'Record<'],
  [/\b(Array|Promise)\b(?!<)/g, '$1<any>'],
  [/^String$/, 'string'],
  [/^Number$/, 'number'],
  [/^Boolean$/, 'boolean'],
  [/^function$/, 'Function'],
  [/^\.\.\.(.+)/s, 'Array<$1>'],
];

export function respell(jsdoc: string): string {
  return SPELLINGS.reduce((text, [from, to]) => text.replace(from, to), jsdoc);
}

/** A type that TypeScript's own syntax cannot say is `any`. */
export function typeOf(jsdoc: string): t.TSType {
  try {
    return type(respell(jsdoc));
  } catch {
    return type('any');
  }
}

/** A result may also be a predicate, such as `x is string`, which parses only in a signature. */
export function resultTypeOf(jsdoc: string): t.TSType {
  if (!/^(asserts\s|[\w$]+\s+is\s)/.test(jsdoc)) return typeOf(jsdoc);
  const signature = typeOf(`() => ${jsdoc}`);
  return (signature.type === 'TSFunctionType' && signature.typeAnnotation?.typeAnnotation) || signature;
}
