// A node is examined once, and becomes a function that makes copies of it. All that does not depend on the
// item is decided here, so that an expansion does little more than allocate its nodes.
import type * as t from '@babel/types';
import { getOrCreate } from '../../support/maps.js';
import { appendComments, prependComments } from '../../syntax/comments.js';
import { isModulePath } from '../../syntax/exports.js';
import { mayHavePlaceholder } from '../../syntax/names.js';
import { isPlainStatement } from '../../syntax/node-types.js';
import * as n from '../../syntax/nodes.js';
import { childKeys, fields, HERITAGE_TYPES } from '../../syntax/tree.js';
import { Frame } from '../evaluate/frame.js';
import { prepareExpressionStatement, prepareIf } from './branches.js';
import { prepareComment } from './comments.js';
import type { AddComments, Build, Emit, Preparer, TemplateContext } from './context.js';
import { guardMutation } from './copies.js';
import { prepareExpression } from './expressions.js';
import { prepareKeyed } from './keys.js';
import { MARK } from './marks.js';
import { prepareHeritage, prepareName, prepareTypeQuery, prepareTypeReference } from './names.js';
import { withOptionalIf } from './optional-if.js';
import { prepareModulePath } from './pasting.js';

const COMMENT_FIELDS = ['leadingComments', 'trailingComments', 'innerComments'];

/** How the macro calls in a template get their say.  */
export interface MacroHooks {
  /** `plain` prepares a node as if there were no macros. Gives nothing for a node that no call decides. */
  one(node: t.Node, plain: () => Build): Build | undefined;
  many(node: t.Node, plain: (node: t.Node) => Emit): Emit;
}

export class NodePreparer implements Preparer {
  private readonly builds = new Map<t.Node, Build>();
  private readonly emits = new Map<t.Node, Emit>();
  /** If items are tracked: the frame of the innermost node that is being built. */
  private building: Frame | undefined;

  constructor(
    private readonly context: TemplateContext,
    private readonly macros: MacroHooks,
  ) {}

  one(node: t.Node): Build {
    return getOrCreate(this.builds, node, () =>
      this.traced(this.withComments(node, this.withCasts(node, this.bare(node)))),
    );
  }

  private traced(build: Build): Build {
    const { origins } = this.context;
    if (!origins) return build;
    return (frame) => {
      if (frame === this.building) return build(frame);
      const outer = this.building;
      this.building = frame;
      try {
        const built = build(frame);
        if (!origins.has(built)) origins.set(built, frame);
        return built;
      } finally {
        this.building = outer;
      }
    };
  }

  many(node: t.Node): Emit {
    return getOrCreate(this.emits, node, () => this.macros.many(node, (each) => this.prepareInList(each)));
  }

  private prepareInList(node: t.Node): Emit {
    if (node.type === 'IfStatement') return this.withCommentsAround(node, prepareIf(this.context, node));
    if (node.type === 'ExpressionStatement') return prepareExpressionStatement(this.context, node);
    const build = this.one(node);
    return (frame, out) => out.push(build(frame));
  }

  bare(node: t.Node): Build {
    const plain = (): Build => withOptionalIf(this.context, node, this.prepareNode(node));
    return this.macros.one(node, plain) ?? plain();
  }

  private prepareNode(node: t.Node): Build {
    const { context } = this;
    if (isModulePath(node, context.analysis.parent(node)) && mayHavePlaceholder(node.value))
      return prepareModulePath(context, node);
    if (HERITAGE_TYPES.has(node.type))
      return prepareHeritage(context, node as t.TSExpressionWithTypeArguments);
    switch (node.type) {
      case 'Identifier':
      case 'JSXIdentifier':
        return guardMutation(context, node, prepareName(context, node));
      case 'TSTypeParameter':
        return typeof node.name === 'string' ? prepareName(context, node) : this.copy(node);
      case 'TSTypeReference':
        return prepareTypeReference(context, node);
      case 'TSTypeQuery':
        return prepareTypeQuery(context, node);
      default:
        return 'key' in node && node.key ? prepareKeyed(context, node) : prepareExpression(context, node);
    }
  }

