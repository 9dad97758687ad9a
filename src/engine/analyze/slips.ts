// Code that parses, and would build, but cannot mean what its author had in mind.
import type * as t from '@babel/types';
import { MacroError } from '../../support/errors.js';
import { isExported } from '../../syntax/analysis.js';
import { isModulePath, MODULE_SPECIFIERS } from '../../syntax/exports.js';
import { typeArgumentsOf } from '../../syntax/tree.js';
import { parsePattern } from '../template/placeholders.js';
import type { Warnings } from '../../support/warnings.js';
import type { CallFacts, MacroImport, Repetitions } from './facts.js';
import { isNameWithPlaceholder } from './repeated-declarations.js';

/**
 * A name outside any template is left as it is. If it is spelled like a placeholder of one of the file's
 * templates, it was probably meant to be pasted: `type Action = $Kind$Action`.
 */
export function checkStrayPlaceholders(
  { analysis, templates, file }: CallFacts,
  pastedNames: readonly t.Node[],
  warnings: Warnings,
): void {
  const names = [...templates.all()].flatMap((template) =>
    template.names.filter((name) => templates.isBound(name)),
  );
  const pasted = new Set(pastedNames);
  const pastedBindings = new Set(pastedNames.map((node) => analysis.binding(node)));
  for (const node of analysis.withDollar) {
    const parent = analysis.parent(node);
    const text = isModulePath(node, parent) ? node.value : isNameWithPlaceholder(node) ? node.name : '';
    if (!analysis.contains(analysis.root, node)) continue;
    const [placeholder] = pasted.has(node) ? [] : parsePattern(text, names).placeholders;
    if (!placeholder) continue;
    const { word, binding: parameter } = placeholder;
    const reason =
      `\`$${word}$\` is not pasted here, because this is outside the template that has \`${parameter.name}\`. ` +
      `Move it into the template, or repeat it with \`const ${parameter.name} = each(list)\`.`;
    const binding = analysis.binding(node);
    const occurrence = analysis.occurrence(node);
    const hasTemplateAsDefault =
      parent?.type === 'AssignmentPattern' && analysis.contains(parent.right, parameter.scope.node);
    // A reference that nothing declares, or a declaration whose uses are pasted, can never work.
    const isBroken = occurrence && (!binding || pastedBindings.has(binding) || hasTemplateAsDefault);
    // Nor does any other file count on such a name.
    const isOnBorder =
      isModulePath(node, parent) ||
      MODULE_SPECIFIERS.has(parent?.type ?? 'Noop') ||
      (occurrence && 'kind' in occurrence && isExported(analysis, occurrence));
    if (isBroken || isOnBorder) throw new MacroError(reason, file, node);
    if (!occurrence || 'kind' in occurrence) warnings.add(node, reason);
  }
}

/** A template's statements land in other code, where a directive would not apply. */
export function checkTemplateDirectives(
  { analysis, templates, file }: CallFacts,
  imports: readonly MacroImport[],
): void {
  const isModule = imports.some(({ style }) => style === 'esm');
  for (const { node } of templates.all()) {
    for (const directive of node.body.type === 'BlockStatement' ? node.body.directives : []) {
      const { value } = directive.value;
      const says = (each: t.Node): boolean =>
        (each.type === 'ClassBody' && value === 'use strict') ||
        ((each.type === 'Program' || each.type === 'BlockStatement') &&
          each.directives.some((other) => other.value.value === value));
      if ((isModule && value === 'use strict') || analysis.closest(node, says)) continue;
      const reason = `A template is no function at run time, so '${value}' would be lost. Put it at the top of the file, or in a function inside the template.`;
      throw new MacroError(reason, file, directive);
    }
  }
}

/** `type Counts = Record<typeof kind, number>` repeats the whole record, and not its keys. */
export function warnOfRecordUnions({ byNode }: Repetitions, warnings: Warnings): void {
  for (const { node, mentions } of byNode.values()) {
    const isRecord = (each: t.Node): each is t.TSTypeReference =>
      each.type === 'TSTypeReference' &&
      each.typeName.type === 'Identifier' &&
      each.typeName.name === 'Record';
    // Through `Partial<…>` and its like.
    let type: t.Node | undefined = node;
    while (type?.type === 'TSTypeReference' && !isRecord(type)) [type] = typeArgumentsOf(type) ?? [];
    const [keys, values] = (type && isRecord(type) && typeArgumentsOf(type)) || [];
    if (!keys || !values || !mentions(keys) || mentions(values)) continue;
    warnings.add(
      keys,
      'This gives a union of records, each with one key. For one record with all the keys, name their union first, as in `type Key = typeof item`, and write `Record<Key, …>`.',
    );
  }
}
