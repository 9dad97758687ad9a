import type * as t from '@babel/types';
import { caseNames } from '../../case/names.js';
import type { Call } from '../analyze/facts.js';
import { toCase, type Case, type CaseOptions, type CustomCase } from '../../case/index.js';
import { nearest } from '../../case/nearest.js';
import {
  fileOf,
  messageOf,
  replacing,
  type Fix,
  type MacroError,
  type SourceFile,
} from '../../support/errors.js';
import { asLiteral, describe, isContainer, lazyRecords, partsOf } from '../evaluate/data.js';
import { request } from '../evaluate/evaluation.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { Variable, type Frame, type SourceCode } from '../evaluate/frame.js';
import { Refusal } from '../evaluate/refusal.js';
import { membersOfType } from '../evaluate/type-members.js';
import type { Inputs } from '../../inputs/inputs.js';
import type { Limits } from '../../support/options.js';
import { isIdentifierName, mayHavePlaceholder } from '../../syntax/names.js';
import * as n from '../../syntax/nodes.js';
import { quoted, type Dialect, type Quote } from '../../syntax/nodes.js';
import { staticKey, unwrap } from '../../syntax/tree.js';
import type { TemplateContext } from '../template/context.js';
import type { Warnings } from '../../support/warnings.js';
import { checkPastable } from '../template/pasting.js';
import type { MacroContext } from './macro.js';
import { originOfPath } from './path-origins.js';
import type { UniqueNames } from './unique-names.js';

/** What the calls of one file share. */
export interface MacroServices {
  readonly unit: TemplateContext;
  readonly uniqueNames: UniqueNames | undefined;
  readonly warnings: Warnings;
}

export class CallContext implements MacroContext {
  /** The code that the arguments pass on. */
  readonly effects: SourceCode[] = [];
  private readonly evaluator: Evaluator;

  constructor(
    private readonly services: MacroServices,
    readonly call: Call,
    private readonly frame: Frame,
  ) {
    this.evaluator = services.unit.evaluator;
  }

  get limits(): Limits {
    return this.evaluator.limits;
  }

  get dialect(): Dialect {
    return this.services.unit.dialect;
  }

  get quote(): Quote {
    return this.services.unit.quote;
  }

  get inputs(): Inputs {
    return this.evaluator.inputs;
  }

  get file(): SourceFile {
    return fileOf(this.call.node, this.services.unit.file);
  }

  originOf(path: string, node: t.Node): SourceFile {
    // The frames of a plain function do not lead to the macro that has called it.
    const frames = new Set(
      [this.frame, this.evaluator.watchdog.outermost?.frame].flatMap((each) => each?.stack() ?? []),
    );
    return originOfPath(path, node, this.services.unit.analysis, this.file, [...frames]);
  }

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

  error(at: t.Node, reason: string, fix?: Fix): MacroError {
    return this.frame.error(at, reason, fix);
  }

  warn(at: t.Node, reason: string): void {
    this.services.warnings.add(at, reason, { within: this.call.node });
  }

  warnUser(reason: string): void {
    this.evaluator.warn(this.call.node, this.frame, reason);
  }

  mismatch(at: t.Node, value: unknown, expected: string): MacroError {
    this.evaluator.orThrow(at, this.frame, `${this.call.name}() needs ${expected}`, () =>
      this.evaluator.codes.known(value),
    );
    return this.error(
      at,
      `${this.call.name}() needs ${expected}, not ${describe(value)}. Write \`${this.call.macro.usage}\`.`,
    );
  }

  value(index: number): unknown {
    return this.evaluator.need(this.node(index), this.frame, `${this.call.name}() needs this argument`);
  }

  membersOf(type: t.Node): unknown[] {
    const { unit } = this.services;
    const frame = this.frame.stack().find((each) => each.unit === unit) as Frame;
    const place = { frame, scope: unit.analysis.scopeOf(type), bound: new Map() };
    const { members, warning } = this.evaluator.orThrow(
      type,
      frame,
      `${this.call.name}() needs this type`,
      () => membersOfType(this.evaluator, type, unit.preparer.one(type)(frame), place),
    );
    if (warning) this.warn(type, warning);
    return [...members];
  }

  values(): unknown[] {
    const { evaluator } = this;
    return this.spread((node) => evaluator.need(node, this.frame, `${this.call.name}() needs this argument`));
  }

  passed(): unknown[] {
    const { evaluator, frame } = this;
    return this.spread((node) =>
      evaluator.orThrow(node, this.frame, `${this.call.name}() evaluates this argument`, () =>
        evaluator.evaluate(node, this.frame, 'argument', request(frame.unit.demandOf(node), this.effects)),
      ),
    );
  }

  private spread(evaluate: (node: t.Node) => unknown): unknown[] {
    return this.call.args.flatMap((node) =>
      node.type === 'SpreadElement' ? this.list(node.argument) : [evaluate(node)],
    );
  }

