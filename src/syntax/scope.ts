// The one walk that knows where names are declared and used. Babel's own scopes leave out types, go stale
// while other plugins work, and cost most of a compilation to build.
import type * as t from '@babel/types';
import { isIntrinsicTag } from './names.js';
import { childKeys, declaredNames, fields, forEachChild } from './tree.js';

/** TypeScript looks up values and types apart, so one name can mean one of each. */
export const VALUE = 1;
export const TYPE = 2;
const BOTH = VALUE | TYPE;

const SPACES = {
  var: VALUE,
  let: VALUE,
  const: VALUE,
  param: VALUE,
  function: VALUE,
  overload: VALUE,
  member: VALUE,
  type: TYPE,
  interface: TYPE,
  class: BOTH,
  enum: BOTH,
  namespace: BOTH,
  import: BOTH,
};

export type BindingKind = keyof typeof SPACES;

/** In Babel 7, a type parameter holds its name as a string. */
export type NameNode = t.Identifier | t.JSXIdentifier | t.TSTypeParameter;

export interface Scope {
  readonly node: t.Node;
  readonly parent: Scope | undefined;
}

/** One place where a variable or a type is named. */
export interface Occurrence {
  readonly node: NameNode;
  readonly parent: t.Node;
  /** Where the name stands. Only for a `var` is that not also where it is declared. */
  readonly scope: Scope;
  readonly space: number;
}

export interface Declaration extends Occurrence {
  readonly kind: BindingKind;
  /** The declarator, function, class or the like that declares the name. */
  readonly owner: t.Node;
  readonly home: Scope;
}

export interface ScopeVisitor {
  declare(declaration: Declaration): void;
  refer(reference: Occurrence): void;
  /** Sees every node but the names and the declarators, with the scope around it. */
  enter(node: t.Node, scope: Scope, parent: t.Node): void;
  /** Is asked of each statement of a program. It gives true for one that it has dealt with by itself. */
  takes?(statement: t.Node, scope: Scope): boolean;
}

/** Walks `root`, and returns its outermost scope. */
export function scanScopes(root: t.Node, visitor: ScopeVisitor): Scope {
  const top: Scope = { node: root, parent: undefined };
  const scanner = new Scanner(visitor);
  if (root.type !== 'Program') scanner.visit(root, root, top);
  else forEachChild(root, (child) => visitor.takes?.(child, top) || scanner.visit(child, root, top));
  return top;
}

function hoistTarget(scope: Scope): Scope {
  for (; scope.parent; scope = scope.parent) {
    const { node } = scope;
    if (node.type === 'StaticBlock' || node.type === 'TSModuleBlock') break;
    if ('params' in scope.parent.node && fields(scope.parent.node).body === node) break;
  }
  return scope;
}

function isConstAssertion({ typeName }: t.TSTypeReference, parent: t.Node): boolean {
  const isAssertion = parent.type === 'TSAsExpression' || parent.type === 'TSTypeAssertion';
  return isAssertion && typeName.type === 'Identifier' && typeName.name === 'const';
}

class Scanner {
  constructor(private readonly visitor: ScopeVisitor) {}

  private children(node: t.Node, scope: Scope, except?: readonly string[]): void {
    for (const key of childKeys(node)) if (!except?.includes(key)) this.child(node, key, scope);
  }

  private child(node: t.Node, key: string, scope: Scope): void {
    const child = fields(node)[key];
    if (Array.isArray(child)) {
      for (const item of child) if (item) this.visit(item, node, scope);
    } else if (typeof child === 'object' && child) {
      const isKey = (key === 'key' || key === 'property') && !fields(node).computed;
      if (!isKey || child.type !== 'Identifier') this.visit(child, node, scope);
    }
  }

  private declare(node: NameNode, parent: t.Node, scope: Scope, kind: BindingKind, owner: t.Node): void {
    const home = kind === 'var' ? hoistTarget(scope) : scope;
    this.visitor.declare({ node, parent, scope, space: SPACES[kind], kind, owner, home });
  }

