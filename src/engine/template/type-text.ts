// A placeholder that is a whole type may hold the text of one: `$type$` with 'string[]'.
import { parse } from '@babel/parser';
import type * as t from '@babel/types';
import { describe } from '../evaluate/data.js';
import type { Frame } from '../evaluate/frame.js';
import { toBabel8 } from '../../syntax/babel8.js';
import { walk } from '../../syntax/tree.js';
import type { TemplateContext } from './context.js';

export function typeFromText(
  context: TemplateContext,
  text: string,
  at: t.Identifier,
  frame: Frame,
): t.TSType {
  const type = parseType(text);
  if (!type) {
    const literal = describe(text);
    const [, word] = at.name.split('$');
    throw frame.error(
      at,
      `\`${at.name}\` gives ${literal}, which is not the text of one type. For the literal type ${literal}, write \`typeof\` and the parameter. For a name, recase it, as in \`$${word}_pascal$\`.`,
    );
  }
  walk(type, (node) => {
    // The text has no place in the source but the placeholder's, and its names mean what pasted names do.
    Object.assign(node, { loc: at.loc, start: undefined, end: undefined });
    if (node.extra?.parenthesized) node.extra = undefined;
    if (context.dialect.isBabel8) toBabel8(node);
    if ('name' in node) context.marks.set(node, { frame, pasted: at });
  });
  return type;
}

function parseType(text: string): t.TSType | undefined {
  try {
    const { body } = parse(`type T = ${text}\n;`, { plugins: ['typescript'], attachComment: false }).program;
    const [alias] = body;
    return body.length === 1 && alias?.type === 'TSTypeAliasDeclaration' ? alias.typeAnnotation : undefined;
  } catch {
    return undefined;
  }
}
