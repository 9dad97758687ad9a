// What is ours in a file even after its expansion: shared macros and their re-exports, the import that marks a build
// module, calls of `dependsOn`, and comments that silence our warnings.
import type * as t from '@babel/types';
import { calledImports, findMacro, isDefinition } from '../../engine/analyze/shared-macros.js';
import { Inputs } from '../../inputs/inputs.js';
import { resolveModule } from '../../inputs/resolve.js';
import { MacroError, type SourceFile } from '../../support/errors.js';
import { BUILD_ENTRY } from '../../support/package.js';
import { analyzeScopes } from '../../syntax/analysis.js';
import { nameOf, requiredBy } from '../../syntax/exports.js';
import { parseFile } from '../../syntax/parse.js';
import { declarationOf, declaredNames, rootOf, statementsOf, walk } from '../../syntax/tree.js';

type SourceAtPath = SourceFile & { readonly path: string };
type Cut = readonly [start: number, end: number];

/** What the rest of the ejection does to other files. */
export interface Ejection {
  isEjected(file: string): boolean;
  /** Whether nothing is left in a file. */
  isEmptied(file: string): boolean;
  /** Whether build modules have to go on being such. */
  readonly keepsBuildMark: boolean;
}

/** The names of the macros that a source defines at its top level. */
export function definitionsIn(file: SourceAtPath): string[] {
  if (!file.text.includes('defineMacro')) return [];
  const program = parseFile(file);
  const analysis = analyzeScopes(program);
  return program.body
    .map(declarationOf)
    .flatMap((each) => (each.type === 'VariableDeclaration' ? each.declarations : []))
    .filter((declarator) => isDefinition(analysis, declarator))
    .flatMap(({ id }) => declaredNames(id).map(({ name }) => name));
}

/** The files that define the shared macros which a source imports or hands on. */
export function definersFor(file: SourceAtPath): string[] {
  const program = parseFile(file);
  return [...calledImports(program), ...program.body.flatMap(borrowedBy)].flatMap(
    (each) => definerOf(each, file) ?? [],
  );
}

interface Borrowed {
  readonly source: t.StringLiteral;
  readonly name: string;
}

/** What a statement imports or re-exports by name. */
function borrowedBy(statement: t.Statement): (Borrowed & { readonly specifier: t.ModuleSpecifier })[] {
  if (statement.type !== 'ImportDeclaration' && statement.type !== 'ExportNamedDeclaration') return [];
  const { source } = statement;
  return (source ? statement.specifiers : []).flatMap((specifier) => {
    const name =
      specifier.type === 'ImportSpecifier'
        ? nameOf(specifier.imported)
        : specifier.type === 'ExportSpecifier'
          ? nameOf(specifier.local)
          : specifier.type === 'ImportDefaultSpecifier' && 'default';
    return name ? { source: source as t.StringLiteral, name, specifier } : [];
  });
}

function definerOf(borrowed: Borrowed, { path }: SourceAtPath): string | undefined {
  return findMacro(borrowed, path, new Inputs())?.module.file.path;
}

/** `file` has the expanded text, and `definitions` the macros that its source defined. */
export function withoutTraces(file: SourceAtPath, definitions: readonly string[], around: Ejection): string {
  const program = parseFile(file);
  const gone = new Set(definitions);
  const spans: Cut[] = [];
  const drop = (statement: t.Node, parts: readonly t.Node[], isGone: (part: t.Node) => boolean): void => {
    if (!parts.some(isGone)) return;
    spans.push(...(parts.every(isGone) ? [statementSpan(statement, file.text)] : listSpans(parts, isGone)));
  };

  for (const statement of program.body) {
    const macros = borrowedBy(statement).filter((each) => around.isEjected(definerOf(each, file) ?? ''));
    const specifiers: t.Node[] = macros.map(({ specifier }) => specifier);
    for (const each of specifiers)
      if ('local' in each && statement.type === 'ImportDeclaration') gone.add(nameOf(each.local));
    if ('specifiers' in statement)
      drop(statement, statement.specifiers ?? [], (each) => specifiers.includes(each));
  }
  const isGone = (node: t.Node | null | undefined): boolean =>
    node?.type === 'Identifier' && gone.has(node.name);
  for (const statement of program.body) {
    const declaration = declarationOf(statement);
    if (declaration.type === 'VariableDeclaration')
      drop(statement, declaration.declarations, (each) => isGone((each as t.VariableDeclarator).id));
    else if (statement.type === 'ExportNamedDeclaration' && !statement.source)
      drop(statement, statement.specifiers, (each) => isGone((each as t.ExportSpecifier).local));
    else if (statement.type === 'ExportDefaultDeclaration') drop(statement, [statement.declaration], isGone);
    else if (statement.type === 'ExportAllDeclaration') {
      const target = resolveModule(statement.source.value, file.path, 'import', new Inputs());
      drop(statement, [statement], () => around.isEmptied(target?.path ?? ''));
    }
  }
  if (!around.keepsBuildMark) spans.push(...buildSpans(file, program));
  return withoutSpans(file.text, [...spans, ...silencerSpans(file.text, program)]);
}