  private pattern(node: t.Node, parent: t.Node, scope: Scope, kind: BindingKind, owner: t.Node): void {
    if (node.type !== 'Identifier') this.visitor.enter(node, scope, parent);
    switch (node.type) {
      case 'Identifier':
        if (node.name !== 'this' || kind !== 'param' || !node.typeAnnotation) {
          this.declare(node, parent, scope, kind, owner);
        }
        break;
      case 'ObjectPattern':
        for (const item of node.properties) {
          if (item.type === 'ObjectProperty') this.child(item, 'key', scope);
          this.pattern(item.type === 'ObjectProperty' ? item.value : item, item, scope, kind, owner);
        }
        break;
      case 'ArrayPattern':
        for (const item of node.elements) if (item) this.pattern(item, node, scope, kind, owner);
        break;
      case 'AssignmentPattern':
        // The name's parent stays the property, which has to know if its shorthand is renamed.
        this.pattern(node.left, parent, scope, kind, owner);
        this.visit(node.right, node, scope);
        break;
      case 'RestElement':
        this.pattern(node.argument, node, scope, kind, owner);
        break;
      case 'TSParameterProperty':
        this.pattern(node.parameter, node, scope, kind, owner);
        break;
    }
    if (fields(node).typeAnnotation) this.child(node, 'typeAnnotation', scope);
    if (fields(node).decorators) this.child(node, 'decorators', scope.parent ?? scope);
  }

  /** A name in a type, where `a.b.c` refers to `a`. */
  private entity(node: t.Node, parent: t.Node, scope: Scope, space: number): void {
    if (node.type === 'TSQualifiedName') this.entity(node.left, node, scope, space);
    else if (node.type === 'MemberExpression') this.entity(node.object, node, scope, space);
    else if (node.type !== 'Identifier') this.visit(node, parent, scope);
    else if (node.name !== 'this' || space !== VALUE) this.visitor.refer({ node, parent, scope, space });
  }

  /** Anything with parameters. A body that is a block opens a scope of its own inside theirs. */
  private signature(node: t.Node, outer: Scope): void {
    if (node.type === 'FunctionExpression' && node.id) {
      outer = { node: node.id, parent: outer };
      this.declare(node.id, node, outer, 'function', node);
    }
    const scope = { node, parent: outer };
    for (const key of childKeys(node)) {
      if (key === 'params' || key === 'parameters') {
        for (const param of (fields(node)[key] ?? []) as t.Node[])
          this.pattern(param, node, scope, 'param', node);
      } else if (key !== 'id') {
        this.child(node, key, key === 'key' || key === 'decorators' ? outer : scope);
      }
    }
  }

  /** A declaration with an `id`, and a scope for its type parameters or members. */
  private named(node: t.Node, scope: Scope, kind: BindingKind): void {
    for (const id of declaredNames(node)) this.declare(id, node, scope, kind, node);
    this.children(node, { node, parent: scope }, ['id']);
  }

