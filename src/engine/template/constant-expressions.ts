// Which expressions of a template depend on nothing but literals and parameters, judged by syntax alone.
import type * as t from '@babel/types';
import { getOrCreate } from '../../support/maps.js';
import type { ScopeAnalysis } from '../../syntax/analysis.js';
import { isWritten } from '../../syntax/mutation.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { isAtom, isTypeParameterList, type NodeType } from '../../syntax/node-types.js';
import * as tree from '../../syntax/tree.js';
import { isCallback } from '../../syntax/tree.js';
import type { Templates } from './template.js';

/** What an expression is made of. The whole is the greatest of its parts. */
const LITERALS = 0;
export const PARAMETERS = 1;
export const OTHER = 2;

const COMPOSITE = new Set<NodeType>([
  'UnaryExpression',
  'BinaryExpression',
  'LogicalExpression',
  'ConditionalExpression',
  'TemplateLiteral',
  'MemberExpression',
  'OptionalMemberExpression',
  'CallExpression',
  'OptionalCallExpression',
  'ArrayExpression',
  'ObjectExpression',
  'ObjectProperty',
  'SpreadElement',
  'ArrowFunctionExpression',
  'ArrayPattern',
  'ObjectPattern',
]);

export class ConstantExpressions {
  private readonly makeups = new Map<t.Node, number>();

  constructor(
    private readonly analysis: ScopeAnalysis,
    private readonly templates: Templates,
    private readonly isHelper: (node: t.Node) => boolean,
  ) {}

  makeup(node: t.Node): number {
    return getOrCreate(this.makeups, node, () => this.examine(node));
  }

  private examine(node: t.Node): number {
    const { analysis, templates } = this;
    if (tree.isWrapper(node)) return this.makeup(node.expression);
    if (this.isHelper(node)) return PARAMETERS;
    if (node.type === 'Identifier') {
      if (mayHavePlaceholder(node.name)) return OTHER;
      if (!analysis.occurrence(node)) return LITERALS;
      const binding = analysis.binding(node);
      if (!binding) return /^(undefined|NaN|Infinity)$/.test(node.name) ? LITERALS : OTHER;
      if (templates.isBound(binding)) return PARAMETERS;
      // The parameter of a callback is fine inside a larger fold. By itself, evaluation refuses it.
      const { owner } = binding.declarations[0];
      return owner.type === 'ArrowFunctionExpression' && isCallback(owner, analysis.parent(owner))
        ? LITERALS
        : OTHER;
    }
    if (!COMPOSITE.has(node.type)) return isAtom(node) || node.type === 'TemplateElement' ? LITERALS : OTHER;
    if (node.type === 'ArrowFunctionExpression' && !isCallback(node, analysis.parent(node))) return OTHER;
    if (isWritten(analysis, node)) return OTHER;
    let makeup = LITERALS;
    tree.forEachChild(node, (child) => {
      if (makeup !== OTHER && !isTypeParameterList(child) && child.type !== 'TSTypeAnnotation')
        makeup = Math.max(makeup, this.makeup(child));
    });
    return makeup;
  }
}