  list(node: t.Node): unknown[] {
    const { frame, effects } = this;
    const { evaluator } = this;
    return evaluator.orThrow(node, frame, `${this.call.name}() needs this list`, () => {
      const before = effects.length;
      const list = evaluator.codes.known(evaluator.evaluate(node, frame, 'list', request('needed', effects)));
      if (Array.isArray(list) && partsOf(list).length > 0 && evaluator.codes.hasOrphan(list, frame)) {
        // A function made items that are not data. Only its result, at run time, can lead to them.
        const isRequired = effects.splice(before).some((code) => code.isRequired);
        const code: SourceCode = {
          kind: 'source',
          node,
          frame,
          isStable: false,
          temporary: new Variable(frame),
          isRequired,
        };
        effects.push(code);
        evaluator.codes.adopt(list, code, frame);
      }
      return evaluator.items(list, node, frame);
    });
  }

  options<T>(value: unknown, index: number, types: Record<keyof T & string, string>): Partial<T> {
    if (!isContainer(value) || Array.isArray(value))
      throw this.mismatch(this.node(index), value, 'an object of options');
    for (const [name, option] of Object.entries(value)) {
      const type = Object.hasOwn(types, name) && types[name as keyof typeof types];
      if (!type) {
        const meant = nearest(name, Object.keys(types)) as string;
        const at = this.node(index, name);
        throw this.error(
          at,
          `${this.call.name}() has no option \`${name}\`. Did you mean \`${meant}\`?`,
          at.type === 'ObjectProperty'
            ? replacing(at.key, at.shorthand ? `${meant}: ${name}` : meant)
            : undefined,
        );
      }
      if (option !== undefined && type !== 'any' && typeof option !== type) {
        throw this.mismatch(this.node(index, name), option, `a ${type} as \`${name}\``);
      }
    }
    return value as Partial<T>;
  }

  text(value: unknown, at: t.Node): string {
    return String(
      checkPastable(this.services.unit, value, `This part of ${this.call.name}()`, at, this.frame),
    );
  }

  recase(text: string, to: unknown, at: t.Node, options?: unknown): string {
    const { evaluator } = this;
    return evaluator.orThrow(at, this.frame, `${this.call.name}() needs its case`, () =>
      evaluator.guard(at, this.frame, false, () => {
        try {
          return toCase(text.normalize(), this.inRealm(to as Case), options as CaseOptions);
        } catch (thrown) {
          if (!(thrown instanceof RangeError || thrown instanceof TypeError)) throw thrown;
          const literal = at.type === 'ObjectProperty' ? at.value : at;
          const meant = typeof to === 'string' && literal.type === 'StringLiteral' && nearest(to, caseNames);
          throw this.error(
            at,
            messageOf(thrown),
            meant ? replacing(literal, quoted(meant, this.quote)) : undefined,
          );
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
      pattern: (words) => pattern(this.evaluator.realm.array(words)),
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

  pasted(name: string, at: t.Node = this.call.node): t.Identifier | t.StringLiteral {
    const { marks } = this.services.unit;
    const node = n.key(at, name, this.quote);
    marks.set(node, { frame: this.frame, pasted: this.call.node, isGensym: marks.mentionsGensym(name) });
    return node;
  }

  uniqueName(hint: string, once: boolean): string {
    const { call, frame } = this;
    const { uniqueNames } = this.services;
    if (uniqueNames) return once ? uniqueNames.nameFor(call.node, frame, hint) : uniqueNames.next(hint);
    const reason = `a name from \`${call.name}\` is unique only in its own file. Call \`${call.name}\` in this one.`;
    throw new Refusal(reason).at(call.node, frame);
  }

  variable(name: t.Node): Variable | undefined {
    const binding = mayHavePlaceholder((name as t.Identifier).name ?? '')
      ? undefined
      : this.services.unit.analysis.binding(name);
    return binding && this.frame.variable(binding);
  }

  instantiate(node: t.Node): t.Node {
    return this.services.unit.preparer.one(node)(this.frame);
  }

  items(list: unknown, node: t.Node, needs: string): unknown[] {
    const { evaluator, frame } = this;
    return evaluator.orThrow(node, frame, needs, () => evaluator.items(list, node, frame));
  }

  readonly known = (value: unknown): void => void this.evaluator.codes.known(value);

  literal(data: unknown): unknown {
    return asLiteral(this.evaluator.realm.copy(data));
  }

  array<T>(items: Iterable<T>): T[] {
    return this.evaluator.realm.array(items);
  }

  record(fields: Record<string, unknown>, lazyFields: Record<string, () => string>): object {
    const record = this.evaluator.realm.globals.Object.fromEntries(Object.entries(fields));
    for (const [key, compute] of Object.entries(lazyFields)) {
      let value: string | undefined;
      Object.defineProperty(record, key, { enumerable: true, get: () => (value ??= compute()) });
    }
    lazyRecords.add(record);
    return record;
  }

  env(name: string): string | undefined {
    return this.evaluator.inputs.variable(name);
  }
}
