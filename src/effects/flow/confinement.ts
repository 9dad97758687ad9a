// Proves that nothing can change an object, by checking that no use lets it out:
//
//   const SIZES = ['s', 'm']; SIZES.includes(x);   // confined
//   const SIZES = ['s', 'm']; show(SIZES);         // not confined, whatever `show` does
import type * as t from '@babel/types';
import { globalPathOf, isExported, type Binding, type ScopeAnalysis } from '../../syntax/analysis.js';
import { callOf, isWritten } from '../../syntax/mutation.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { isAtom } from '../../syntax/node-types.js';
import {
  isAccess,
  isCall,
  methodName,
  staticKey,
  unwrap,
  type Access,
  type CallNode,
} from '../../syntax/tree.js';
import { functionGives, isChangingMethod, methodGives, takesCallback } from './built-ins.js';
import type { Shape } from './shape.js';
import type { Exposure, FlowSource } from './source.js';

export function isConfined(
  { source, nodes, exported }: Exposure,
  shape: Shape,
  { andNeverCompared = false } = {},
): boolean {
  return (
    source !== undefined &&
    !exported &&
    !source.analysis.free.has('eval') &&
    nodes.every((node) => new Confinement(source, andNeverCompared).holds(node, shape)) &&
    !shape.withImplicitCode()
  );
}

class Confinement {
  private readonly analysis: ScopeAnalysis;
  /** A macro can hand its parameter on to itself. */
  private readonly checking = new Set<Binding>();

  constructor(
    private readonly source: FlowSource,
    private readonly isNeverCompared: boolean,
  ) {
    this.analysis = source.analysis;
  }

  /** Whether the code around the expression only reads the objects that it gives. With no shape, it gives none. */
  holds(expression: t.Node, shape: Shape | undefined): boolean {
    if (!shape) return true;
    const { analysis } = this;
    const occurrence = analysis.occurrence(expression);

    if (occurrence && 'kind' in occurrence) return !isExported(analysis, occurrence);
    const node = analysis.wrapped(expression);
    const parent = analysis.parent(node) as t.Node;
    switch (parent.type) {
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return parent.object !== node || this.holdsInAccess(parent, shape);
      case 'CallExpression':
      case 'OptionalCallExpression':
        return parent.callee === node || this.holdsAsArgument(parent, node, shape);
      case 'NewExpression':
        return globalPathOf(analysis, parent.callee) === 'Set' && !shape.part();
      case 'VariableDeclarator':
        return this.holdsInPattern(parent.id, shape);
      case 'ForOfStatement':
        return this.holdsInPattern(parent.left, shape.part());
      case 'SpreadElement':
        return !shape.part();
      case 'TemplateLiteral':
        return analysis.parent(parent)?.type !== 'TaggedTemplateExpression';
      case 'BinaryExpression':
        return !this.isNeverCompared || !/^[=!]==?$/.test(parent.operator);
      case 'IfStatement':
      case 'ForInStatement':
      case 'UnaryExpression':
      case 'TSTypeQuery':
      case 'TSTypeReference':
      case 'TSQualifiedName':
        return true;
      default:
        return false;
    }
  }

  private holdsInAccess(access: Access, shape: Shape): boolean {
    if (isWritten(this.analysis, access) || this.source.mutations.assignedArguments.has(access)) return false;
    if (shape.hasLastIndex()) return false;
    const key = staticKey(access.property, access.computed);
    const call = callOf(this.analysis, access);
    if (!call) return this.holds(access, shape.part(key));
    const gives = key !== undefined && shape.hasBuiltIn(key) && methodGives(key);
    if (!gives || gives === 'same') return false;

    const parts = shape.part();
    const callback = takesCallback(key) && call.arguments[0] && unwrap(call.arguments[0]);
    if (callback) {
      // After the item and its index, a callback is given the collection itself.
      const most = gives === 'reduction' ? 3 : 2;
      if (callback.type !== 'ArrowFunctionExpression' || callback.params.length > most) return false;
      if (
        !callback.params.every((param) => param.type !== 'RestElement' && this.holdsInPattern(param, parts))
      )
        return false;
    }
    if (!parts || gives === 'nothing' || gives === 'results') return true;
    return gives === 'part' ? this.holds(call, parts) : gives === 'parts' && this.holds(call, shape);
  }

  private holdsAsArgument(call: CallNode, argument: t.Node, shape: Shape): boolean {
    const use = this.source.macroUse(call);
    if (use) {
      const target = use.targets[use.args.indexOf(argument)];
      if (use.targets.some(({ type }) => type === 'RestElement')) return false;
      return !target || this.holdsInPattern(target, use.isSingle ? shape : shape.part());
    }
    const path = globalPathOf(this.analysis, call.callee);
    const gives = path && functionGives(path);
    // A replacer is handed each part.
    const replacer = path === 'JSON.stringify' && call.arguments[1];
    if (replacer && !isAtom(replacer) && replacer.type !== 'ArrayExpression') return false;
    if (path === 'Array.from' && call.arguments.length > 1 && shape.part()) return false;
    if (path === 'Object.freeze') return this.holds(call, shape);
    return gives === 'nothing' || (Boolean(gives) && gives !== 'same' && !shape.part());
  }

  private holdsInPattern(pattern: t.Node | null | undefined, shape: Shape | undefined): boolean {
    if (!pattern || !shape) return true;
    switch (pattern.type) {
      case 'VariableDeclaration':
        return this.holdsInPattern(pattern.declarations[0]?.id, shape);
      case 'AssignmentPattern':
        return this.holdsInPattern(pattern.left, shape);
      case 'ArrayPattern':
        return pattern.elements.every((item) => this.holdsInPattern(item, shape.part()));
      case 'ObjectPattern':
        return pattern.properties.every((item) =>
          item.type === 'RestElement'
            ? !shape.part()
            : this.holdsInPattern(item.value, shape.part(staticKey(item.key, item.computed))),
        );
      case 'Identifier':
        return this.holdsInVariable(pattern, shape);
      default:
        return false;
    }
  }

  private holdsInVariable(id: t.Identifier, shape: Shape): boolean {
    const binding = this.analysis.binding(id);
    // A pasted name has uses that are spelled differently.
    if (!binding || mayHavePlaceholder(id.name) || this.checking.has(binding)) return false;
    this.checking.add(binding);
    const holds = [...binding.declarations, ...binding.references].every(({ node }) =>
      this.holds(node, shape),
    );
    this.checking.delete(binding);
    return holds;
  }
}

/** Whether the code right around an expression plainly changes the object that it gives, or a part of that. */
export function isChangedAt(analysis: ScopeAnalysis, expression: t.Node): boolean {
  const node = analysis.wrapped(expression);
  const parent = analysis.parent(node);
  if (isAccess(parent) && parent.object === node) {
    const call = callOf(analysis, parent);
    return call
      ? isChangingMethod(methodName(call) ?? '')
      : isWritten(analysis, parent) || isChangedAt(analysis, parent);
  }
  const path = isCall(parent) && parent.arguments[0] === node && globalPathOf(analysis, parent.callee);
  return (
    Boolean(path) &&
    /^(Object|Reflect)\.(?!create|apply|construct)\w+$/.test(path as string) &&
    !functionGives(path as string)
  );
}