/** Whether a text has no statement but `export {}`. */
export function isEmpty(file: SourceAtPath): boolean {
  return parseFile(file).body.every(
    (each) =>
      each.type === 'ExportNamedDeclaration' &&
      !each.declaration &&
      !each.source &&
      each.specifiers.length === 0,
  );
}

/** The import of `idents.macro/build`, and the statements that call what it gives. */
function buildSpans(file: SourceAtPath, program: t.Program): Cut[] {
  const moduleOf = (statement: t.Statement): t.StringLiteral | undefined => {
    if (statement.type === 'ImportDeclaration') return statement.source;
    if (statement.type === 'ExpressionStatement') return requiredBy(statement.expression);
    return statement.type === 'VariableDeclaration' ? requiredBy(statement.declarations[0]?.init) : undefined;
  };
  const marks = program.body.filter((statement) => moduleOf(statement)?.value === BUILD_ENTRY);
  if (marks.length === 0) return [];
  const analysis = analyzeScopes(program);
  const names = marks.flatMap((each) =>
    each.type === 'ImportDeclaration' ? each.specifiers.map(({ local }) => local) : declaredNames(each),
  );
  const uses = new Set<t.Node>(
    names.flatMap((id) => analysis.binding(id)?.references.map(({ node }) => node) ?? []),
  );
  const spans = marks.map((each): Cut => lineSpan(file.text, startOf(each), endOf(each)));
  walk(program, (node, parent) => {
    if (node.type !== 'ExpressionStatement' || node.expression.type !== 'CallExpression') return true;
    if (!statementsOf(parent) || !uses.delete(rootOf(node.expression.callee))) return true;
    spans.push(statementSpan(node, file.text));
    return false;
  });
  for (const use of uses) {
    const reason =
      '`idents eject` removes `dependsOn` only where its call is a statement of a block. Remove this use.';
    throw new MacroError(reason, file, use);
  }
  return spans;
}

function silencerSpans(text: string, program: t.Program): Cut[] {
  const comments = new Set<t.Comment>();
  if (text.includes('idents-ignore')) {
    walk(program, ({ leadingComments, innerComments, trailingComments }) => {
      for (const each of [leadingComments, innerComments, trailingComments].flat())
        if (each) comments.add(each);
    });
  }
  return [...comments]
    .filter(({ value }) => /^\s*idents-ignore\b/.test(value))
    .map((comment) => lineSpan(text, startOf(comment), endOf(comment)));
}

/** A statement, with the comments that are right above it. Those that open the file are about all of it. */
function statementSpan(statement: t.Node, text: string): Cut {
  let start = startOf(statement);
  for (const comment of statement.leadingComments?.toReversed() ?? []) {
    const isAbove = /^[ \t]*(\r?\n)?[ \t]*$/.test(text.slice(endOf(comment), start));
    const startsLine = /(^|\n)[ \t]*$/.test(text.slice(0, startOf(comment)));
    if (!isAbove || !startsLine) break;
    start = startOf(comment);
  }
  const isJsDoc = (comment: t.Comment | undefined): comment is t.Comment =>
    Boolean(comment?.value.startsWith('*'));
  const last = statement.leadingComments?.at(-1);
  if (start === 0)
    start =
      isJsDoc(last) && !/@license|@preserve|copyright/i.test(last.value) ? startOf(last) : startOf(statement);
  return lineSpan(text, start, endOf(statement));
}

/** The parts of a list that go, each with one comma. */
function listSpans(parts: readonly t.Node[], isGone: (part: t.Node) => boolean): Cut[] {
  const lastKept = parts.findLastIndex((part) => !isGone(part));
  return parts.flatMap((part, index): Cut[] => {
    if (!isGone(part)) return [];
    const [previous, next] = [parts[index - 1] as t.Node, parts[index + 1] as t.Node];
    return [index < lastKept ? [startOf(part), startOf(next)] : [endOf(previous), endOf(part)]];
  });
}

/** Takes in the lines of a span, if it has them to itself. */
function lineSpan(text: string, start: number, end: number): Cut {
  const before = /(?<=^|\n)[ \t]*$/.exec(text.slice(0, start))?.[0];
  const after = /^[ \t]*(\r?\n|$)/.exec(text.slice(end))?.[0];
  return before !== undefined && after !== undefined
    ? [start - before.length, end + after.length]
    : [start, end];
}

/** Where lines go, no more than one blank line stays, and none at either end of the file. */
export function withoutSpans(text: string, spans: readonly Cut[]): string {
  let [result, done] = ['', 0];
  for (const [start, end] of spans.toSorted((a, b) => a[0] - b[0])) {
    result += text.slice(done, Math.max(done, start));
    done = Math.max(done, end);
    if (!/(^|\n\r?\n)$/.test(result.slice(-3))) continue;
    done += /^(\r?\n)*/.exec(text.slice(done))?.[0].length ?? 0;
    if (done === text.length) result = result.replace(/\r?\n$/, '');
  }
  return result + text.slice(done);
}

const startOf = ({ start }: t.Node | t.Comment): number => start as number;
const endOf = ({ end }: t.Node | t.Comment): number => end as number;
