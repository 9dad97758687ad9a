// Turns an expression or a declaration into JavaScript that the engine can run by itself. Types go, and
// whatever reaches outside the node becomes a call of the runtime (runtime.ts).
import { generate } from '@babel/generator';
import type * as t from '@babel/types';
import { findThis, onlyReads } from '../../effects/code.js';
import { takesCallback } from '../../effects/flow/built-ins.js';
import { isChangedAt } from '../../effects/flow/confinement.js';
import { isOwnExport } from '../../modules/commonjs.js';
import { globalPathOf, ownerOf, type Binding, type ScopeAnalysis } from '../../syntax/analysis.js';
import { sourceOfImport } from '../../syntax/exports.js';
import { callOf, isWritten } from '../../syntax/mutation.js';
import { LITERAL_GLOBALS } from '../../syntax/names.js';
import { isAtom, isContainerLiteral, isOneOf } from '../../syntax/node-types.js';
import * as n from '../../syntax/nodes.js';
import { VALUE } from '../../syntax/scope.js';
import * as tree from '../../syntax/tree.js';
import { isCallback, staticKey } from '../../syntax/tree.js';
import type { Unit } from './frame.js';
import { isStandardGlobal, RUNTIME } from './realm.js';
import { storedExpressions, type Mode } from './stored.js';
import { lowerEnum, lowerParameterProperties, withoutTypes } from './typescript.js';

export interface Compiled {
  readonly text: string;
  /** The nodes that the text mentions, by number. */
  readonly nodes: t.Node[];
  /** For each stored expression, the locals of enclosing callbacks that it uses. */
  readonly captures: Map<t.Node, Binding[]>;
  /** For each function, its locals that a closure may keep. */
  readonly kept: Map<t.Node, Binding[]>;
  /** Whether it calls anything but helpers, and so could take long. */
  readonly calls: boolean;
  /** Whether it has a regular expression that could take long. */
  readonly usesRegExp: boolean;
  /** Whether it has only syntax that cannot change an object. */
  readonly onlyReads: boolean;
}

