// Checks the expanded program for what the parser would have refused, had it been written by hand.
import path from 'node:path';
import type * as t from '@babel/types';
import { isAwait } from '../../effects/code.js';
import { diagnostic, isForeign } from '../../support/errors.js';
import { isDeclaration } from '../../syntax/node-types.js';
import { isStandardGlobal } from '../evaluate/realm.js';
import type { Expansion } from '../expand/expand-calls.js';
import { getOrCreate } from '../../support/maps.js';
import type { Editor } from '../../syntax/editor.js';
import { nameOf } from '../../syntax/exports.js';
import { keyOf, nameOfMember } from '../../syntax/members.js';
import { make } from '../../syntax/nodes.js';
import type { Scope } from '../../syntax/scope.js';
import { bindsThis, declaredNames, enumMembers, fields, find, isFunction, walk } from '../../syntax/tree.js';
import { checkMembers, collision } from './collisions.js';
import type { Hygiene } from './hygiene.js';
import type { OutputBinding } from './output-binding.js';

export class Validator {
  private readonly privateNames = new Map<t.Node, Set<string | undefined>>();

  constructor(
    private readonly expansion: Expansion,
    private readonly editor: Editor,
  ) {}

  /** Checks one node of the output. */
  enter(node: t.Node, scope: Scope, parent: t.Node): void {
    const { expansion } = this;
    switch (node.type) {
      case 'ObjectExpression':
        return checkMembers(expansion, node.properties);
      case 'JSXOpeningElement':
        return checkMembers(expansion, node.attributes);
      case 'TSEnumDeclaration':
        return checkMembers(expansion, enumMembers(node));
      case 'ClassBody':
        return checkMembers(expansion, [...parameterProperties(node), ...this.withoutDummyFields(node)]);
      case 'TSInterfaceBody':
      case 'TSTypeLiteral':
        return checkMembers(
          expansion,
          ('members' in node ? node.members : node.body).filter(({ type }) => type === 'TSPropertySignature'),
        );
      case 'TSUnionType':
      case 'TSIntersectionType': {
        // The language has no way to write these lists empty.
        const type = node.type === 'TSUnionType' ? 'TSNeverKeyword' : 'TSUnknownKeyword';
        const isWritten = expansion.analysis.has(node) && !this.editor.replacements.has(node);
        if (node.types.length > 1 || isWritten) return;
        return this.editor.replace(parent, node, [node.types[0] ?? make(node, { type })]);
      }
      case 'TSTypeParameterDeclaration':
      case 'TSTypeParameterInstantiation':
        return node.params.length > 0 ? undefined : this.editor.replace(parent, node, []);
      case 'ClassDeclaration':
      case 'ClassExpression':
        if (node.implements?.length === 0) node.implements = null;
        return;
      case 'JSXElement':
      case 'JSXFragment':
        return this.checkJsx(node, parent);
      case 'PrivateName':
        return this.checkPrivateName(node, scope);
      case 'LabeledStatement':
        return relabelInner(node);
      case 'YieldExpression':
        return this.checkSuspension(node, scope, 'generator');
      default:
        if (isAwait(node)) this.checkSuspension(node, scope, 'async');
    }
  }

  private checkJsx(node: t.JSXElement | t.JSXFragment, parent: t.Node): void {
    const { analysis, dialect, file, root } = this.expansion;
    if (analysis.has(node)) return;
    if (isForeign(node) && dialect.lacksJsx) {
      const name = path.basename(file.path ?? '');
      const remedy = dialect.isTypeScript
        ? `Rename that to ${name.replace(/\.\w+$/, '.tsx')}.`
        : 'Turn on JSX for that file.';
      const error = root.error(
        node,
        `This macro gives JSX, which ${name || 'the calling file'} cannot hold. ${remedy}`,
      );
      const call = [...this.editor.replacements].find(([, nodes]) =>
        nodes.some((each) => find(each, (inner) => inner === node)),
      );
      throw Object.assign(error, { call: call && diagnostic(error.reason, file, call[0]) });
    }
    // Babel prints `<b />.props`, which TypeScript does not parse.
    const { object, callee, tag } = fields(parent);
    if ((object ?? callee ?? tag) === node && !analysis.has(parent))
      this.editor.replace(parent, node, [make(node, { type: 'ParenthesizedExpression', expression: node })]);
  }

  /** Drops each bare `#name;` that is there only so that the inner class parses. */
  private withoutDummyFields(body: t.ClassBody): t.Node[] {
    const { marks } = this.expansion;
    const isOptional = (member: t.Node): boolean => marks.get(member)?.isOptional ?? false;
    if (!body.body.some(isOptional)) return body.body;
    const declared = new Map<string | undefined, t.Node>();
    for (const member of body.body) if (!isOptional(member)) declared.set(nameOfMember(member), member);
    return body.body.filter((member) => {
      const first = getOrCreate(declared, nameOfMember(member), () => member);
      // Two items that paste one name are still a collision.
      const isRepeated = first.loc === member.loc && marks.get(keyOf(member) as t.Node)?.pasted;
      if (first === member || !isOptional(member) || isRepeated) return true;
      this.editor.replace(body, member, []);
      return false;
    });
  }

