// What object literals, functions and classes add to the graph.
import type * as t from '@babel/types';
import { globalPathOf } from '../../syntax/analysis.js';
import { fields, isField, isFunction, unwrap } from '../../syntax/tree.js';
import { CONVERSIONS } from './built-ins.js';
import type { Cell } from './graph.js';
import { Closure, Collection, IMPLICIT, PlainObject, SETTERS } from './objects.js';
import type { Owner, Reader } from './reader.js';

export function readObject(reader: Reader, members: readonly t.Node[], owner: Owner, base?: Cell): Cell {
  const object = new PlainObject(reader.graph);
  const cell = reader.graph.cell(object);
  if (base) object.inherit(base);
  // What follows a spread hides the properties that it brings.
  const later: string[] = [];
  for (const member of members.toReversed()) {
    if (member.type === 'SpreadElement' || member.type === 'JSXSpreadAttribute') {
      object.inherit(reader.value(member.argument, owner), [...later]);
    } else {
      const key = addMember(reader, object, member, owner, { self: cell });
      if (key !== undefined) later.push(key);
    }
  }
  return cell;
}

/** Adds a property, a method or a field, and gives its key. `inner` is the owner of a method's or a field's code. */
function addMember(
  reader: Reader,
  object: PlainObject,
  member: t.Node,
  owner: Owner,
  inner: Owner,
): string | undefined {
  const { graph } = reader;
  const { key: name = fields(member).name, value, computed } = fields(member);
  const key = name ? reader.key(name as t.Node, Boolean(computed), owner) : undefined;
  const isSymbol = computed && globalPathOf(reader.source.analysis, name as t.Node)?.startsWith('Symbol.');
  const isImplicit = CONVERSIONS.has(key ?? '') || isSymbol;
  if (!isFunction(member)) {
    const cell = reader.value(value as t.Node | undefined, isField(member) ? inner : owner);
    if (cell !== reader.none) object.store(key, cell);
    if (isImplicit) object.store(IMPLICIT, cell);
    return key;
  }
  const closure = readFunction(reader, member, inner);
  const { kind } = member as t.ClassMethod;
  graph.flow(inner.self, closure.self);
  // An accessor runs with no call.
  if (kind === 'get' || kind === 'set') closure.self.hot.on(closure.needed.set);
  if (kind === 'set') closure.key = key;
  if (kind === 'get' || isImplicit) object.store(IMPLICIT, graph.cell(closure));
  object.store(kind === 'set' ? SETTERS : key, kind === 'get' ? closure.result : graph.cell(closure));
  return key;
}

export function readFunction(reader: Reader, node: t.Function, outer: Owner): Closure {
  const closure = reader.names.closureOf(node);
  const { graph } = reader;
  const isArrow = node.type === 'ArrowFunctionExpression';
  const owner = { closure, self: isArrow ? outer.self : closure.self, base: outer.base };
  if (!isArrow) closure.store('prototype', graph.cell(new PlainObject(graph)));
  closure.needed.on(() => {
    const params = node.params.filter((param) => param.type !== 'Identifier' || param.name !== 'this');
    params.forEach((param, index) => {
      if (param.type === 'RestElement')
        reader.assign(param.argument, reader.library.collection(closure.rest), owner);
      else reader.assign(param, closure.params[index] as Cell, owner);
    });
    graph.flow(reader.value(node.body, owner), closure.result);
  });
  return closure;
}

export function readClass(reader: Reader, node: t.Class, owner: Owner): Cell {
  const { graph } = reader;
  const { body } = node.body;
  const constructor = body.find(
    (member) => member.type === 'ClassMethod' && member.kind === 'constructor',
  ) as t.ClassMethod | undefined;
  const closure = constructor ? reader.names.closureOf(constructor) : reader.library.closure();
  const isBuiltIn = /^(Array|Map|Set|WeakMap|WeakSet)$/.test(
    (node.superClass && globalPathOf(reader.source.analysis, node.superClass)) ?? '',
  );
  const prototype = isBuiltIn ? new Collection(graph, reader.library.methodOf) : new PlainObject(graph);
  const base = node.superClass ? reader.value(node.superClass, owner) : undefined;
  const statics = { self: graph.cell(closure), base };
  const instances = { self: closure.self, base };
  graph.add(closure.self, prototype);
  closure.store('prototype', graph.cell(prototype));
  if (base) {
    closure.inherit(base);
    prototype.inherit(graph.load(base, 'prototype'));
    const site = {
      ...reader.place(node),
      receiver: closure.self,
      args: [],
      rest: closure.rest,
      result: graph.cell(),
    };
    if (!constructor) graph.call(base, site);
  }
  for (const member of body) {
    if (member === constructor) readFunction(reader, member, instances);
    else if (member.type === 'StaticBlock')
      for (const statement of member.body)
        prototype.inherit(graph.load(staticStatement(reader, statement, statics, instances), 'prototype'));
    else if (fields(member).static) addMember(reader, closure, member, owner, statics);
    else addMember(reader, prototype, member, owner, instances);
  }
  return statics.self;
}

/** Gives the classes that a macro call in a static block takes members from. Their `this` is the outer one's. */
function staticStatement(reader: Reader, statement: t.Statement, statics: Owner, instances: Owner): Cell {
  const isMacro =
    statement.type === 'ExpressionStatement' && reader.source.macroUse(unwrap(statement.expression));
  const classes = reader.value(isMacro ? statement.expression : statement, statics);
  reader.graph.each(
    classes,
    (object) => object instanceof Closure && reader.graph.flow(instances.self, object.self),
  );
  return classes;
}
