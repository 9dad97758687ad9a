// Brings Babel's scope up to date with the expansion. Without that, the TypeScript preset would drop an import that
// only generated code uses, and other macros would miss their calls. `scope.crawl()` would read the whole file again
// and take longer than the expansion, so only the top-level statements that the expansion affects are read.
import type { NodePath } from '@babel/core';
import type * as t from '@babel/types';
import type { Expanded } from '../../engine/index.js';
import { isOneOf } from '../../syntax/node-types.js';
import { childKeys, declarationOf, declaredNames, fields, type Child } from '../../syntax/tree.js';

type BabelScope = NodePath['scope'];

/** `written` is the program's statements as they were before the expansion. */
export function updateScope(
  program: NodePath<t.Program>,
  written: readonly t.Node[],
  { expansion: { analysis }, editor, hygiene }: Expanded,
): void {
  const { scope } = program;
  // A `var` may be declared deep inside a statement, and in several.
  if (hygiene.bindings.some((each) => !each.scope.parent && each.declarations[0].kind === 'var'))
    return scope.crawl();

  const changed = editor.changedStatements(analysis);
  for (const { node } of editor.patches) if (node) changed.add(analysis.statementOf(node));
  const unaffected = new Set<t.Node | undefined>(written);
  for (const node of [...changed, ...forget(program, changed)]) unaffected.delete(node);

  // All names have to be declared before any use is looked up. Meanwhile, this keeps inner scopes from crawling.
  Object.assign(scope, { crawling: true });
  const statements = program.get('body');
  for (const statement of statements) if (!unaffected.has(statement.node)) declare(statement, scope);
  Object.assign(scope, { crawling: false });

  // A generated name, such as `A1`, was a global to the statements that use it.
  for (const [name, uses] of analysis.free) {
    if (!scope.hasOwnBinding(name)) continue;
    Reflect.deleteProperty((scope as BabelScope & { globals: object }).globals, name);
    for (const { node } of uses) unaffected.delete(analysis.statementOf(node));
  }
  for (const statement of statements) if (!unaffected.has(statement.node)) readUses(statement, scope);
}

/** Removes what the changed statements declared and used. Gives the statements that named a binding which is gone. */
function forget(program: NodePath, changed: ReadonlySet<t.Node | undefined>): (t.Node | undefined)[] {
  const statementOf = (path: NodePath): t.Node | undefined =>
    path.find(({ parentPath }) => parentPath === program)?.node;
  const isChanged = (path: NodePath): boolean => changed.has(statementOf(path));
  return Object.entries(program.scope.bindings).flatMap(([name, binding]) => {
    const writes = [binding.path, ...binding.constantViolations];
    if (binding.identifier.name !== name || writes.some(isChanged)) {
      program.scope.removeOwnBinding(name);
      return [...writes, ...binding.referencePaths].map(statementOf);
    }
    binding.referencePaths = binding.referencePaths.filter((path) => !isChanged(path));
    binding.references = binding.referencePaths.length;
    binding.referenced = binding.references > 0;
    return [];
  });
}

function declare(statement: NodePath, scope: BabelScope): void {
  const isExport = declarationOf(statement.node) !== statement.node;
  const path = isExport ? (statement.get('declaration') as NodePath) : statement;
  if (path.isDeclaration() || path.isLabeledStatement()) scope.registerDeclaration(path);
}

/** Records the uses of names as Babel's crawl does. Inside a function, class or block, that crawl does it. */
function readUses(path: NodePath, scope: BabelScope): void {
  const { node, parent } = path;
  if (path.scope !== scope) return path.scope.crawl();
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier': {
      const isKey = parent.type === 'TSQualifiedName' && parent.right === node;
      if (!isKey && path.isReferencedIdentifier()) refer(node, path, scope);
      break;
    }
    case 'TSTypeAnnotation':
    case 'TSImportEqualsDeclaration':
      return;
    case 'AssignmentExpression':
      for (const id of declaredNames(node.left)) if (!scope.hasOwnBinding(id.name)) scope.addGlobal(id);
      scope.registerConstantViolation(path);
      break;
    case 'UpdateExpression':
      scope.registerConstantViolation(path);
  }
  for (const key of childKeys(node)) {
    if (!hasNames(fields(node)[key])) continue;
    const children = path.get(key) as NodePath | NodePath[];
    if (!Array.isArray(children)) readUses(children, scope);
    else for (const child of children) if (child.node) readUses(child, scope);
  }
  // An export counts as a use of what it declares.
  const declaration = declarationOf(node);
  if (
    declaration !== node &&
    isOneOf(declaration.type, 'FunctionDeclaration', 'VariableDeclaration', 'ClassDeclaration')
  )
    for (const id of declaredNames(declaration)) scope.getOwnBinding(id.name)?.reference(path);
}

/** Paths are costly, so code such as `const A1 = 0`, which has no name but the one that it declares, gets none. */
function hasNames(node: Child): boolean {
  if (Array.isArray(node)) return node.some(hasNames);
  if (!node) return false;
  if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier') return hasNames(node.init);
  // A body may have had names before.
  return 'name' in node || 'body' in node || childKeys(node).some((key) => hasNames(fields(node)[key]));
}

function refer(name: t.Identifier | t.JSXIdentifier, path: NodePath, scope: BabelScope): void {
  const binding = scope.getOwnBinding(name.name);
  if (binding) binding.reference(path);
  else scope.addGlobal(name);
}
