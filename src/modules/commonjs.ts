// What a CommonJS file exports. Every use of `exports` and `module` has to be one that we understand, since any
// other may change the result:
//
//   module.exports = { url: 'a' };                    // known
//   if (isLive) module.exports.url = 'b';             // now `url` is unknown
//   Object.assign(module.exports, more);              // now all of it is
import type * as t from '@babel/types';
import { globalPathOf, type ScopeAnalysis } from '../syntax/analysis.js';
import { isExportsObject, type Exports } from '../syntax/exports.js';
import { isWritten } from '../syntax/mutation.js';
import { isOneOf } from '../syntax/node-types.js';
import { bindsThis, find, isAccess, isCall, isFunction, rootOf, staticKey, unwrap } from '../syntax/tree.js';

/** Whether the node is `exports.name`. */
export function isOwnExport(analysis: ScopeAnalysis, node: t.Node): node is t.MemberExpression {
  return node.type === 'MemberExpression' && isExportsObject(node.object) && !analysis.binding(rootOf(node));
}

export function addCommonJsExports(exports: Exports, analysis: ScopeAnalysis): void {
  const program = analysis.root as t.Program;
  const modules = (analysis.free.get('module') ?? []).map(({ node, parent }) =>
    isExportsObject(parent) ? parent : node,
  );
  const uses = [...(analysis.free.get('exports') ?? []).map(({ node }) => node), ...modules];
  const reader = new CommonJsReader(exports, analysis);
  // `exports.b = exports.a = 0` sets `a` first.
  const timeOf = (node: t.Node): number => {
    const access = analysis.parent(node) as t.Node;
    const isSet = isOwnExport(analysis, access) && isWritten(analysis, access);
    return (isSet ? analysis.parent(access)?.end : node.start) ?? 0;
  };
  for (const node of uses.sort((a, b) => timeOf(a) - timeOf(b) || (b.start ?? 0) - (a.start ?? 0)))
    reader.read(node);
  // At the top level, `this` is `exports`. tsc only looks for its helpers there, with `this && this.__name`.
  const isUseOfThis = (node: t.Node): boolean =>
    node.type === 'ThisExpression' &&
    !analysis.closest(
      node,
      (each) => each.type === 'LogicalExpression' && each.left.type === 'ThisExpression',
    );
  if (exports.isCommonJs) exports.obscuredAt ??= find(program, isUseOfThis, bindsThis);
  for (const node of program.body) if (node.type === 'TSExportAssignment') reader.setWhole(node.expression);
}

class CommonJsReader {
  /** The names that have been given a value other than the `undefined` with which compilers start them. */
  private readonly given = new Set<string>();
  /** Whether `module.exports` has been replaced, so that `exports` is no longer exported. */
  private isDetached = false;
  private firstReturn: t.Node | undefined;

  constructor(
    private readonly exports: Exports,
    private readonly analysis: ScopeAnalysis,
  ) {}

  read(node: t.Node): void {
    const { analysis, exports } = this;
    const parent = analysis.parent(node) as t.Node;
    if (parent.type === 'UnaryExpression' || parent.type === 'BinaryExpression') return;
    if (!isExportsObject(node)) {
      if (!isAccess(parent) || parent.computed) exports.obscuredAt ??= node;
      return;
    }
    exports.isCommonJs = true;
    if (node.type === 'Identifier' && this.isDetached && !isWritten(analysis, node)) return;
    if (isAccess(parent) && parent.object === node) {
      const name = staticKey(parent.property, parent.computed);
      if (!isWritten(analysis, parent)) return;
      if (name === undefined) exports.obscuredAt ??= node;
      else this.set(name, parent, this.assignedValue(parent));
    } else if (
      isCall(parent) &&
      parent.arguments[0] === node &&
      globalPathOf(analysis, parent.callee) === 'Object.defineProperty'
    ) {
      const [, key, descriptor] = parent.arguments;
      if (key?.type !== 'StringLiteral') exports.obscuredAt ??= node;
      else this.set(key.value, parent, this.runsOnce(parent) ? valueOfDescriptor(descriptor) : undefined);
    } else {
      const value = this.assignedValue(node);
      if (!value || this.given.size > 0 || (exports.whole && exports.whole !== value))
        exports.obscuredAt ??= node;
      else if (node.type !== 'Identifier') this.setWhole(value);
      // `module.exports = exports = …` keeps the two the same.
      const isBoth = (other: t.Node | undefined): boolean =>
        other?.type === 'AssignmentExpression' && isExportsObject(other.left);
      this.isDetached = !isBoth(analysis.parent(parent)) && !isBoth((parent as t.AssignmentExpression).right);
    }
  }