/** Methods that store an argument without looking at it. */
const STORING_METHODS = new Set(['push', 'unshift', 'set', 'of', 'with']);
/** A repeated group, or three repetitions: what a pattern needs to backtrack for very long. */
const BACKTRACKING = /\)[*+{]|([*+{].*){3}/;

/** With `marksOwn`, the runtime is told of each object that a literal makes. */
export function compile(root: t.Node, unit: Unit, mode: Mode, marksOwn: boolean): Compiled {
  const compiler = new CodeCompiler(root, unit, storedExpressions(root, unit.analysis, mode), marksOwn);
  const { code } = generate(compiler.lowerRoot(), { compact: true, comments: false });
  const { nodes, captures, kept, calls, usesRegExp } = compiler;
  const mayChange = tree.find(root, (node) => !onlyReads(node) && !unit.helper(node));
  return { text: code, nodes, captures, kept, calls, usesRegExp, onlyReads: !mayChange };
}

class CodeCompiler {
  readonly nodes: t.Node[] = [];
  readonly captures = new Map<t.Node, Binding[]>();
  readonly kept = new Map<t.Node, Binding[]>();
  calls = false;

  usesRegExp = false;
  /** The functions around the node being lowered, each with the outer functions whose state it uses. */
  private readonly functions: { node: t.Node; stateOf: Set<number> }[] = [];

  constructor(
    private readonly root: t.Node,
    private readonly unit: Unit,
    private readonly stored: ReadonlySet<t.Node>,
    private readonly marksOwn: boolean,
  ) {}

  lowerRoot(): t.Node {
    const { root } = this;
    switch (root.type) {
      case 'FunctionDeclaration':
        return { ...(this.lower(root) as t.FunctionDeclaration), type: 'FunctionExpression', id: null };
      case 'ClassDeclaration':
      case 'TSEnumDeclaration': {
        if (!root.id) return { ...(this.lower(root) as t.ClassDeclaration), type: 'ClassExpression' };
        const body = [this.lower(root), n.returning(root, n.identifier(root, root.id.name))];
        return n.call(root, n.arrow(root, n.block(root, body)));
      }
      default:
        return this.named(root, this.lower(root));
    }
  }

  private runtime(at: t.Node, method: string, ...args: t.Node[]): t.Expression {
    return n.call(at, n.access(at, n.identifier(at, RUNTIME), n.identifier(at, method)), args);
  }

  /** A call of the runtime about `node`. */
  private runtimeFor(method: string, node: t.Node, ...args: t.Node[]): t.Expression {
    return this.runtime(node, method, n.number(node, this.nodes.push(node) - 1), ...args);
  }

  private isLocal(binding: Binding | undefined): binding is Binding {
    const owner = binding?.declarations.at(-1)?.owner;
    if (owner === this.root && owner.type === 'FunctionDeclaration' && binding?.scope.node !== owner)
      return false;
    return owner !== undefined && this.unit.analysis.contains(this.root, owner);
  }

  private readonly lower = (node: t.Node): t.Node => {
    if (!this.stored.has(node)) return this.lowerNode(node);
    if (node.type !== 'ObjectMethod') return this.lowerStored(node, this.named(node, this.lowerNode(node)));
    const method = this.lowerNode(node) as t.ObjectMethod;
    const value = this.lowerStored(
      node,
      this.named(node, { ...method, type: 'FunctionExpression', id: null }),
    );
    return n.make(node, { type: 'ObjectProperty', key: method.key, computed: method.computed, value });
  };

  /** An anonymous function or class is named after its variable or its key, which compiling takes away from it. */
  private named(node: t.Node, lowered: t.Node): t.Node {
    const owner = node.type === 'ObjectMethod' ? node : this.unit.analysis.parent(node);
    if (!owner || !isOneOf(lowered.type, 'FunctionExpression', 'ArrowFunctionExpression', 'ClassExpression'))
      return lowered;
    const key =
      owner.type === 'VariableDeclarator' ? owner.id : (tree.fields(owner).key as t.Node | undefined);
    if (!key || key === node || (key.type !== 'Identifier' && !isAtom(key))) return lowered;
    const name = tree.staticKey(key, Boolean(tree.fields(owner).computed));
    if (name === undefined) return lowered;
    const object = n.make(node, {
      type: 'ObjectExpression',
      properties: [n.property(node, name, lowered, '"')],
    });
    return n.access(node, object, n.string(node, name, '"'));
  }

  private lowerStored(node: t.Node, lowered: t.Node): t.Node {
    const { analysis } = this.unit;
    const used = new Set<Binding>();
    if (this.functions.length > 0) {
      // `this` of a callback means nothing in the output, so such code cannot be left for later.
      if (this.functions.some((outer) => tree.bindsThis(outer.node)) && findThis(node)) return lowered;
      tree.walk(node, (child) => {
        const binding = analysis.binding(child);
        const isOuter = this.isLocal(binding) && !analysis.contains(node, binding.declarations[0].node);
        if (isOuter && binding.space & VALUE) used.add(binding);
      });
    }
    if (used.size === 0) return this.runtimeFor('stored', node, n.arrow(node, lowered));
    this.captures.set(node, [...used]);
    const names = [...used].map(({ name }) => n.identifier(node, name));
    return this.runtimeFor('stored', node, n.arrow(node, lowered), n.arrow(node, n.array(node, names)));
  }

  /** The node with its types gone and its children lowered. */
  private copy<T extends t.Node>(node: T, lower = this.lower): T {
    return withoutTypes(node, lower);
  }

  /** An operand that is judged without being touched, so that an opaque value could not object by itself. */
  private known(lowered: t.Node): t.Expression {
    const isPlain =
      isAtom(lowered) ||
      isContainerLiteral(lowered) ||
      isOneOf(
        lowered.type,
        'TemplateLiteral',
        'UnaryExpression',
        'BinaryExpression',
        'ArrowFunctionExpression',
        'SpreadElement',
      );
    return isPlain ? (lowered as t.Expression) : this.runtime(lowered, 'known', lowered);
  }

  private lowerNode(node: t.Node): t.Node {
    if (tree.isWrapper(node)) return this.lower(node.expression);
    if (tree.isFunction(node)) return this.lowerFunction(node);
    if (tree.isLoop(node)) return this.lowerLoop(node);
    switch (node.type) {
      case 'Identifier':
        return this.lowerName(node);
      case 'ThisExpression':
        return this.hasOwnThis(node) ? node : this.runtimeFor('refuse', node);
      case 'JSXElement':
      case 'JSXFragment':
      case 'MetaProperty':
      case 'ImportExpression':
        return this.runtimeFor('refuse', node);
      case 'AwaitExpression':
        return this.runtimeFor('awaited', node, n.arrow(node, this.lower(node.argument)));
      case 'ArrayExpression':
      case 'ObjectExpression':
        return this.marksOwn ? this.runtime(node, 'own', this.copy(node)) : this.copy(node);
      case 'YieldExpression':
        return this.functions.length > 0 ? this.copy(node) : this.runtimeFor('refuse', node);
      case 'TSModuleDeclaration':
        return n.statement(node, this.runtimeFor('refuse', node));
      case 'TSEnumDeclaration':
        return lowerEnum(node, this.lower, (...args) => this.runtime(node, 'enumMember', ...args));
      case 'ClassDeclaration':
      case 'ClassExpression': {
        const decorator = tree.find(
          node,
          ({ type }) => type === 'Decorator' || type === 'ClassAccessorProperty',
        );
        if (!decorator) return this.copy(node);
        const refusal = this.runtimeFor('refuse', decorator);
        return node.type === 'ClassExpression' || !node.id
          ? refusal
          : n.declaration(node, 'let', node.id, refusal);
      }
      case 'BigIntLiteral':
        this.calls = true; // A power of one can take any time.
        return { type: 'BigIntLiteral', value: String(node.value) };
      case 'RegExpLiteral':
        this.usesRegExp ||= BACKTRACKING.test(node.pattern);
        return node;
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return this.lowerAccess(node);
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression':
        return this.lowerCall(node);
      case 'TaggedTemplateExpression':
      case 'SpreadElement':
        this.calls = true;
        return this.copy(node);
      case 'LogicalExpression':
        // tsc looks for a helper with `this && this.__importDefault`, and finds none in a module.
        if (
          node.left.type === 'ThisExpression' &&
          !this.hasOwnThis(node.left) &&
          /^__/.test(tree.isAccess(node.right) ? (staticKey(node.right.property) ?? '') : '')
        )
          return n.identifier(node, 'undefined');
        return this.lowerTests(this.copy(node));
      case 'CatchClause':
        return this.lowerCatch(node);
      case 'ObjectProperty':
        return { ...this.copy(node), shorthand: false };
      case 'AssignmentExpression':
        return isOwnExport(this.unit.analysis, node.left) && this.functions.length === 0
          ? this.lower(node.right)
          : this.copy(node);
      default:
        return this.lowerTests(this.copy(node));
    }
  }

  private lowerTests(node: t.Node): t.Node {
    if ('test' in node && node.test) node.test = this.known(node.test);
    if (node.type === 'SwitchStatement') node.discriminant = this.known(node.discriminant);
    if (node.type === 'LogicalExpression') node.left = this.known(node.left);
    if (node.type === 'UnaryExpression' && (node.operator === '!' || node.operator === 'typeof')) {
      node.argument = this.known(node.argument);
    }
    if (node.type === 'BinaryExpression' && node.operator === 'in' && node.left.type !== 'PrivateName') {
      return this.runtime(node, 'has', node.left, node.right);
    }
    if (node.type === 'BinaryExpression' && /^[=!]=/.test(node.operator)) {
      node.left = this.known(node.left);
      node.right = this.known(node.right);
    }
    return node;
  }

  private hasOwnThis(node: t.Node): boolean {
    const { analysis } = this.unit;
    const owner = analysis.closest(node, tree.bindsThis);
    return owner !== undefined && analysis.contains(this.root, owner);
  }

  private lowerName(node: t.Identifier): t.Node {
    const { analysis, mutations } = this.unit;
    if (node.name === 'RegExp') this.usesRegExp = true;
    const binding = analysis.binding(node);
    const plain = n.identifier(node, node.name);
    if (!analysis.occurrence(node)) return plain;
    if (!this.isLocal(binding)) {
      if (node.name === 'arguments' && this.hasOwnThis(node)) return plain;
      if ('kind' in (analysis.occurrence(node) as object)) return plain;
      return isWritten(analysis, node)
        ? n.access(node, this.runtimeFor('refuse', node), plain)
        : this.read(node);
    }
    const { kind, owner } = binding.declarations[0];
    if (kind === 'member') {
      const declaration = analysis.closest(
        owner,
        ({ type }) => type === 'TSEnumDeclaration',
      ) as t.TSEnumDeclaration;
      return n.access(node, n.identifier(node, declaration.id.name), plain);
    }
    const depth = this.functions.findLastIndex((outer) => analysis.contains(outer.node, binding.scope.node));
    if (
      depth >= 0 &&
      depth < this.functions.length - 1 &&
      (mutations.assignment(binding) ?? binding.references.some(({ node }) => isChangedAt(analysis, node)))
    ) {
      this.functions.at(-1)?.stateOf.add(depth);
    }
    return plain;
  }

  private read(node: t.Identifier): t.Node {
    const { analysis } = this.unit;
    const value = this.runtimeFor('read', node);
    const isBuiltIn =
      !analysis.binding(node) && isStandardGlobal(node.name) && !LITERAL_GLOBALS.has(node.name);
    return isBuiltIn && !isPlainUse(analysis, node) ? this.runtime(node, 'builtIn', value) : value;
  }

  private lowerAccess(node: tree.Access): t.Node {
    const { analysis } = this.unit;
    if (isOwnExport(analysis, node) && !isWritten(analysis, node)) return this.runtimeFor('ownExport', node);
    const isPrivate = node.property.type === 'PrivateName';
    const needsClass = isPrivate || node.object.type === 'Super';
    const isInClass = () =>
      tree.find(this.root, (each) => 'superClass' in each && analysis.contains(each, node));
    if (needsClass && !(isPrivate ? isInClass() : this.hasOwnThis(node))) {
      return n.access(node, this.runtimeFor('refuse', node), n.identifier(node, 'value'));
    }
    const copy = this.copy(node);
    // Freezing an object does not protect its private fields.
    if (isPrivate && isWritten(analysis, node)) copy.object = this.runtime(node, 'unfrozen', copy.object);
    const isPlainRead =
      node.type === 'MemberExpression' &&
      !needsClass &&
      !isWritten(analysis, node) &&
      !callOf(analysis, node) &&
      analysis.parent(node)?.type !== 'TaggedTemplateExpression';
    if (!isPlainRead || staticKey(node.property, node.computed) === 'length') return copy;
    const key = node.computed ? copy.property : n.string(node, (node.property as t.Identifier).name, '"');
    return this.runtime(node, 'get', copy.object, key);
  }

  /** `f` or `all.f`, where it needs no `this`, which a function of a package might. */
  private isImportedFunction(callee: t.Node): boolean {
    const name = tree.isAccess(callee) && !this.marksOwn ? callee.object : callee;
    const binding = name.type === 'Identifier' ? this.unit.analysis.binding(name) : undefined;
    return name === callee
      ? sourceOfImport(binding) !== undefined
      : binding?.declarations[0].parent.type === 'ImportNamespaceSpecifier';
  }

  private lowerCall(node: tree.CallNode | t.NewExpression): t.Node {
    const { analysis } = this.unit;
    const callee = tree.unwrap(node.callee);
    if (this.unit.helper(node)) {
      const args = node.arguments.map((argument) => this.known(this.lower(argument)));
      return this.runtimeFor(this.functions.length > 0 ? 'helper' : 'helperOnce', node, ...args);
    }
    if (callee.type === 'Import' || (callee.type === 'Super' && !this.hasOwnThis(node))) {
      return this.runtimeFor('refuse', node);
    }
    const global = callee.type === 'Identifier' && !analysis.binding(callee) ? callee.name : undefined;
    if (global === 'require' && node.arguments[0]?.type === 'StringLiteral')
      return this.runtimeFor('require', node);
    this.calls = true;
    const copy = this.copy(node);
    const isOwn = callee.type === 'Super' || (!tree.isAccess(callee) && !global);
    if (!isOwn && (node.type === 'NewExpression' || !STORING_METHODS.has(tree.methodName(node) ?? ''))) {
      copy.arguments = copy.arguments.map((argument) => this.known(argument));
    }
    if (node.type === 'CallExpression' && this.isImportedFunction(callee))
      copy.callee = this.runtimeFor('imported', node, copy.callee);
    if (isOwn && this.marksOwn && node.type !== 'NewExpression' && callee.type !== 'Super')
      copy.callee = this.runtime(node, 'callee', copy.callee);
    const [length] = copy.arguments;
    if (global === 'Array' && length && copy.arguments.length === 1 && length.type !== 'SpreadElement') {
      copy.arguments = [this.runtime(node, 'length', length)];
    }
    return copy;
  }

  private lowerFunction(node: t.Function): t.Node {
    if (node.async) {
      // A refusal inside would become a rejected promise, and go unseen.
      const body = n.block(node, [n.statement(node, this.runtimeFor('refuse', node))]);
      return this.copy(
        { ...node, async: false, generator: false, params: [], body } as t.Function,
        (child) => (child === body ? body : this.lower(child)),
      );
    }
    const stateOf = new Set<number>();
    const depth = this.functions.push({ node, stateOf }) - 1;
    const copy = this.copy(node);
    this.functions.pop();
    const statements = copy.body.type === 'BlockStatement' ? copy.body.body : [n.returning(node, copy.body)];
    // A closure may change the state of its maker only during the evaluation that made both.
    const epoch = (index: number): t.Identifier => n.identifier(node, `${RUNTIME}${index}`);
    copy.body = n.block(node, [
      n.declaration(
        node,
        'const',
        epoch(depth),
        this.runtime(
          node,
          'tick',
          n.make(node, { type: 'BooleanLiteral', value: isCallback(node, this.unit.analysis.parent(node)) }),
        ),
      ),
      ...this.lowerCaptures(node),
      ...[...stateOf].map((outer) => n.statement(node, this.runtime(node, 'during', epoch(outer)))),
      ...lowerParameterProperties(node, statements),
    ]);
    return copy;
  }

  /** Tells the runtime of the function's locals that a closure may keep. */
  private lowerCaptures(node: t.Function): t.Node[] {
    const { analysis } = this.unit;
    const declared = [...node.params, ...(node.body.type === 'BlockStatement' ? node.body.body : [])];
    const kept = declared
      .flatMap(tree.declaredNames)
      .flatMap((id) => analysis.binding(id) ?? [])
      .filter(
        ({ declarations: [{ kind, node: id }], references }) =>
          /^(param|const|let|var)$/.test(kind) &&
          references.some((use) => ownerOf(analysis, use.node) !== ownerOf(analysis, id)),
      );
    if (kept.length === 0) return [];
    this.kept.set(node, kept);
    const names = kept.map(({ name }) => n.identifier(node, name));
    return [n.statement(node, this.runtimeFor('capture', node, n.arrow(node, n.array(node, names))))];
  }

  private lowerLoop(node: t.Loop): t.Node {
    const copy = this.lowerTests(this.copy(node)) as t.Loop;
    copy.body = n.block(node, [n.statement(node, this.runtime(node, 'tick')), copy.body]);
    return copy;
  }

  /** The user's `catch` must not swallow a refusal. */
  private lowerCatch(node: t.CatchClause): t.Node {
    const { param, body } = this.copy(node);
    const thrown = n.identifier(node, `${RUNTIME}Thrown`);
    const caught = this.runtime(node, 'caught', thrown);
    const first = param ? n.declaration(node, 'let', param, caught) : n.statement(node, caught);
    return n.make(node, { type: 'CatchClause', param: thrown, body: n.block(node, [first, body]) });
  }
}

/** Whether a built-in is called, tested against or read for a constant, as opposed to being looked into. */
function isPlainUse(analysis: ScopeAnalysis, id: t.Identifier): boolean {
  let node = analysis.wrapped(id);
  let parent = analysis.parent(node);
  while (tree.isAccess(parent) && parent.object === node && !parent.computed)
    parent = analysis.parent((node = analysis.wrapped(parent)));
  if (/^((Math|Number)\.[A-Z\d_]+|Symbol\.\w+)$/.test(globalPathOf(analysis, node) ?? '')) return true;
  if (tree.isCall(parent)) return parent.callee === node || takesCallback(tree.methodName(parent) ?? '');
  if (parent?.type === 'BinaryExpression') return parent.operator === 'instanceof';
  return isOneOf(
    parent?.type,
    'NewExpression',
    'ClassExpression',
    'ClassDeclaration',
    'TaggedTemplateExpression',
  );
}
