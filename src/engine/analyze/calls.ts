// Finds every call of a macro, and checks its form. Nothing is evaluated yet.
import type * as t from '@babel/types';
import { nearest } from '../../case/nearest.js';
import { MacroError, replacingAll, type Fix, type SourceFile } from '../../support/errors.js';
import { PACKAGE } from '../../support/package.js';
import type { ScopeAnalysis } from '../../syntax/analysis.js';
import { isTypeImport } from '../../syntax/exports.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { TYPE } from '../../syntax/scope.js';
import { bindsThis, isAccess, isFunctionLiteral, staticKey, unwrap } from '../../syntax/tree.js';
import { Templates, type Template } from '../template/template.js';
import type { Call, CallFacts, MacroAlias, MacroImport, Signature, Source } from './facts.js';
import { requiresMacros } from './macro-imports.js';

/** Something that can be called: an imported macro, or a defined one with its template. */
interface Callable<M extends Signature = Signature> {
  readonly name: string;
  readonly macro: M;
  readonly style: MacroImport['style'];
  readonly template?: Template;
}

export function findCalls<M extends Signature>(
  source: Source,
  analysis: ScopeAnalysis,
  imports: readonly MacroImport[],
  macros: ReadonlyMap<string, M>,
): Pick<CallFacts<M>, 'calls' | 'templates'> {
  const { file, links } = source;
  const templates = new Templates(analysis);
  const finder = new CallFinder(file, analysis, templates, macros);
  for (const each of imports) finder.addImport(each);
  const style = requiresMacros(source, analysis) ? 'commonjs' : 'esm';
  for (const alias of links?.aliases ?? []) finder.addAlias(alias, style);
  templates.assignBindings();
  for (const { node } of analysis.free.get('arguments') ?? []) {
    if (!templates.isTemplate(analysis.closest(node, bindsThis))) continue;
    throw new MacroError(
      'A template has no `arguments`. Use a rest parameter, as in `(...values) => …`.',
      file,
      node,
    );
  }
  return { calls: finder.calls, templates };
}

class CallFinder<M extends Signature> {
  readonly calls = new Map<t.Node, Call<M>>();

  private readonly defined = new Map<t.Node, Callable<M>>();

  constructor(
    private readonly file: SourceFile,
    private readonly analysis: ScopeAnalysis,
    private readonly templates: Templates,
    private readonly macros: ReadonlyMap<string, M>,
  ) {}

  private error(at: t.Node, reason: string, fix?: Fix): MacroError {
    return new MacroError(reason, this.file, at, fix);
  }

  addImport({ binding, imported, style }: MacroImport): void {
    const { analysis } = this;
    const uses = binding.references.filter(({ space }) => space !== TYPE);
    const { parent, owner } = binding.declarations[0];
    const isType = [parent, owner].some(isTypeImport);
    if (
      isType &&
      uses.every((use) => use.parent.type === 'TSTypeQuery' || use.parent.type === 'ExportSpecifier')
    )
      return;
    if (imported && (uses.length > 0 || binding.references.length === 0) && !/^[A-Z]/.test(imported.name)) {
      // Without an alias, each use has the name too.
      const others = imported.name === binding.name ? binding.references.map(({ node }) => node) : [];
      this.lookUp(imported.name, imported.node, others);
    }
    for (const { node } of uses) {
      if (imported) {
        this.addUse(node, { name: imported.name, macro: this.lookUp(imported.name, imported.node), style });
        continue;
      }
      const access = analysis.parent(analysis.wrapped(node));
      const name =
        isAccess(access) && unwrap(access.object) === node
          ? staticKey(access.property, access.computed)
          : undefined;
      if ((!isAccess(access) || name === undefined) && this.macros.has(node.name)) {
        const named =
          style === 'esm'
            ? `import { ${node.name} } from '${PACKAGE}'`
            : `const { ${node.name} } = require('${PACKAGE}')`;
        throw this.error(
          node,
          `\`${node.name}\` holds all the macros here, and not the one of that name. Write \`${named}\`.`,
        );
      }
      if (!isAccess(access) || name === undefined) {
        throw this.error(
          node,
          `\`${node.name}\` holds macros, which do not exist at run time. Call one by its name, as in \`${node.name}.each(…)\`.`,
        );
      }
      this.addUse(access, { name, macro: this.lookUp(name, access.property), style });
    }
  }

  addAlias({ local, members, definition }: MacroAlias, style: MacroImport['style']): void {
    const { analysis } = this;
    const name = members.at(-1) ?? (local as t.Identifier).name;
    const callable = { ...(this.defined.get(definition) as Callable<M>), name, style };
    const enter = (object: t.Node | undefined, member: string): t.Node | undefined => {
      const access = object && analysis.parent(analysis.wrapped(object));
      return isAccess(access) && staticKey(access.property, access.computed) === member ? access : undefined;
    };
    for (const { node, parent } of analysis.binding(local)?.references ?? []) {
      const use = isHandedOn(parent) ? undefined : members.reduce(enter, node);
      if (use) this.addUse(use, callable);
    }
  }

  private lookUp(name: string, at: t.Node, others: readonly t.Node[] = []): M {
    const macro = this.macros.get(name);
    if (macro) return macro;
    const meant = nearest(name, this.macros.keys()) as string;
    const fix = at.type === 'Identifier' ? replacingAll(this.file, [at, ...others], meant) : undefined;
    throw this.error(at, `idents.macro has no macro \`${name}\`. Did you mean \`${meant}\`?`, fix);
  }

