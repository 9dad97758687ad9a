// A macro of a TypeScript file can be called from JavaScript. Its types are gone before it is expanded. What has a
// meaning at run time is compiled here, once its names and members are known:
//
//   enum Level { Low }            const Level = ((Level) => { Level[(Level.Low = 0)] = 'Low'; return Level; })({});
import type * as t from '@babel/types';
import { analyzeScopes } from '../../syntax/analysis.js';
import * as n from '../../syntax/nodes.js';
import type { Quote } from '../../syntax/nodes.js';
import { isTypeScript } from '../../syntax/parse.js';
import {
  declarationOf,
  declaredNames,
  enumMembers,
  forEachChild,
  statementsOf,
  staticKey,
} from '../../syntax/tree.js';
import { lowerParameterProperties } from '../evaluate/typescript.js';
import type { Expansion } from '../expand/expand-calls.js';

export function lowerForJavaScript({ links, dialect, editor, analysis, quote }: Expansion): void {
  if (dialect.isTypeScript || !links?.files.some(({ file }) => isTypeScript(file.path))) return;
  const lowerAll = (statements: readonly t.Node[]): void => {
    const declared = new Set<string>();
    for (const statement of statements) {
      const node = declarationOf(statement);
      lowerInside(node);
      const names = declaredNames(node).map(({ name }) => name);
      if (node.type === 'TSEnumDeclaration' || node.type === 'TSModuleDeclaration') {
        // It adds to a class, a function or an earlier part of its name.
        const isMerged = declared.has(names[0] as string);
        n.become(isMerged ? statement : node, objectFor(node, isMerged, quote));
      }
      for (const name of names) declared.add(name);
    }
  };
  const lowerInside = (node: t.Node): void => {
    const statements = statementsOf(node);
    if (statements) return lowerAll(statements);
    forEachChild(node, lowerInside);
    if (node.type !== 'ClassMethod' || node.kind !== 'constructor') return;
    node.body.body = lowerParameterProperties(node, node.body.body);
    node.params = node.params.map((param) =>
      param.type === 'TSParameterProperty' ? param.parameter : param,
    );
  };
  for (const target of editor.replacements.keys()) {
    const nodes = analysis.has(target) ? editor.current(target) : [];
    if (statementsOf(analysis.parent(target))) lowerAll(nodes);
    else nodes.forEach(lowerInside);
  }
  for (const nodes of editor.insertions.values()) lowerAll(nodes);
}

function objectFor(
  node: t.TSEnumDeclaration | t.TSModuleDeclaration,
  isMerged: boolean,
  quote: Quote,
): t.Node {
  const { name } = declaredNames(node)[0] as t.Identifier;
  const inner =
    node.type === 'TSEnumDeclaration'
      ? enumMembers(node).map(({ id }) => staticKey(id))
      : bodyOf(node).flatMap((each) => declaredNames(declarationOf(each)).map((id) => id.name));
  const self = (): t.Identifier => n.identifier(node, inner.includes(name) ? `_${name}` : name);
  const statements =
    node.type === 'TSEnumDeclaration' ? fillEnum(node, self, quote) : fillNamespace(node, self, quote);
  const fill = n.arrow(node, n.block(node, [...statements, n.returning(node, self())]), [self()]);
  if (isMerged) return n.statement(node, n.call(node, fill, [n.identifier(node, name)]));
  const value = n.call(node, fill, [n.make(node, { type: 'ObjectExpression', properties: [] })]);
  return n.declaration(
    node,
    'const',
    n.identifier(node, name),
    node.type === 'TSEnumDeclaration' ? n.pure(value) : value,
  );
}

function fillEnum(node: t.TSEnumDeclaration, self: () => t.Node, quote: Quote): t.Node[] {
  const member = (at: t.Node, name: string): t.Node => n.access(at, self(), n.key(at, name, quote));
  const texts = new Set<t.Node>();
  for (const { declarations, references, name } of analyzeScopes(node).bindings) {
    const { kind, owner } = declarations[0];
    for (const use of kind === 'member' ? references : []) {
      n.become(use.node, member(use.node, name));
      if (isText((owner as t.TSEnumMember).initializer, texts)) texts.add(use.node);
    }
  }
  let next: t.Node = n.number(node, 0);
  return enumMembers(node).map(({ id, initializer }) => {
    const name = staticKey(id) as string;
    const value = initializer ?? next;
    next =
      value.type === 'NumericLiteral'
        ? n.number(id, value.value + 1)
        : n.make(id, {
            type: 'BinaryExpression',
            operator: '+',
            left: member(id, name),
            right: n.number(id, 1),
          });
    const forwards = n.assignment(id, member(id, name), value);
    return isText(value, texts)
      ? forwards
      : n.assignment(id, n.access(id, self(), forwards.expression), n.string(id, name, quote));
  });
}

/** Only a number is mapped back to its name. */
function isText(node: t.Node | null | undefined, texts: ReadonlySet<t.Node>): boolean {
  if (node?.type === 'BinaryExpression')
    return node.operator === '+' && (isText(node.left, texts) || isText(node.right, texts));
  return node?.type === 'StringLiteral' || node?.type === 'TemplateLiteral' || texts.has(node as t.Node);
}

/** `namespace A.B {}` is `namespace A { export namespace B {} }`. */
function bodyOf(node: t.TSModuleDeclaration): t.Node[] {
  const { body } = node;
  return !body ? [] : body.type === 'TSModuleBlock' ? body.body : [n.exporting(node, body)];
}

function fillNamespace(node: t.TSModuleDeclaration, self: () => t.Node, quote: Quote): t.Node[] {
  return bodyOf(node).flatMap((statement) => {
    const written = declarationOf(statement);
    if (written === statement) return statement;
    const declaration = written.type === 'TSModuleDeclaration' ? objectFor(written, false, quote) : written;
    const isVariable = declaration.type === 'VariableDeclaration' && declaration.kind !== 'const';
    const exports = declaredNames(declaration).map(({ name }) => {
      const local = (): t.Identifier => n.identifier(statement, name);
      if (!isVariable) return n.assignment(statement, n.access(statement, self(), local()), local());
      const value = (): t.Identifier => n.identifier(statement, `_${name}`);
      const properties = [
        n.property(statement, 'get', n.arrow(statement, local()), quote),
        n.property(
          statement,
          'set',
          n.arrow(statement, n.assignment(statement, local(), value()).expression, [value()]),
          quote,
        ),
        n.property(
          statement,
          'enumerable',
          n.make(statement, { type: 'BooleanLiteral', value: true }),
          quote,
        ),
      ];
      const define = n.access(
        statement,
        n.identifier(statement, 'Object'),
        n.identifier(statement, 'defineProperty'),
      );
      const descriptor = n.make(statement, { type: 'ObjectExpression', properties });
      return n.statement(
        statement,
        n.call(statement, define, [self(), n.string(statement, name, quote), descriptor]),
      );
    });
    return [declaration, ...exports];
  });
}
