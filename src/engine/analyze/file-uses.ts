// What a program does with the list that `files` gives. A file's text is to reach the output only if the program can
// see it there, so `for (const { path } of files('./*.png'))` gets a list of paths alone.
import type * as t from '@babel/types';
import { type Binding, globalPathOf, isExported, type ScopeAnalysis } from '../../syntax/analysis.js';
import { callOf, isWritten } from '../../syntax/mutation.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import {
  type CallNode,
  fields,
  find,
  isAccess,
  isCall,
  isField,
  isFunction,
  isFunctionLiteral,
  isLoop,
  staticKey,
  unwrap,
} from '../../syntax/tree.js';
import { type CallFacts, type Facts, type FileChain, macroUseOf } from './facts.js';

/**
 * The expressions that go on from such a list, or from a constant that holds it, as `posts.map(…).join()` does.
 * Each is computed by the build if it can be. One that states a type is not, as a literal would lose that.
 */
export function findFileChains({ analysis, calls }: CallFacts): Map<t.Node, FileChain> {
  const chains = new Map<t.Node, FileChain>();
  const lists = [...calls.values()].filter(({ macro }) => macro.listsFiles);
  const pending = new Map<t.Node, FileChain>(
    lists.map(({ node }) => [node, { isShared: false, demand: 'needed' }]),
  );
  const mayRepeat = (use: t.Node): boolean =>
    analysis.closest(use, (each) => isFunction(each) || isLoop(each) || isField(each)) !== undefined;

  for (const [start, chain] of pending) {
    const node = analysis.wrapped(start);
    const parent = analysis.parent(node);
    const binding = parent?.type === 'VariableDeclarator' && analysis.binding(parent.id);
    if (binding) {
      const isShared = binding.references.length > 1 || isExported(analysis, binding.declarations[0]);
      for (const { node: use } of binding.references)
        pending.set(use, isShared || mayRepeat(use) ? { isShared: true, demand: 'computable' } : chain);
    }
    const array = arrayAround(analysis, node);
    if (array) pending.set(array, { ...chain, demand: 'computable' });
    // What follows a `?.` cannot be parted from it.
    if (parent?.type !== 'MemberExpression' || parent.object !== node) continue;
    const step = callOf(analysis, parent) ?? parent;
    if (step.type === 'OptionalCallExpression' || isWritten(analysis, step) || find(step, statesType))
      continue;
    const isOuter = (name: t.Node): boolean =>
      analysis.occurrence(name) !== undefined &&
      !analysis.contains(node, name) &&
      !analysis.contains(step, analysis.binding(name)?.scope.node ?? analysis.root);
    const next: FileChain = find(step, isOuter) ? { ...chain, demand: 'computable' } : chain;
    chains.set(step, next);
    pending.set(step, next);
  }
  return chains;
}

/** `[...list]` or `Array.from(list)`, for the list. */
function arrayAround(analysis: ScopeAnalysis, list: t.Node): t.Node | undefined {
  const parent = analysis.parent(list);
  if (isCall(parent))
    return parent.arguments.length === 1 && isArrayFrom(analysis, parent) ? parent : undefined;
  const array = parent?.type === 'SpreadElement' ? analysis.parent(parent) : undefined;
  return array?.type === 'ArrayExpression' ? array : undefined;
}

function isArrayFrom(analysis: ScopeAnalysis, { callee }: CallNode): boolean {
  return globalPathOf(analysis, callee) === 'Array.from';
}

function statesType(node: t.Node): boolean {
  const { typeAnnotation, returnType, typeArguments, typeParameters } = fields(node);
  return Boolean(typeAnnotation ?? returnType ?? typeArguments ?? typeParameters);
}

type FilesShape = 'list' | 'file';

interface ListMethod {
  /** For each parameter of its callback, whether that is a file. The one after these is the list itself. */
  readonly params?: readonly boolean[];
  /** What it gives, if that holds files. */
  readonly gives?: FilesShape;
}

const methods = (names: string, method: ListMethod) =>
  names.split(' ').map((name) => [name, method] as const);
const EACH_FILE = [true, false];

const METHODS = new Map<string | undefined, ListMethod>([
  ...methods('map flatMap forEach some every findIndex', { params: EACH_FILE }),
  ...methods('find findLast', { params: EACH_FILE, gives: 'file' }),
  ...methods('filter', { params: EACH_FILE, gives: 'list' }),
  ...methods('sort toSorted', { params: [true, true], gives: 'list' }),
  ...methods('reduce', { params: [false, true, false] }),
  ...methods('slice concat reverse toReversed', { gives: 'list' }),
  ...methods('at pop shift', { gives: 'file' }),
]);

/** Follows a list of files, or one file, through the program. Each method says whether it has seen every use. */
export class FileUses {
  /** The fields that the program reads. */
  readonly keys = new Set<string>();
  /** Whether a type is stated on the way, which may ask for the other fields too. */
  isTyped = false;
  private readonly seen = new Set<Binding>();

