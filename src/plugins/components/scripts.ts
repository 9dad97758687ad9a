// Makes the scripts of a component fit into one module.
import type * as t from '@babel/types';
import type { SourceFile } from '../../support/errors.js';
import { PACKAGE } from '../../support/package.js';
import { analyzeScopes, type ScopeAnalysis } from '../../syntax/analysis.js';
import { parseFile } from '../../syntax/parse.js';
import { staticKey } from '../../syntax/tree.js';
import type { ScriptPart } from './parts.js';

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface ParsedScript extends ScriptPart {
  /** Its positions are those in the file. */
  readonly analysis: ScopeAnalysis;
}

export function blank(text: string): string {
  return text.replace(/[^\r\n\u2028\u2029]/g, ' ');
}

export function parseScript({ path, text }: SourceFile, script: ScriptPart): ParsedScript {
  const alone = blank(text.slice(0, script.start)) + text.slice(script.start, script.end);
  return { ...script, analysis: analyzeScopes(parseFile({ path, text: alone }, script.language)) };
}

function importsOf({ analysis }: ParsedScript): t.ImportDeclaration[] {
  return (analysis.root as t.Program).body.filter((node) => node.type === 'ImportDeclaration');
}

/** The local names of the macros. */
export function macroNames(script: ParsedScript): string[] {
  const ours = importsOf(script).filter(({ source }) => source.value === PACKAGE);
  return ours.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name));
}

/** Other text of the same length. */
export interface Replacement extends Range {
  readonly text: string;
}

interface Overlap {
  /** The imports that an earlier script has too, each with what the engine gets to see in its place. */
  readonly hidden: Replacement[];
  /** Those of them that are whole imports of the macros, and so have to leave the output too. */
  readonly removed: Range[];
}

/**
 * Finds the imports that two scripts share, which one module may not have twice. Gives nothing if they declare one
 * name in different ways, so that they cannot be one module.
 */
export function overlapOf(scripts: readonly ParsedScript[], text: string): Overlap | undefined {
  const overlap: Overlap = { hidden: [], removed: [] };
  const meanings = new Map<string, string | ParsedScript>();
  for (const script of scripts) {
    const imported = new Set<string>();
    for (const statement of importsOf(script)) {
      const repeated = statement.specifiers.filter((specifier) => {
        const { name } = specifier.local;
        const known = meanings.get(name);
        const meaning = meaningOf(statement, specifier);
        if (known === undefined || known === meaning) imported.add(name);
        meanings.set(name, known ?? meaning);
        return known === meaning;
      });
      if (repeated.length === 0) continue;
      const isWhole = repeated.length === statement.specifiers.length;
      if (!isWhole && repeated.some(({ type }) => type === 'ImportNamespaceSpecifier')) return undefined;
      overlap.hidden.push(
        ...(isWhole
          ? [hideStatement(statement as Range, text)]
          : repeated.map((node) => hideSpecifier(node as Range, text))),
      );
      if (isWhole && statement.source.value === PACKAGE) overlap.removed.push(statement as Range);
    }
    for (const { name, scope } of script.analysis.bindings) {
      if (scope.parent || imported.has(name)) continue;
      if (meanings.has(name)) return undefined;
      meanings.set(name, script);
    }
  }
  return overlap;
}

function meaningOf(
  { source, importKind }: t.ImportDeclaration,
  specifier: t.ImportDeclaration['specifiers'][number],
): string {
  const named = specifier.type === 'ImportSpecifier' ? specifier : undefined;
  const isType = importKind === 'type' || named?.importKind === 'type';
  return JSON.stringify([source.value, specifier.type, named && staticKey(named.imported), isType]);
}

/** An empty block. Mere blanks would go along with a statement beside them that the engine removes. */
function hideStatement({ start, end }: Range, source: string): Replacement {
  return { start, end, text: `{${blank(source.slice(start + 1, end - 1))}}` };
}

function hideSpecifier({ start, end }: Range, source: string): Replacement {
  end += /^\s*,/.exec(source.slice(end))?.[0].length ?? 0;
  return { start, end, text: blank(source.slice(start, end)) };
}