  private checkPrivateName(node: t.PrivateName, from: Scope): void {
    if (this.expansion.analysis.has(node)) return;
    const name = `#${node.id.name}`;
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const owner = scope.node;
      if (owner.type !== 'ClassDeclaration' && owner.type !== 'ClassExpression') continue;
      if (getOrCreate(this.privateNames, owner, () => new Set(owner.body.body.map(nameOfMember))).has(name))
        return;
    }
    const { frame } = this.expansion.marks.get(node.id) ?? { frame: this.expansion.root };
    throw frame.error(node, `No class around this declares \`${name}\`. Declare it there.`);
  }

  private checkSuspension(node: t.Node, from: Scope, kind: 'async' | 'generator'): void {
    const { analysis, root } = this.expansion;
    if (analysis.has(node)) return;
    let scope = from;
    while (scope.parent && !isFunction(scope.node) && !bindsThis(scope.node)) scope = scope.parent;
    if (scope.node.type === 'Program' ? kind === 'async' : fields(scope.node)[kind]) return;
    throw root.error(
      node,
      kind === 'async'
        ? 'This `await` lands in the code around the macro call, which is not async. Make that function `async`.'
        : 'This `yield` would leave its generator. Put it in a constant before the macro call, and pass that.',
    );
  }

  /** The checks that need every name resolved. */
  checkNames(hygiene: Hygiene): void {
    const { analysis, marks, root, undecided } = this.expansion;
    for (const { node, parent } of hygiene.free) {
      if (parent.type === 'ExportSpecifier') {
        throw root.error(
          node,
          `\`${node.name}\` is exported, but neither declared nor generated. Check its spelling.`,
        );
      }
    }
    const free = new Set(hygiene.free.map(({ node }) => node.name));
    for (const {
      name,
      declarations: [{ node }],
      references,
    } of hygiene.bindings) {
      const mark = marks.get(node);
      if (!mark?.pasted) continue;
      if (mark.ifUnused && references.length === 0) throw mark.frame.error(node, mark.ifUnused);
      const isUnexported = mark.isStranded && references.length === 0;
      if (!isUnexported && !free.has(name)) continue;
      const why = undecided.get(analysis.closest(mark.pasted, (each) => undecided.has(each)) as t.Node);
      if (why)
        throw mark.frame.error(
          node,
          `Whether \`${name}\` exists has to be known at build time, but ${why()}`,
        );
      if (!isUnexported) continue;
      throw mark.frame.error(
        node,
        `\`${name}\` cannot be exported, because it is declared in a branch that is decided at run time. ` +
          'The build decides a test on a parameter and constants. Pass the value to the template, or test inside the declaration.',
      );
    }
    for (const binding of hygiene.bindings) this.checkHiddenGlobal(binding);
  }

  /** `const $Name$ = …` with the item 'map' takes `Map` away from the rest of the file. */
  private checkHiddenGlobal({ name, declarations: [{ node }], references, open }: OutputBinding): void {
    const { analysis, marks, warnings } = this.expansion;
    if (!open?.pasted || !analysis.free.has(name) || !isWellKnownGlobal(name)) return;
    const use = references.find(
      (each) => !marks.get(each.node)?.pasted && each.parent.type !== 'ExportSpecifier',
    );
    if (!use) return;
    warnings.add(
      node,
      `This declares \`${name}\`, which hides the global that line ${use.node.loc?.start.line} seems to mean. Add a prefix or a suffix to the name, or write \`globalThis.${name}\` there.`,
      { within: analysis.closest(open.pasted, isDeclaration) },
    );
  }

  /** Declarations of one name were checked as such. A specifier can still export a name again. */
  checkExports({ body }: t.Program, hygiene: Hygiene): void {
    const statements = body.filter(
      (node) => node.type === 'ExportNamedDeclaration' || node.type === 'ExportDefaultDeclaration',
    );
    const claims = new Map<string, t.Node>();
    const claim = (name: string, node: t.Node): void => {
      const other = claims.get(name);
      if (other)
        throw collision(
          `export \`${name}\``,
          { node: other, mark: hygiene.markOf(other) },
          { node, mark: hygiene.markOf(node) },
        );
    };
    for (const statement of statements) {
      for (const specifier of statement.type === 'ExportNamedDeclaration' && statement.exportKind !== 'type'
        ? statement.specifiers
        : []) {
        if (specifier.type === 'ExportSpecifier' && specifier.exportKind === 'type') continue;
        const isPasted = this.expansion.marks.has(specifier.exported);
        const node = isPasted
          ? specifier.exported
          : specifier.type === 'ExportSpecifier'
            ? specifier.local
            : specifier;
        claim(nameOf(specifier.exported), node);
        claims.set(nameOf(specifier.exported), node);
      }
    }
    for (const statement of claims.size > 0 ? statements : []) {
      if (statement.type === 'ExportDefaultDeclaration') claim('default', statement);
      else if (statement.exportKind !== 'type')
        for (const id of declaredNames(statement.declaration)) claim(id.name, id);
    }
  }
}

/** The fields that `constructor(public a)` declares. */
function parameterProperties({ body }: t.ClassBody): t.Node[] {
  const params = body.flatMap((member) =>
    member.type === 'ClassMethod' && member.kind === 'constructor' ? member.params : [],
  );
  const ids = params.flatMap((param) =>
    param.type === 'TSParameterProperty' ? declaredNames(param.parameter) : [],
  );
  return ids.map((key) => make(key, { type: 'ClassProperty', key }));
}

/** A template's label may end up inside the same label of the code around it. */
function relabelInner(outer: t.LabeledStatement): void {
  const { name } = outer.label;
  walk(outer.body, (inner) => {
    if (inner.type !== 'LabeledStatement' || inner.label.name !== name) return !isFunction(inner);
    walk(inner, (node) => {
      const label = fields(node).label as t.Identifier | undefined;
      if (label?.name === name) label.name = `${name}_`;
    });
    return false;
  });
}

/** A global of the language, or one that browsers and Node share. */
function isWellKnownGlobal(name: string): boolean {
  return (
    isStandardGlobal(name) ||
    /^(URL|URLSearchParams|Event|EventTarget|Request|Response|Headers|Blob|File|FormData)$/.test(name)
  );
}