  constructor(private readonly facts: Facts) {}

  ofValue(start: t.Node, shape: FilesShape): boolean {
    const { analysis } = this.facts;
    const node = analysis.wrapped(start);
    const parent = analysis.parent(node);
    this.isTyped ||= node !== start && statesType(node);
    if (isAccess(parent)) return parent.object === node && this.ofAccess(parent, shape);
    const array = shape === 'list' && arrayAround(analysis, node);
    if (array) return this.ofValue(array, 'list');
    if (isCall(parent)) {
      if (isArrayFrom(analysis, parent))
        return (
          shape === 'list' && parent.arguments[0] === node && this.ofCallback(parent.arguments[1], EACH_FILE)
        );
      const { args = [], targets = [], isSingle } = macroUseOf(this.facts, parent) ?? {};
      const index = args.indexOf(node);
      if (index < 0 || targets.length === 0 || args.some(({ type }) => type === 'SpreadElement'))
        return false;
      return isSingle
        ? this.ofPattern(targets[index], shape)
        : shape === 'list' && this.ofPattern(targets[index], 'file');
    }
    switch (parent?.type) {
      case 'VariableDeclarator':
        return this.ofPattern(parent.id, shape);
      case 'ForOfStatement':
        return (
          shape === 'list' &&
          parent.left.type === 'VariableDeclaration' &&
          this.ofPattern(parent.left.declarations[0]?.id, 'file')
        );
      case 'TSTypeQuery':
        return (this.isTyped = true);
      default:
        return (
          parent?.type === 'ExpressionStatement' ||
          (parent?.type === 'UnaryExpression' && parent.operator === '!')
        );
    }
  }

  private ofAccess(access: t.MemberExpression | t.OptionalMemberExpression, shape: FilesShape): boolean {
    const key = staticKey(access.property, access.computed);
    const call = callOf(this.facts.analysis, access);
    if (shape === 'file') return !call && this.add(key);
    if (!call) return key === 'length' || (access.computed && this.ofValue(access, 'file'));
    const method = METHODS.get(key);
    if (!method || !isCall(call)) return false;
    // With no start, the first file is the sum so far.
    if (key === 'reduce' && call.arguments.length < 2) return false;
    if (method.params && !this.ofCallback(call.arguments[0], method.params)) return false;
    return !method.gives || this.ofValue(call, method.gives);
  }

  private ofCallback(argument: t.Node | undefined, areFiles: readonly boolean[]): boolean {
    const callback = argument && unwrap(argument);
    // `arguments` has them all, and TypeScript's `this` parameter takes none.
    const isUnclear = (node: t.Node): boolean =>
      node.type === 'Identifier' && ['arguments', 'this'].includes(node.name);
    if (!isFunctionLiteral(callback) || callback.params.length > areFiles.length) return false;
    if (find(callback, isUnclear)) return false;
    return callback.params.every((param, index) =>
      areFiles[index] ? this.ofPattern(param, 'file') : param.type !== 'RestElement',
    );
  }

  private ofPattern(pattern: t.Node | null | undefined, shape: FilesShape): boolean {
    if (!pattern) return false;
    this.isTyped ||= statesType(pattern);
    if (pattern.type === 'ArrayPattern')
      return shape === 'list' && pattern.elements.every((each) => !each || this.ofPattern(each, 'file'));
    if (pattern.type === 'ObjectPattern') {
      const keys = pattern.properties.map(
        (each) => each.type === 'ObjectProperty' && staticKey(each.key, each.computed),
      );
      return keys.every((key) => (shape === 'file' ? this.add(key || undefined) : key === 'length'));
    }
    const binding = this.facts.analysis.binding(pattern);
    if (!binding || this.hasUnseenUses(binding)) return false;
    if (this.seen.has(binding)) return true;
    this.seen.add(binding);
    return binding.references.every(({ node }) => this.ofValue(node, shape));
  }

  private add(key: string | undefined): boolean {
    if (key !== undefined) this.keys.add(key);
    return key !== undefined && !mayHavePlaceholder(key);
  }

  /** Another file, the markup of a component, or a name that is yet to be made may lead to it. */
  private hasUnseenUses({ name, scope, declarations }: Binding): boolean {
    const { analysis, calls, component } = this.facts;
    const [declaration] = declarations;
    if (declaration.kind === 'param') return false;
    const mayBecomeName = (free: string): boolean => {
      const parts = free.split('$');
      return (
        mayHavePlaceholder(free) &&
        name.startsWith(parts[0] as string) &&
        name.endsWith(parts.at(-1) as string)
      );
    };
    return (
      isExported(analysis, declaration) ||
      (component !== undefined && !scope.parent) ||
      mayHavePlaceholder(name) ||
      [...analysis.free.keys()].some(mayBecomeName) ||
      [...calls.values()].some(({ macro }) => macro.kind === 'reference' || 'renames' in macro)
    );
  }
}
