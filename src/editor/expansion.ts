// Runs the engine for the editor. Unlike the output of a build, the view keeps the code that only the build uses.
import type * as t from '@babel/types';
import type { OwnDependencies } from '../engine/dependencies.js';
import type { MacroWarning, SourceFile } from '../support/errors.js';
import { LINE_BREAK } from '../support/lines.js';
import type { Limits } from '../support/options.js';
import type { Binding } from '../syntax/analysis.js';
import { mayHavePlaceholder } from '../syntax/names.js';
import { isTypeScript } from '../syntax/parse.js';
import { editsOf, type Edit } from '../text/edits.js';
import { expandText, type ExpandedText, type TextOptions } from '../text/index.js';
import { Output } from '../text/output.js';
import { buildArgumentsOf } from '../typescript/build-arguments.js';
import {
  buildStatementsOf,
  editsInside,
  endOf,
  moduleMarkerOf,
  ownBindings,
  startOf,
  type BuildStatement,
} from '../typescript/build-code.js';
import { checkAt, endOfCode, excerptOfArgument, printExcerpts } from '../typescript/check-text.js';
import { viewOf } from './edited-view.js';
import { contains, Lines, type Span } from './spans.js';
import { View } from './view.js';

export interface ExpandedDocument {
  readonly view: View;
  /** The source as it is written, and then a use of each import that generated code needs. */
  importsView(): View;
  readonly warnings: readonly MacroWarning[];
  /** The declared names of the source that are mentioned where the view has other text. */
  readonly usedByBuild: readonly Span[];
  /** The macros' own imports, and the paths of others that only the build follows. TypeScript need not accept them. */
  readonly buildImports: readonly Span[];
  /** The names that the output uses and does not declare. */
  freeNames(): ReadonlySet<string>;
  /** What the expansion rests on in the source. Nothing, if that may be any of it. */
  dependencies(): OwnDependencies | undefined;
  /** As in "item 'age' of each() on line 4". The first call prints the output again. */
  itemAt(viewOffset: number): string | undefined;
}

/** Gives nothing for a source that has no macros. Throws what the engine throws. */
export function expand(
  file: SourceFile,
  limits: Limits,
  inputs: TextOptions['inputs'],
): ExpandedDocument | undefined {
  const expanded = expandText(file, { limits, inputs, isChecked: true });
  if (!expanded) return undefined;
  const restored = buildStatementsOf(expanded);
  const edits = editsKeeping(restored, expanded);
  const hidden = ownBindings(expanded.expansion.analysis).filter(({ references }) =>
    references.some(({ node }) => edits.some((edit) => contains(edit, nameSpanOf(node)))),
  );
  const topLevel = hidden
    .filter(({ scope, name }) => !scope.parent && !mayHavePlaceholder(name))
    .map(({ name }) => name);
  const view = viewOf(file.text, edits, usesOf(topLevel, file) + moduleMarkerOf(expanded));

  let items: ((offset: number) => string | undefined) | undefined;
  const trackItems = (): typeof items => {
    const tracked = { ...expanded, output: new Output(file, editsOf(expanded, { withItems: true })) };
    return itemFinder(view, new Output(file, editsKeeping(buildStatementsOf(tracked), tracked)));
  };
  return {
    view,
    importsView: () => View.asWritten(file.text, usesOf(neededImports(expanded), file)),
    warnings: expanded.warnings,
    usedByBuild: hidden.flatMap(({ declarations }) => declarations.map(({ node }) => nameSpanOf(node))),
    buildImports: restored.flatMap(({ node, bindings }) => {
      if (expanded.expansion.imports.some(({ binding }) => bindings.includes(binding))) return spanOf(node);
      return node.type === 'ImportDeclaration' && node.specifiers.length === 0 ? spanOf(node.source) : [];
    }),
    freeNames: () => new Set(expanded.hygiene.free.map(({ node }) => node.name)),
    dependencies: expanded.dependencies,
    itemAt: (offset) => (items ??= trackItems())?.(offset),
  };
}

