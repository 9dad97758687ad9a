import type * as t from '@babel/types';
import { getOrCreate } from '../support/maps.js';
import { isExport } from './node-types.js';
import { scanScopes, type Declaration, type Occurrence, type Scope } from './scope.js';
import { isAccess, isCallback, isField, isFunction, isWrapper, staticKey, unwrap, walk } from './tree.js';

/** All that one scope declares under one name. */
export interface Binding {
  readonly name: string;
  readonly scope: Scope;
  readonly declarations: [Declaration, ...Declaration[]];
  readonly references: Occurrence[];
  space: number;
}

/** A declaration or a reference, with what it means. A reference to a global has no binding. */
export interface Name {
  readonly occurrence: Occurrence | Declaration;
  binding: Binding | undefined;
}

/** The parents, scopes and bindings of a tree as it was written. It does not follow later edits. */
export class ScopeAnalysis {
  /** The outermost scope. */
  scope!: Scope;
  readonly bindings: Binding[] = [];
  /** The references that no declaration answers, by name. */
  readonly free = new Map<string, Occurrence[]>();
  /** The nodes that have comments, and the names and strings that have a `$`. Listing them saves walks. */
  readonly commented: t.Node[] = [];
  readonly withDollar: t.Node[] = [];
  /** The declarations and references in each top-level statement, in the order written. */
  readonly namesByStatement = new Map<t.Node, Name[]>();
  private readonly parents = new Map<t.Node, t.Node>();
  /** Only for the nodes directly inside one that opens a scope. The others have the scope of their parent. */
  private readonly scopes = new Map<t.Node, Scope>();
  private readonly tables = new Map<Scope, Map<string, Binding>>();
  private readonly names = new Map<t.Node, Name>();

  constructor(
    readonly root: t.Node,
    /** The root, and the trees that are analysed with it. No name in one refers to a declaration of another. */
    readonly roots: readonly t.Node[],
  ) {}

  /** Fills the tables. Only `analyzeScopes` calls this. */
  scan(): this {
    const references: Name[] = [];
    for (const root of this.roots) {
      walk(root, (node, parent) => {
        if (parent) this.parents.set(node, parent);
        if (node.leadingComments ?? node.trailingComments ?? node.innerComments) this.commented.push(node);
        if (textOf(node)?.includes('$')) this.withDollar.push(node);
      });
      let inStatement: Name[] = [];
      const add = (occurrence: Occurrence, binding?: Binding): Name => {
        const name = { occurrence, binding };
        this.names.set(occurrence.node, name);
        inStatement.push(name);
        return name;
      };
      const scope = scanScopes(root, {
        declare: (declaration) => add(declaration, this.declare(declaration)),
        refer: (reference) => references.push(add(reference)),
        enter: (node, inner, parent) => {
          if (parent === root) this.namesByStatement.set(node, (inStatement = []));
          if (inner.node === parent) this.scopes.set(node, inner);
        },
      });
      if (root === this.root) this.scope = scope;
      else this.scopes.set(root, scope);
    }
    for (const reference of references) this.refer(reference);
    return this;
  }

  private declare(declaration: Declaration): Binding {
    const { node, home, space } = declaration;
    const table = getOrCreate(this.tables, home, () => new Map<string, Binding>());
    let binding = table.get(node.name);
    if (binding) {
      binding.declarations.push(declaration);
      binding.space |= space;
    } else {
      binding = { name: node.name, scope: home, declarations: [declaration], references: [], space };
      table.set(node.name, binding);
      this.bindings.push(binding);
    }
    return binding;
  }

  private refer(reference: Name): void {
    const { occurrence } = reference;
    const { node, scope, space } = occurrence;
    reference.binding = this.lookup(node.name, scope, space);
    (reference.binding?.references ?? getOrCreate(this.free, node.name, () => [])).push(occurrence);
  }

  lookup(name: string, from: Scope, space: number): Binding | undefined {
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const binding = this.tables.get(scope)?.get(name);
      if (binding && binding.space & space) return binding;
    }
    return undefined;
  }

  has(node: t.Node): boolean {
    return node === this.root || this.parents.has(node);
  }

  /** Set for an identifier that names a variable or a type, as opposed to a key or a label. */
  occurrence(node: t.Node): Occurrence | Declaration | undefined {
    return this.names.get(node)?.occurrence;
  }

  binding(node: t.Node): Binding | undefined {
    return this.names.get(node)?.binding;
  }

  parent(node: t.Node): t.Node | undefined {
    return this.parents.get(node);
  }

  /** `node` itself if it passes `test`, or else the nearest ancestor that does. */
  closest(node: t.Node | undefined, test: (node: t.Node) => unknown): t.Node | undefined {
    while (node && !test(node)) node = this.parents.get(node);
    return node;
  }

  contains(ancestor: t.Node, node: t.Node): boolean {
    return this.closest(node, (each) => each === ancestor) !== undefined;
  }

  /** The top-level statement that the node is in. */
  statementOf(node: t.Node): t.Node | undefined {
    return this.closest(node, (each) => this.parents.get(each) === this.root);
  }

  /** An expression together with the parentheses and type syntax around it. */
  wrapped(node: t.Node): t.Node {
    for (let parent = this.parent(node); isWrapper(parent) && parent.expression === node;) {
      node = parent;
      parent = this.parent(node);
    }
    return node;
  }

  scopeOf(node: t.Node | undefined): Scope {
    for (; node; node = this.parents.get(node)) {
      const scope = this.occurrence(node)?.scope ?? this.scopes.get(node);
      if (scope) return scope;
    }
    return this.scope;
  }
}

function textOf(node: t.Node): string | undefined {
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier':
      return node.name;
    case 'TSTypeParameter':
      return typeof node.name === 'string' ? node.name : undefined;
    case 'StringLiteral':
      return node.value;
    default:
      return undefined;
  }
}

export function analyzeScopes(root: t.Node, others: readonly t.Node[] = []): ScopeAnalysis {
  return new ScopeAnalysis(root, [root, ...others]).scan();
}

export function encloses(outer: Scope, inner: Scope | undefined): boolean {
  while (inner && inner !== outer) inner = inner.parent;
  return inner !== undefined;
}

/** `Object.keys`, if the expression is a global or a fixed path into one. */
export function globalPathOf(analysis: ScopeAnalysis, expression: t.Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'Identifier') return analysis.binding(node) ? undefined : node.name;
  const key = isAccess(node) && staticKey(node.property, node.computed);
  const object = key && globalPathOf(analysis, node.object);
  return object ? `${object}.${key}` : undefined;
}

/** Whether the declaration has `export` in front of it. */
export function isExported(analysis: ScopeAnalysis, { owner, kind }: Declaration): boolean {
  const statement = owner.type === 'VariableDeclarator' ? (analysis.parent(owner) as t.Node) : owner;
  return kind !== 'param' && isExport(analysis.parent(statement));
}

/** The function that the node runs in, taking a callback for a part of the code around it. */
export function ownerOf(analysis: ScopeAnalysis, node: t.Node): t.Node | undefined {
  return analysis.closest(
    analysis.parent(node),
    (each) =>
      (isFunction(each) || (isField(each) && !each.static)) && !isCallback(each, analysis.parent(each)),
  );
}

export function withAncestors(analysis: ScopeAnalysis, nodes: readonly t.Node[]): Set<t.Node> {
  const all = new Set(nodes);
  for (const node of all) all.add(analysis.parent(node) ?? node);
  return all;
}