  visit(node: t.Node, parent: t.Node, scope: Scope): void {
    if (node.type === 'Identifier') return this.visitor.refer({ node, parent, scope, space: VALUE });
    this.visitor.enter(node, scope, parent);
    switch (node.type as t.Node['type'] | 'TSClassImplements' | 'TSInterfaceHeritage') {
      case 'TSClassImplements':
      case 'TSInterfaceHeritage':
      case 'TSExpressionWithTypeArguments':
        this.entity(fields(node).expression as t.Node, node, scope, TYPE);
        return this.children(node, scope, ['expression']);
    }
    switch (node.type) {
      case 'NumericLiteral':
      case 'StringLiteral':
      case 'PrivateName':
      case 'MetaProperty':
      case 'BreakStatement':
      case 'ContinueStatement':
      case 'ExportAllDeclaration':
      case 'JSXNamespacedName':
      case 'TSNamespaceExportDeclaration':
        return;
      case 'JSXIdentifier': {
        const isTag = parent.type === 'JSXOpeningElement' || parent.type === 'JSXClosingElement';
        const isObject =
          parent.type === 'JSXMemberExpression' && parent.object === node && node.name !== 'this';
        if (isTag ? !isIntrinsicTag(node.name) : isObject)
          this.visitor.refer({ node, parent, scope, space: VALUE });
        return;
      }
      case 'VariableDeclaration': {
        const kind = node.kind === 'var' || node.kind === 'let' ? node.kind : 'const';
        for (const declarator of node.declarations) {
          this.pattern(declarator.id, declarator, scope, kind, declarator);
          if (declarator.init) this.visit(declarator.init, declarator, scope);
        }
        return;
      }
      case 'FunctionDeclaration':
      case 'TSDeclareFunction':
        if (node.id) this.declare(node.id, node, scope, 'body' in node ? 'function' : 'overload', node);
        return this.signature(node, scope);
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
      case 'ObjectMethod':
      case 'ClassMethod':
      case 'ClassPrivateMethod':
      case 'TSDeclareMethod':
      case 'TSMethodSignature':
      case 'TSCallSignatureDeclaration':
      case 'TSConstructSignatureDeclaration':
      case 'TSIndexSignature':
      case 'TSFunctionType':
      case 'TSConstructorType':
        return this.signature(node, scope);
      case 'ClassExpression':
        scope = { node, parent: scope };
        if (node.id) this.declare(node.id, node, scope, 'class', node);
        return this.children(node, scope, ['id']);
      case 'CatchClause':
        scope = { node, parent: scope };
        if (node.param) this.pattern(node.param, node, scope, 'param', node);
        return this.visit(node.body, node, scope);
      case 'SwitchStatement':
        this.visit(node.discriminant, node, scope);
        return this.child(node, 'cases', { node, parent: scope });
      case 'BlockStatement':
      case 'StaticBlock':
      case 'TSModuleBlock':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'ClassProperty':
      case 'ClassPrivateProperty':
      case 'ClassAccessorProperty':
      case 'TSConditionalType':
        return this.children(node, { node, parent: scope });
      case 'ClassDeclaration':
        return this.named(node, scope, 'class');
      case 'TSEnumDeclaration':
        return this.named(node, scope, 'enum');
      case 'TSInterfaceDeclaration':
        return this.named(node, scope, 'interface');
      case 'TSTypeAliasDeclaration':
        return this.named(node, scope, 'type');
      case 'TSModuleDeclaration':
        return this.named(node, scope, 'namespace');
      case 'TSEnumMember':
        if (node.id.type === 'Identifier') this.declare(node.id, node, scope, 'member', node);
        return this.child(node, 'initializer', scope);
      case 'ImportDeclaration':
        for (const specifier of node.specifiers)
          this.declare(specifier.local, specifier, scope, 'import', node);
        return;
      case 'TSImportEqualsDeclaration':
        this.declare(node.id, node, scope, 'import', node);
        return this.entity(node.moduleReference, node, scope, BOTH);
      case 'ExportNamedDeclaration':
        return node.source ? undefined : this.children(node, scope);
      case 'ExportSpecifier':
        return this.visitor.refer({ node: node.local, parent: node, scope, space: BOTH });
      case 'ExportDefaultDeclaration':
        if (node.declaration.type === 'Identifier') return this.entity(node.declaration, node, scope, BOTH);
        return this.children(node, scope);
      case 'TSTypeParameter': {
        const name = node.name as string | t.Identifier;
        this.declare(typeof name === 'string' ? node : name, node, scope, 'type', node);
        return this.children(node, scope, ['name']);
      }
      case 'TSMappedType': {
        scope = { node, parent: scope };
        const key = fields(node).key as t.Identifier | undefined;
        if (key) this.declare(key, node, scope, 'type', node);
        return this.children(node, scope);
      }
      case 'TSTypeReference':
        if (isConstAssertion(node, parent)) return;
        this.entity(node.typeName, node, scope, TYPE);
        return this.children(node, scope, ['typeName']);
      case 'TSTypeQuery':
        this.entity(node.exprName, node, scope, VALUE);
        return this.children(node, scope, ['exprName']);
      case 'TSImportType':
        return this.children(node, scope, ['qualifier']);
      case 'LabeledStatement':
      case 'TSNamedTupleMember':
        return this.children(node, scope, ['label']);
      default:
        return this.children(node, scope);
    }
  }
}
