// Expands the file before the other rules look at it: reports what the macros refuse, and corrects
// ESLint's scopes, from which `no-undef` and `no-unused-vars` draw their conclusions.
import path from 'node:path';
import type { Rule, Scope } from 'eslint';
import { missingMacroImports } from '../../engine/analyze/shared-macros.js';
import { isForeign, MacroError, type Located, type SourceFile } from '../../support/errors.js';
import { UNSET } from '../../engine/evaluate/frame.js';
import type { OutputBinding } from '../../engine/finalize/output-binding.js';
import { Inputs } from '../../inputs/inputs.js';
import { getOrCreate } from '../../support/maps.js';
import type { Options } from '../../support/options.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { parseFile } from '../../syntax/parse.js';
import type { Occurrence } from '../../syntax/scope.js';
import type { ExpandedText } from '../../text/index.js';
import { isSidecarName, sourceOf } from '../../typescript/sidecar.js';
import { expandedFor, rangeOf } from './expansion.js';

/** Matches a node of ESLint's tree with those of ours by position. All copies of a template have the template's. */
function placeOf(node: Located): string {
  const { loc } = node;
  return isForeign(node) ? '' : `${loc?.start.line}:${loc?.start.column}`;
}

const limit = { type: 'number', minimum: 1 } as const;

export const expandRule: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Report macro errors, and make generated names known to other rules' },
    schema: [
      {
        type: 'object',
        properties: {
          maxExpansions: limit,
          maxDepth: limit,
          timeoutMs: limit,
          buildTimeoutMs: limit,
          trust: { type: 'array', items: { type: 'string' } },
        } satisfies Record<keyof Options, object>,
        additionalProperties: false,
      },
    ],
    messages: {
      refused: '{{reason}}',
      generated: "This file is generated. Add '**/*.idents.d.ts' to ESLint's `ignores`.",
    },
  },
  create: (context) => ({
    Program() {
      const { scopeManager, text } = context.sourceCode;
      const file = { path: context.filename, text };
      // A file from `idents types` starts with `eslint-disable`. If that silenced nothing, `--fix` would remove it.
      if (isSidecarName(file.path) && sourceOf(file.path, text)) {
        return context.report({
          loc: { line: context.sourceCode.lines.length, column: 0 },
          messageId: 'generated',
        });
      }
      try {
        const expanded = expandedFor(context, context.options[0] as object | undefined);
        if (!expanded) return unexpandedCalls(file).forEach((error) => report(context, error));
        defineGenerated(scopeManager, expanded);
        markUsed(scopeManager, expanded);
      } catch (error) {
        if (!(error instanceof MacroError)) throw error;
        // A syntax that ESLint's parser knows and ours does not is no fault of the file.
        if (!error.reason.startsWith('Syntax error')) report(context, error);
        suspendJudgement(scopeManager);
      }
    },
  }),
};

/** The calls of shared macros in a file that does not import ours. */
function unexpandedCalls(file: SourceFile): MacroError[] {
  try {
    return /\b(from|require)\b/.test(file.text)
      ? missingMacroImports(file, parseFile(file), new Inputs())
      : [];
  } catch (error) {
    // The file that is at fault has the error, or its syntax is not ours to judge.
    if (error instanceof MacroError) return [];
    throw error;
  }
}

function report(context: Rule.RuleContext, error: MacroError): void {
  const { reason, file, line } = error;
  const isHere = file === context.filename;
  const place = [error, error.call].find((each) => each?.file === context.filename);
  const where = `${path.relative(context.cwd, file ?? '')}:${line}`;
  context.report({
    loc: place ? rangeOf(place) : { line: 1, column: 0 },
    messageId: 'refused',
    data: { reason: (isHere ? reason : `${where}: ${reason}`).replaceAll('\n', ' ') },
  });
}

function keepUndefined(manager: Scope.ScopeManager, test: (reference: Scope.Reference) => boolean): void {
  const { globalScope } = manager;
  if (globalScope) globalScope.through = globalScope.through.filter(test);
}

function defineGenerated(manager: Scope.ScopeManager, { hygiene, expansion }: ExpandedText): void {
  const globals = manager.globalScope?.set;
  const undefinedAt = new Set(
    hygiene.free.flatMap(({ node }) => (globals?.has(node.name) ? [] : placeOf(node))),
  );
  const generated = new Set(hygiene.bindings.flatMap(({ open, name }) => (open ? name : [])));
  // In `const $x$: typeof x = each(…)`, the parameter is named outside its function.
  for (const { name } of expansion.templates.named) generated.add(name);
  keepUndefined(manager, ({ identifier }) => {
    const mayBeGenerated = generated.has(identifier.name) || mayHavePlaceholder(identifier.name);
    return !mayBeGenerated || undefinedAt.has(placeOf(identifier));
  });
}

function markUsed(manager: Scope.ScopeManager, { expansion, hygiene }: ExpandedText): void {
  const { marks, templates } = expansion;
  const copies = new Map<string, OutputBinding[]>();
  for (const binding of hygiene.bindings) {
    for (const { node } of binding.declarations) getOrCreate(copies, placeOf(node), () => []).push(binding);
  }
  const free = new Set(hygiene.free.map(({ node }) => node.name));
  const usedByBuild = new Set(
    expansion.analysis.bindings
      .filter(
        (binding) =>
          templates.named.has(binding) || (templates.isBound(binding) && binding.references.length > 0),
      )
      .map(({ declarations }) => placeOf(declarations[0].node)),
  );

  for (const variable of manager.scopes.flatMap(({ variables }) => variables)) {
    const [id] = variable.identifiers;
    // A variable that a `/* global name */` comment declares has no identifier.
    if (!id && free.has(variable.name)) use(variable);
    if (!id) continue;
    // ESLint judges the references that it has seen by itself, and more finely than we could.
    const seen = new Set(variable.references.map(({ identifier }) => placeOf(identifier)));
    const isUsed = ({ references, declarations, variables }: OutputBinding): boolean =>
      declarations.length > variable.identifiers.length ||
      declarations.some(({ node }) => marks.get(node)?.isExported) ||
      references.some((each) => !seen.has(placeOf(each.node)) && !isOnlyAssigned(each)) ||
      (variables?.[0] !== undefined && variables[0].value !== UNSET);
    const bindings = copies.get(placeOf(id));
    // A pasted declaration with no copies, as from an empty list, is not reported as unused.
    if (usedByBuild.has(placeOf(id)) || (bindings ? bindings.some(isUsed) : mayHavePlaceholder(id.name)))
      use(variable);
  }
}

function isOnlyAssigned({ node, parent }: Occurrence): boolean {
  return parent.type === 'AssignmentExpression' && parent.operator === '=' && parent.left === node;
}

/** With no expansion, any name may be a generated one, and any variable used by one. */
function suspendJudgement(manager: Scope.ScopeManager): void {
  keepUndefined(manager, () => false);
  for (const { variables } of manager.scopes) variables.forEach(use);
}

function use(variable: Scope.Variable): void {
  Object.assign(variable, { eslintUsed: true });
}
