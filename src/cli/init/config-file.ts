// Finds the settings in a configuration file, in JavaScript or JSON, without running it.
import { parseExpression } from '@babel/parser';
import type * as t from '@babel/types';
import { SCRIPT } from '../../support/files.js';
import { analyzeScopes, type ScopeAnalysis } from '../../syntax/analysis.js';
import { addCommonJsExports } from '../../modules/commonjs.js';
import { exportsOf } from '../../syntax/exports.js';
import { parseFile } from '../../syntax/parse.js';
import { find, isAccess, isFunction, staticKey, unwrap, walk } from '../../syntax/tree.js';

/** Reading the file does not show that an edit would have its effect. The user is then given the lines to add. */
export class NotUnderstood extends Error {}

/** The helpers whose last argument is the configuration, or is merged into it with its lists kept. */
const HELPERS = ['defineConfig', 'defineProject', 'mergeConfig', 'merge'];

export class ConfigFile {
  readonly isJson: boolean;
  readonly root: t.Node;
  readonly analysis: ScopeAnalysis;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.isJson = !SCRIPT.test(path);
    try {
      this.root = this.isJson ? parseExpression(text) : parseFile({ path, text });
    } catch {
      throw new NotUnderstood();
    }
    this.analysis = analyzeScopes(this.root);
  }

  /** The expression that the file exports. */
  exported(): t.Node {
    if (this.root.type !== 'Program') return this.root;
    const exports = exportsOf(this.root.body);
    addCommonJsExports(exports, this.analysis);
    const byDefault = exports.named.get('default');
    const node = byDefault?.kind === 'local' ? byDefault.node : exports.whole;
    if (!node || exports.obscuredAt) throw new NotUnderstood();
    return node;
  }

  /** The expressions that a node may come to, through constants, branches, and functions that give the settings. */
  valuesOf(written: t.Node, helpers = HELPERS, trail: readonly t.Node[] = []): t.Node[] {
    const node = unwrap(written);
    if (trail.includes(node)) throw new NotUnderstood();
    const next = this.sourcesOf(node, helpers);
    return next ? next.flatMap((each) => this.valuesOf(each, helpers, [...trail, node])) : [node];
  }

  private sourcesOf(node: t.Node, helpers: readonly string[]): readonly t.Node[] | undefined {
    if (isFunction(node)) return resultsOf(node);
    if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate];
    if (node.type === 'Identifier') {
      const { kind, owner } = this.analysis.binding(node)?.declarations[0] ?? {};
      if (owner?.type === 'FunctionDeclaration') return [owner];
      const isConstant = kind === 'const' && owner?.type === 'VariableDeclarator';
      return isConstant && owner.id.type === 'Identifier' && owner.init ? [owner.init] : undefined;
    }
    if (node.type !== 'CallExpression' || node.arguments.length === 0) return undefined;
    if (helpers.includes(calleeOf(node))) return node.arguments.slice(-1);
    const { callee, arguments: args } = node;
    const dropsGaps =
      calleeOf(node) === 'filter' && args[0]?.type === 'Identifier' && args[0].name === 'Boolean';
    return dropsGaps && isAccess(callee) ? [callee.object] : undefined;
  }

  /** The object literals that a node may come to. A bundler also takes a list of them. */
  objectsOf(node: t.Node): t.ObjectExpression[] {
    const objects = this.valuesOf(node).flatMap((value) => {
      if (value.type === 'ObjectExpression') return [value];
      if (value.type !== 'ArrayExpression') throw new NotUnderstood();
      return value.elements.flatMap((element) => (element ? this.objectsOf(element) : []));
    });
    if (objects.length === 0) throw new NotUnderstood();
    return [...new Set(objects)];
  }

  /** The array literals that a node may come to. */
  arraysOf(node: t.Node): t.ArrayExpression[] {
    const values = this.valuesOf(node);
    if (values.length > 0 && values.every((value) => value.type === 'ArrayExpression')) return values;
    throw new NotUnderstood();
  }

  /** The value that an object has under a key, or nothing if it surely has none. */
  valueAt(object: t.ObjectExpression, key: string): t.Node | undefined {
    if (find(this.root, (node) => assigns(node, key))) throw new NotUnderstood();
    for (const member of object.properties.toReversed()) {
      if (member.type === 'SpreadElement') {
        const spread = unwrap(member.argument);
        // As in `...(isProduction && { minify: true })`.
        const isOptional = spread.type === 'LogicalExpression' && spread.operator === '&&';
        const values = this.objectsOf(isOptional ? spread.right : spread).map((each) =>
          this.valueAt(each, key),
        );
        if (values.every((value) => !value)) continue;
        if (isOptional || values.length > 1) throw new NotUnderstood();
        return values[0];
      }
      if (staticKey(member.key, member.computed) !== key) continue;
      if (member.type === 'ObjectMethod') throw new NotUnderstood();
      return member.value;
    }
    return undefined;
  }

  /** The string literals that have one of these values. A comment does not count. */
  strings(values: readonly string[], within = this.root): t.StringLiteral[] {
    const found: t.StringLiteral[] = [];
    walk(within, (node) => {
      if (node.type === 'StringLiteral' && values.includes(node.value)) found.push(node);
    });
    return found;
  }
}

/** The last name in what is called: `config` of `tseslint.config(…)`. */
export function calleeOf({ callee }: t.CallExpression): string {
  return (isAccess(callee) ? staticKey(callee.property, callee.computed) : staticKey(callee)) ?? '';
}

function resultsOf({ body }: t.Function): t.Node[] {
  if (body.type !== 'BlockStatement') return [body];
  const results: t.Node[] = [];
  walk(body, (node) => {
    if (node.type === 'ReturnStatement' && node.argument) results.push(node.argument);
    return !isFunction(node);
  });
  return results;
}

function assigns(node: t.Node, key: string): boolean {
  if (node.type !== 'AssignmentExpression' || !isAccess(node.left)) return false;
  return staticKey(node.left.property, node.left.computed) === key;
}
