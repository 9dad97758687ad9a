import type * as t from '@babel/types';
import { type Case, type CaseOptions, type CustomCase, toCase } from '../case/index.js';
import { nearest } from '../case/nearest.js';
import { type MacroError, messageOf } from '../errors.js';
import type { SourceCode } from '../evaluate/code.js';
import { describe, isContainer, partsOf } from '../evaluate/data.js';
import { type Frame, Variable } from '../evaluate/frame.js';
import { isIdentifierName } from '../syntax/names.js';
import * as n from '../syntax/nodes.js';
import { staticKey, unwrap } from '../syntax/tree.js';
import { checkPastable, mentionsGensym } from '../template/paste.js';
import type { Expansion } from './expansion.js';
import type { Call } from './macro.js';

/** One call in one frame: how a macro reads its arguments and says what is wrong with them. */
export class Site {
  /** The code that the arguments pass on. */
  readonly effects: SourceCode[] = [];

  constructor(
    readonly expansion: Expansion,
    readonly call: Call,
    readonly frame: Frame,
  ) {}

  /** An argument, or the value of one of its options if that is written in place. */
  node(index: number, option?: string): t.Node {
    const argument = this.call.args[index] ?? this.call.node;
    const object = unwrap(argument);
    const property =
      option !== undefined &&
      object.type === 'ObjectExpression' &&
      object.properties.find(
        (each) => each.type === 'ObjectProperty' && staticKey(each.key, each.computed) === option,
      );
    return property || argument;
  }

  error(at: t.Node, reason: string): MacroError {
    return this.frame.error(at, reason);
  }

  /** The error for an argument or an option of the wrong kind. */
  mismatch(at: t.Node, value: unknown, expected: string): MacroError {
    this.expansion.evaluator.insist(at, this.frame, `${this.call.name}() needs ${expected}`, () =>
      this.expansion.evaluator.codes.known(value),
    );
    return this.error(
      at,
      `${this.call.name}() needs ${expected}, not ${describe(value)}. Write \`${this.call.macro.usage}\`.`,
    );
  }

  /** All the arguments, each of which has to be known. */
  values(): unknown[] {
    const { evaluator } = this.expansion;
    return this.spread((node) => evaluator.need(node, this.frame, `${this.call.name}() needs this argument`));
  }

  /** All the arguments, of which any may be code. */
  passed(): unknown[] {
    const { evaluator } = this.expansion;
    return this.spread((node) =>
      evaluator.insist(node, this.frame, `${this.call.name}() evaluates this argument`, () =>
        evaluator.evaluate(node, this.frame, 'argument', this.effects),
      ),
    );
  }

  private spread(evaluate: (node: t.Node) => unknown): unknown[] {
    return this.call.args.flatMap((node) =>
      node.type === 'SpreadElement' ? this.list(node.argument) : [evaluate(node)],
    );
  }

  /** The items of a list, of which any may be code. */
  list(node: t.Node): unknown[] {
    const { frame, effects } = this;
    const { evaluator } = this.expansion;
    return evaluator.insist(node, frame, `${this.call.name}() needs this list`, () => {
      const before = effects.length;
      const list = evaluator.codes.known(evaluator.evaluate(node, frame, 'list', effects));
      if (Array.isArray(list) && partsOf(list).length > 0 && evaluator.codes.hasOrphan(list, frame)) {
        // A function made items that are not data. Only its result, at run time, can lead to them.
        const isRequired = effects.splice(before).some((code) => code.isRequired);
        const code: SourceCode = {
          kind: 'source',
          node,
          frame,
          isStable: false,
          holder: new Variable(frame),
          isRequired,
        };
        effects.push(code);
        evaluator.codes.adopt(list, code, frame);
      }
      return evaluator.items(list, node, frame);
    });
  }

  /** Checks an object of options against the `typeof` of each. `any` leaves the check to the caller. */
  options<T>(value: unknown, index: number, types: Record<keyof T & string, string>): Partial<T> {
    if (!isContainer(value) || Array.isArray(value))
      throw this.mismatch(this.node(index), value, 'an object of options');
    for (const [name, option] of Object.entries(value)) {
      const type = Object.hasOwn(types, name) && types[name as keyof typeof types];
      if (!type) {
        const suggestion = nearest(name, Object.keys(types));
        throw this.error(
          this.node(index, name),
          `${this.call.name}() has no option \`${name}\`. Did you mean \`${suggestion}\`?`,
        );
      }
      if (option !== undefined && type !== 'any' && typeof option !== type) {
        throw this.mismatch(this.node(index, name), option, `a ${type} as \`${name}\``);
      }
    }
    return value as Partial<T>;
  }

  /** A value as a part of a name. */
  text(value: unknown, at: t.Node): string {
    return String(checkPastable(this.expansion, value, `This part of ${this.call.name}()`, at, this.frame));
  }

  /** `toCase`, with its errors at `at`. */
  recase(text: string, to: unknown, at: t.Node, options?: unknown): string {
    const { evaluator } = this.expansion;
    return evaluator.insist(at, this.frame, `${this.call.name}() needs its case`, () =>
      evaluator.guard(at, this.frame, false, () => {
        try {
          return toCase(text, this.inRealm(to as Case), options as CaseOptions);
        } catch (thrown) {
          throw thrown instanceof RangeError || thrown instanceof TypeError
            ? this.error(at, messageOf(thrown))
            : thrown;
        }
      }),
    );
  }

  /** A user's pattern gets its words in an array of its own realm, as all build-time code does. */
  private inRealm(to: Case): Case {
    const pattern = typeof to === 'object' ? to?.pattern : undefined;
    if (typeof pattern !== 'function') return to;
    return {
      ...(to as CustomCase),
      pattern: (words) => pattern(this.expansion.evaluator.realm.array(words)),
    };
  }

  checkName(name: string, at: t.Node = this.call.node): string {
    if (isIdentifierName(name)) return name;
    throw this.error(
      at,
      `${this.call.name}() gives the name ${describe(name)}, which is not a valid identifier. ` +
        "Start it with a letter, and recase it to 'camel' or 'snake'.",
    );
  }

  /** An identifier, or a key in quotes, that counts as pasted. */
  pasted(name: string, at: t.Node = this.call.node): t.Identifier | t.StringLiteral {
    const { expansion } = this;
    const node = n.key(at, name, expansion.quote);
    expansion.marks.set(node, {
      frame: this.frame,
      pasted: this.call.node,
      isGensym: mentionsGensym(expansion, name),
    });
    return node;
  }
}
