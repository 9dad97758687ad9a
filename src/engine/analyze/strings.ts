// Placeholders are pasted into names and comments, but never into text. Writing one there is the commonest slip.
import type * as t from '@babel/types';
import type { Located } from '../../support/errors.js';
import { LINE_BREAK } from '../../support/lines.js';
import { PACKAGE } from '../../support/package.js';
import { isModulePath } from '../../syntax/exports.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { isTypeScriptNode } from '../../syntax/node-types.js';
import * as n from '../../syntax/nodes.js';
import { VALUE } from '../../syntax/scope.js';
import { fields, isWrapper, walk } from '../../syntax/tree.js';
import { parsePattern, RADIXES, type Pattern, type Placeholder } from '../template/placeholders.js';
import type { Warnings } from '../../support/warnings.js';
import type { CallFacts, Repetitions } from './facts.js';

type Text = t.StringLiteral | t.TemplateElement | t.JSXText;

/** Warns of each piece of text that has a placeholder of a parameter in reach. */
export function warnOfStrings(
  { analysis, templates, file }: CallFacts,
  repetitions: Repetitions,
  warnings: Warnings,
): void {
  const check = (node: t.Node): void => {
    if (node.type !== 'StringLiteral' && node.type !== 'TemplateElement' && node.type !== 'JSXText') return;
    const parent = analysis.parent(node) as t.Node;
    const text = textOf(node);
    const isPath: boolean = isModulePath(node, parent);
    if (!mayHavePlaceholder(text) || isPath) return;
    const pattern = parsePattern(text, templates.namesAt(node));
    const [first] = pattern.placeholders;
    if (!first) return;

    const isType =
      (isTypeScriptNode(parent) && parent.type !== 'TSEnumMember' && !isWrapper(parent)) ||
      analysis.parent(parent)?.type === 'TSLiteralType';
    const written = isType ? undefined : rewrite(node, parent, pattern);
    const remedy =
      !isType &&
      (node.type === 'StringLiteral' && written
        ? written
        : rewrite(node, parent, { ...pattern, parts: [first] }));
    const { start, end } = node as { start: number; end: number };
    const at = locate(file.text, node, `$${first.word}$`);
    const needsImport =
      pattern.placeholders.some(recases) && !analysis.lookup('toCase', analysis.scopeOf(node), VALUE);
    warnings.add(
      at,
      `\`$${first.word}$\` stays as it is here, because placeholders are pasted only into names and comments. ` +
        (remedy
          ? `Write ${remedy}${needsImport ? `, with \`toCase\` from '${PACKAGE}'` : ''}.`
          : `In a type, write \`typeof ${first.binding.name}\`, or \${typeof ${first.binding.name}} inside backticks.`),
      {
        within: node.type === 'TemplateElement' ? parent : node,
        fix: written && !needsImport ? { start, end, text: written } : undefined,
      },
    );
  };
  for (const node of repetitions.byNode.keys()) walk(node, check);
  for (const { node } of templates.all()) if (!templates.around(node)) walk(node, check);
}

function textOf(node: Text): string {
  if (node.type === 'TemplateElement') return node.value.raw;
  return node.type === 'JSXText' ? String(node.extra?.raw ?? node.value) : node.value;
}

/** The place of the first `word` in the node. */
function locate(text: string, node: t.Node, word: string): Located {
  const offset = text.indexOf(word, node.start ?? 0);
  if (!node.loc || offset < 0 || offset > (node.end ?? 0)) return node;
  const lines = text.slice(node.start ?? 0, offset).split(LINE_BREAK);
  const line = node.loc.start.line + lines.length - 1;
  const column = (lines.length === 1 ? node.loc.start.column : 0) + (lines.at(-1) as string).length;
  return { loc: { start: { line, column }, end: { line, column: column + word.length } } };
}

/** The source that gives what the text was meant to give. Nothing, where only a literal may stand. */
function rewrite(node: Text, parent: t.Node, { parts }: Pattern): string | undefined {
  const join = (open: string, close: string, escape = (text: string): string => text): string =>
    parts
      .map((part) => (typeof part === 'string' ? escape(part) : open + expressionFor(part) + close))
      .join('');
  if (node.type === 'JSXText') return join('{', '}');
  if (node.type === 'TemplateElement') return parent.type === 'TemplateLiteral' ? join('${', '}') : undefined;
  if (fields(parent).id === node) return undefined;
  const literal = `\`${join('${', '}', (text) => n.templateRaw(text))}\``;
  if (parent.type === 'JSXAttribute') return `{${literal}}`;
  return fields(parent).key === node && !fields(parent).computed ? `[${literal}]` : literal;
}

function recases({ modifiers }: Placeholder): boolean {
  return modifiers.some((name) => !RADIXES[name] && !/^pad\d/.test(name));
}

/** `$NAME$` is `toCase(name, 'constant')`. */
function expressionFor({ binding, modifiers }: Placeholder): string {
  return modifiers.reduce((value, name) => {
    if (RADIXES[name]) return `${value}.toString(${RADIXES[name]})`;
    return /^pad\d/.test(name)
      ? `String(${value}).padStart(${name.slice(3)}, '0')`
      : `toCase(${value}, '${name}')`;
  }, binding.name);
}
