// What calls add to the graph: those of functions, of constructors, of macros and of components.
import type * as t from '@babel/types';
import { requiredBy } from '../../syntax/exports.js';
import { isAtom } from '../../syntax/node-types.js';
import { isAccess, unwrap, type CallNode } from '../../syntax/tree.js';
import { ANY_METHOD } from './built-ins.js';
import { readObject } from './definitions.js';
import type { FlowCall, Cell } from './graph.js';
import { Closure, ITERATOR, PlainObject } from './objects.js';
import type { Owner, Reader } from './reader.js';
import type { MacroUse } from './source.js';

export function readCall(reader: Reader, node: CallNode | t.NewExpression, owner: Owner): Cell {
  const { graph } = reader;
  const use = reader.source.macroUse(node);
  if (use) return macroCall(reader, node, use, owner);
  const [source] = node.arguments;
  const isImport = node.callee.type === 'Import' && source?.type === 'StringLiteral';
  const required = requiredBy(node);
  if (required ?? isImport) return reader.linker.load(source as t.StringLiteral, !isImport);
  if (node.type !== 'NewExpression') return readInvocation(reader, node, node.callee, node.arguments, owner);
  const callee = reader.value(node.callee, owner);
  const instance = graph.cell();
  graph.each(
    callee,
    (object) => object instanceof Closure && graph.flow(object.field('prototype'), instance),
  );
  instance.wanted.on(callee.wanted.set);
  return graph.union([instance, graph.call(callee, siteOf(reader, node, instance, node.arguments, owner))]);
}

export function readInvocation(
  reader: Reader,
  node: t.Node,
  wrapped: t.Node,
  args: readonly t.Node[],
  owner: Owner,
): Cell {
  const { graph } = reader;
  const callee = unwrap(wrapped);
  if (!isAccess(callee)) {
    return graph.call(
      reader.value(callee, owner),
      siteOf(reader, node, callee.type === 'Super' ? owner.self : undefined, args, owner),
    );
  }
  const object = reader.value(callee.object, owner);
  const key = reader.key(callee.property, callee.computed, owner);
  const site = siteOf(reader, node, callee.object.type === 'Super' ? owner.self : object, args, owner);
  if (key === 'then' && site.args[0]) graph.call(site.args[0], { ...site, args: [object] });
  if (key === ITERATOR) graph.flow(reader.library.collection(graph.load(object)), site.result);
  // `list[name]()` may be any method.
  if (key === undefined && !isAtom(callee.property) && callee.property.type !== 'TemplateLiteral')
    reader.library.methodOf(ANY_METHOD).call(site);
  return graph.call(graph.load(object, key), site);
}

function siteOf(
  reader: Reader,
  node: t.Node,
  receiver: Cell | undefined,
  nodes: readonly t.Node[],
  owner: Owner,
): FlowCall {
  const { graph } = reader;
  const cells = nodes.map((argument) => reader.element(argument, owner));
  const spread = nodes.findIndex(({ type }) => type === 'SpreadElement');
  const rest = spread < 0 ? undefined : graph.union(cells.splice(spread));
  return { ...reader.place(node), receiver, args: cells, rest, result: graph.cell() };
}

function macroCall(
  reader: Reader,
  node: CallNode | t.NewExpression,
  { args, targets, isSingle, template }: MacroUse,
  owner: Owner,
): Cell {
  const { graph, library } = reader;
  const site = siteOf(reader, node, undefined, args, owner);
  for (const other of node.arguments) if (!args.includes(other)) reader.value(other, owner);
  const given = isSingle ? site.args : site.args.map((list) => graph.load(list));
  if (!template) {
    targets.forEach((target, index) => reader.assign(target, given[index] ?? reader.none, owner));
    return library.collection(graph.cell(new PlainObject(graph)));
  }
  // A template that assigns to its parameter assigns to the argument.
  targets.forEach((target, index) => {
    const parameter = reader.source.analysis.binding(target);
    const argument = args[index];
    if (!parameter || !argument || !reader.source.mutations.assignment(parameter)) return;
    const places = isSingle ? [argument] : argument.type === 'ArrayExpression' ? argument.elements : [];
    for (const place of places) reader.assign(place, reader.names.name(target as t.Identifier), owner);
  });
  reader.names.closureOf(template).needed.set();
  reader.names.closureOf(template).call({ ...site, args: given });
  // Which of the two a call gives depends on its position.
  return isSingle ? site.result : graph.union([site.result, library.collection(site.result)]);
}

export function readJsx(reader: Reader, node: t.JSXElement, owner: Owner): Cell {
  const { graph } = reader;
  const { name, attributes } = node.openingElement;
  const props = readObject(reader, attributes, owner);
  const children = graph.union(node.children.map((child) => reader.value(child, owner)));
  graph.store(props, 'children', children, reader.place(node));
  const component = reader.value(name, owner);
  const instance = graph.load(component, 'prototype');
  graph.each(instance, (object) => object instanceof PlainObject && object.store('props', props));
  graph.call(component, { ...reader.place(node), receiver: instance, args: [props], result: graph.cell() });
  return reader.none;
}