  setWhole(node: t.Node): void {
    const { exports } = this;
    exports.isCommonJs = true;
    exports.whole = node;
    const object = unwrap(node);
    if (object.type !== 'ObjectExpression') return;
    const names = object.properties.map((each) =>
      each.type === 'ObjectProperty' ? staticKey(each.key, each.computed) : undefined,
    );
    if (names.includes(undefined)) return;
    (object.properties as t.ObjectProperty[]).forEach(({ value }, index) => {
      exports.named.set(names[index] as string, { kind: 'local', node: value });
    });
    for (const name of names) this.given.add(name as string);
  }

  private set(name: string, at: t.Node, value: t.Node | undefined): void {
    const { exports } = this;
    // The property would be added to an object that is evaluated as a whole.
    if (exports.whole && exports.named.size === 0) exports.obscuredAt ??= at;
    const isKnown = value && !this.given.has(name);
    exports.named.set(name, isKnown ? { kind: 'local', node: value } : { kind: 'unknown', node: at });
    if (value?.type !== 'UnaryExpression' || value.operator !== 'void') this.given.add(name);
  }

  /** What the target is set to, if that happens exactly once, when the file is loaded. */
  private assignedValue(target: t.Node): t.Node | undefined {
    const parent = this.analysis.parent(target);
    if (
      parent?.type !== 'AssignmentExpression' ||
      parent.left !== target ||
      parent.operator !== '=' ||
      !this.runsOnce(parent)
    )
      return undefined;
    // In `const A = (exports.A = [])`, the two are one object.
    const outer = this.analysis.parent(this.analysis.wrapped(parent));
    if (outer?.type === 'VariableDeclarator' && outer.id.type === 'Identifier') return outer.id;
    let value: t.Node = parent.right;
    while (value.type === 'AssignmentExpression' && isExportsObject(rootOfAssignment(value)))
      value = value.right;
    return value;
  }

  private runsOnce(node: t.Node): boolean {
    const isStraight = ({ type }: t.Node): boolean =>
      isOneOf(
        type,
        'AssignmentExpression',
        'ExpressionStatement',
        'SequenceExpression',
        'ParenthesizedExpression',
        'VariableDeclaration',
        'VariableDeclarator',
      );
    const { analysis } = this;
    const returnsEarly = (each: t.Node): boolean =>
      each.type === 'ReturnStatement' && (each.start ?? 0) < (node.start ?? 0);
    this.firstReturn ??=
      find(analysis.root, ({ type }) => type === 'ReturnStatement', isFunction) ?? analysis.root;
    return (
      analysis.closest(analysis.parent(node), (each) => !isStraight(each)) === analysis.root &&
      !returnsEarly(this.firstReturn)
    );
  }
}

function rootOfAssignment({ left }: t.AssignmentExpression): t.Node {
  return isAccess(left) && !isExportsObject(left) ? left.object : left;
}

/** The `x` of `{ value: x }`, or of the `{ get() { return x; } }` with which compilers re-export. */
function valueOfDescriptor(descriptor: t.Node | undefined): t.Node | undefined {
  for (const member of descriptor?.type === 'ObjectExpression' ? descriptor.properties : []) {
    if (member.type === 'SpreadElement') return undefined;
    const key = staticKey(member.key, member.computed);
    const value = member.type === 'ObjectProperty' ? member.value : member;
    if (key === 'value') return value;
    if (key !== 'get' || !isFunction(value)) continue;
    if (value.body.type !== 'BlockStatement') return value.body;
    const [only] = value.body.body;
    return (only?.type === 'ReturnStatement' && only.argument) || undefined;
  }
  return undefined;
}