const spanOf = (node: t.Node): Span => ({ start: startOf(node), end: endOf(node) });

/** The span of the name alone. Babel's node for the `a` of `const a: T` also covers the type. */
export function nameSpanOf(node: t.Node & { name: string }): Span {
  return { start: startOf(node), end: Math.min(endOf(node), startOf(node) + node.name.length) };
}

/** The engine's edits, less those that remove the statements, and with a check of each argument that is used up. */
function editsKeeping(statements: readonly BuildStatement[], expanded: ExpandedText): Edit[] {
  const { file } = expanded.expansion;
  const removals = new Set(statements.map(({ edit }) => edit));
  // The output has other neighbours than the statement had, and one of them may start with a bracket.
  const semicolons = statements
    .filter(({ node }) => node.type === 'VariableDeclaration' && file.text[endOf(node) - 1] !== ';')
    .map(({ node }) => ({ start: endOf(node), end: endOf(node), printed: { text: ';' } }));
  const others = expanded.output.edits.filter((edit) => !removals.has(edit));
  const buildArguments = buildArgumentsOf(expanded, statements);
  const checks = [...new Set(buildArguments.map(({ parent }) => parent))].map((block) => {
    const at = block.type === 'Program' ? file.text.length : endOfCode(expanded, block);
    const excerpts = buildArguments.flatMap((each) =>
      each.parent === block ? excerptOfArgument(file, each) : [],
    );
    // The comment excuses a check that follows a `return`.
    return checkAt(file, at, ['// @ts-ignore\nvoid (() => {', ...printExcerpts(file, excerpts), '});']);
  });
  return [...others, ...editsInside(expanded, statements), ...semicolons, ...checks].sort(
    (a, b) => a.start - b.start || a.end - b.end,
  );
}

/**
 * Code that makes TypeScript count the names as used. Its errors are never shown. It has no semicolon, from which
 * TypeScript would conclude that the user writes them.
 */
function usesOf(names: readonly string[], { path }: SourceFile): string {
  if (names.length === 0) return '';
  if (!isTypeScript(path)) return `\nvoid [${names.join(', ')}]`;
  return `\nnull as unknown as [${names.map((name) => `${name}, typeof ${name}`).join(', ')}]`;
}

/** The imports that Organize Imports has to keep, although the source as it is written may not use them. */
function neededImports({ expansion, hygiene }: ExpandedText): string[] {
  const used = new Set(
    hygiene.bindings.flatMap(({ name, references }) => (references.length > 0 ? name : [])),
  );
  const macros = ownBindings(expansion.analysis).filter((each) =>
    expansion.imports.some(({ binding }) => binding === each),
  );
  // A file that calls only the macros of other files is expanded because of this import.
  const isMarker = expansion.calls.size > 0 && macros.every(({ references }) => references.length === 0);
  const isNeeded = (binding: Binding): boolean =>
    used.has(binding.name) || mayHavePlaceholder(binding.name) || (isMarker && binding === macros[0]);
  return ownBindings(expansion.analysis)
    .filter((binding) => binding.declarations[0].kind === 'import' && isNeeded(binding))
    .map(({ name }) => name);
}

/** `tracked` is the same expansion, printed with items. It differs from the view only in its blank lines. */
function itemFinder(view: View, tracked: Output): (offset: number) => string | undefined {
  const filled = (text: string): number[] =>
    text.split(LINE_BREAK).flatMap((line, index) => (line.trim() ? index : []));
  const trackedLines = filled(tracked.code);
  const sameLine = new Map(filled(view.text).map((line, rank) => [line, trackedLines[rank] ?? 0]));
  const lines = new Lines(view.text, LINE_BREAK);
  return (offset) => {
    const { line, character } = lines.positionAt(offset);
    return tracked.locate({ line: (sameLine.get(line) ?? 0) + 1, column: character }).item;
  };
}