  private addUse(reference: t.Node, callable: Callable<M>): void {
    const { analysis } = this;
    const { name, macro, style } = callable;
    let callee = analysis.wrapped(reference);
    let node = analysis.parent(callee);
    const isExport =
      isAccess(node) && node.object === callee && staticKey(node.property, node.computed) === 'export';
    if (isExport) node = analysis.parent((callee = analysis.wrapped(node as t.Node)));
    if (isExport && macro.kind !== 'template' && macro.kind !== 'class') {
      throw this.error(
        callee,
        `${name}() declares nothing, so it has no \`.export\`. Write \`${macro.usage}\`.`,
      );
    }
    const exports = isExport ? style : undefined;

    if (node?.type === 'TaggedTemplateExpression' && node.tag === callee && macro.isTag) {
      this.calls.set(node, { node, name, macro, args: node.quasi.expressions, template: undefined, exports });
      return;
    }
    if (node?.type !== 'CallExpression' || node.callee !== callee)
      throw this.usedAsValue(reference, callable);

    const args: t.Node[] = [...node.arguments];
    const takesTemplate = !callable.template && (macro.kind === 'template' || macro.kind === 'definition');
    const mayOmit = macro.isTemplateOptional || (macro.repeats && !isExport && this.mayRepeat(node));
    const isOmitted = mayOmit && args.length <= macro.arguments[1];
    const literal = takesTemplate && !isOmitted ? this.takeTemplate(node, args, callable) : undefined;
    this.checkArguments(node, args, callable);
    if (macro.kind === 'definition')
      return this.addDefinition(node, literal as t.ArrowFunctionExpression, callable);
    const template = literal ? this.templates.add(literal) : callable.template;
    this.calls.set(node, { node, name, macro, args, template, exports });
  }

  /** Whether the call stands where it needs no template: as the value of a variable, or as a `case` label. */
  private mayRepeat(call: t.CallExpression): boolean {
    const parent = this.analysis.parent(this.analysis.wrapped(call));
    const [list] = call.arguments;
    return (
      (parent?.type === 'VariableDeclarator' || parent?.type === 'SwitchCase') &&
      !isFunctionLiteral(list && unwrap(list))
    );
  }

  private usedAsValue(reference: t.Node, { name, macro, template }: Callable): Error {
    const remedy = macro.runtimeModule
      ? `Call it directly, or import it from '${macro.runtimeModule}' to use it at run time.`
      : `Call it directly, as in \`${template ? `${name}(…)` : macro.usage}\`.`;
    return this.error(
      reference,
      `\`${name}\` is a macro, and cannot be used as a value: it does not exist at run time. ${remedy}`,
    );
  }

  private takeTemplate(call: t.Node, args: t.Node[], { name, macro }: Callable) {
    const last = args.pop();
    const template = last && unwrap(last);
    if (!isFunctionLiteral(template)) {
      throw this.error(
        last ?? call,
        `The last argument of ${name}() must be its template: a function that is written in place. Write \`${macro.usage}\`.`,
      );
    }
    if (template.generator) {
      throw this.error(
        template,
        'A template cannot be a generator. Remove the `*`, and declare a generator inside it instead.',
      );
    }
    return template;
  }

  private checkArguments(call: t.Node, args: readonly t.Node[], { name, macro }: Callable): void {
    const [fewest, most] = macro.arguments;
    const spread = args.find(({ type }) => type === 'SpreadElement');
    if (spread && ((macro.kind !== 'template' && macro.kind !== 'join') || most === Infinity)) return;
    if (!spread && args.length >= fewest && args.length <= most) return;
    const problem = spread
      ? 'takes no spread arguments'
      : `has too ${args.length < fewest ? 'few' : 'many'} arguments`;
    throw this.error(spread ?? args[most] ?? call, `${name}() ${problem}. Write \`${macro.usage}\`.`);
  }

  private addDefinition(
    node: t.CallExpression,
    literal: t.ArrowFunctionExpression,
    callable: Callable<M>,
  ): void {
    const { analysis } = this;
    const declarator = analysis.parent(analysis.wrapped(node));
    const binding = declarator?.type === 'VariableDeclarator' ? analysis.binding(declarator.id) : undefined;

    if (!declarator || binding?.declarations[0].kind !== 'const' || mayHavePlaceholder(binding.name)) {
      throw this.error(
        node,
        `A defined macro needs a plain constant as its name. Write \`${callable.macro.usage}\`.`,
      );
    }
    const template = this.templates.add(literal, binding);
    this.calls.set(node, {
      node,
      name: callable.name,
      macro: callable.macro,
      args: [],
      template,
      exports: undefined,
    });
    const defined = {
      name: binding.name,
      macro: callable.macro.defines as M,
      style: callable.style,
      template,
    };
    this.defined.set(binding.declarations[0].node, defined);
    for (const { node: reference, parent } of binding.references)
      if (!isHandedOn(parent)) this.addUse(reference, defined);
  }
}

/** Whether a reference only exports a macro, or names its type. */
export function isHandedOn({ type }: t.Node): boolean {
  return type === 'ExportSpecifier' || type === 'ExportDefaultDeclaration' || type === 'TSTypeQuery';
}