  copy<T extends t.Node>(node: T): Build<T> {
    const keys = childKeys(node).filter((key) => fields(node)[key] && typeof fields(node)[key] === 'object');
    const children = keys.map((key) => this.prepareChild(node, key));
    const inner = node.innerComments?.map((comment) => prepareComment(this.context, comment, node));
    const { extra, loc } = node;
    if (node.type === 'Identifier' && keys.length === 0 && !inner && !extra && !node.optional) {
      // The most common node by far. A literal is much faster than a copy of an unknown shape.
      const { name } = node;
      return () => ({ type: 'Identifier', name, loc, [MARK]: undefined }) as unknown as T;
    }
    const isCopied = ([key, value]: [string, unknown]): boolean =>
      value !== undefined && !COMMENT_FIELDS.includes(key);
    const shape = Object.fromEntries(Object.entries(node).filter(isCopied));
    return (frame) => {
      const copy = { ...shape };
      for (let index = 0; index < keys.length; index++) {
        copy[keys[index] as string] = (children[index] as Build<unknown>)(frame);
      }
      if (extra) copy.extra = { ...extra };
      if (inner) copy.innerComments = buildComments(inner, frame);
      return copy as unknown as T;
    };
  }

  private prepareChild(parent: t.Node, key: string): Build<unknown> {
    const child = fields(parent)[key] as t.Node | (t.Node | null)[];
    if (Array.isArray(child)) {
      const emits = child.map((item): Emit =>
        item ? this.many(item) : (_frame, out) => out.push(null as never),
      );
      return (frame) => {
        const out: t.Node[] = [];
        for (const emit of emits) emit(frame, out);
        // An array that has grown keeps room for many more items. A copy has none to spare.
        return out.slice();
      };
    }
    if (child.type === 'BlockStatement' || !isPlainStatement(child)) return this.one(child);
    // The body of an `if` or a loop holds one statement, and no declaration.
    const emit = this.many(child);
    return (frame) => {
      const out: t.Node[] = [];
      emit(frame, out);
      if (out.length === 0 && key === 'alternate') return null;
      return out.length === 1 && isPlainStatement(out[0]) ? out[0] : n.block(child, out);
    };
  }

  /** A JSDoc cast needs its parentheses, which the printer would drop. */
  private withCasts(node: t.Node, build: Build): Build {
    return this.context.comments.castsOf(node).reduce((inner: Build, comment): Build => {
      const buildComment = prepareComment(this.context, comment, node);
      return (frame) =>
        n.make(node, {
          type: 'ParenthesizedExpression',
          expression: inner(frame),
          leadingComments: buildComments([buildComment], frame),
        });
    }, build);
  }

  withComments(node: t.Node, build: Build, before?: t.Comment[]): Build {
    const attach = this.prepareComments(node, before);
    if (!attach) return build;
    return (frame) => {
      const built = build(frame);
      attach(frame, built, built);
      return built;
    };
  }

  withCommentsAround(node: t.Node, emit: Emit): Emit {
    const attach = this.prepareComments(node);
    if (!attach) return emit;
    return (frame, out, isTopLevel) => {
      const start = out.length;
      emit(frame, out, isTopLevel);
      if (out.length > start) attach(frame, out[start] as t.Node, out.at(-1) as t.Node);
    };
  }

  prepareComments(node: t.Node, before = this.context.comments.leading(node)): AddComments | undefined {
    const { context } = this;
    const leading = before.map((comment) => prepareComment(context, comment, node));
    const trailing = context.comments.trailing(node).map((comment) => prepareComment(context, comment, node));
    if (leading.length + trailing.length === 0) return undefined;
    return (frame, first, last) => {
      prependComments(first, buildComments(leading, frame));
      appendComments(last, buildComments(trailing, frame));
    };
  }
}

function buildComments(builds: readonly Build<t.Comment | undefined>[], frame: Frame): t.Comment[] {
  return builds.map((build) => build(frame)).filter((comment) => comment !== undefined);
}
