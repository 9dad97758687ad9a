// What has to be known of the whole file before any of it is expanded.
import type * as t from '@babel/types';
import type { Binding } from '../syntax/analysis.js';
import type { NameNode } from '../syntax/scope.js';
import * as tree from '../syntax/tree.js';
import { checkKnown } from '../template/names.js';
import { parsePattern } from '../template/placeholders.js';
import type { Template } from '../template/template.js';
import type { Expansion } from './expansion.js';
import { nameFor, namesWithPlaceholders } from './holders.js';
import { type Call, isCallOf } from './macro.js';

export function survey(expansion: Expansion): void {
  expansion.templates.assignBindings();
  surveyPlaceholders(expansion);
  bindIntermediateConstants(expansion);
  for (const call of expansion.calls.values()) {
    if (call.macro.kind === 'helper') findHelperUser(expansion, call);
    else markExpansive(expansion, call.node);
  }
  checkArgumentsObject(expansion);
  recordChangedArguments(expansion);
}

function markExpansive({ analysis, expansive }: Expansion, from: t.Node): void {
  for (let node: t.Node | undefined = from; node && !expansive.has(node); node = analysis.parent(node)) {
    expansive.add(node);
  }
}

/** Finds the outermost call whose callback gives the helper its arguments. */
function findHelperUser({ analysis, templates, helperUsers }: Expansion, call: Call): void {
  let user: t.Node = call.node;
  const dependsOn = (callback: t.Node): boolean =>
    tree.find(user, (node) => {
      const home = analysis.binding(node)?.scope.node;
      return home !== undefined && analysis.contains(callback, home) && !analysis.contains(user, home);
    }) !== undefined;
  for (let node = analysis.parent(user); node && !templates.isTemplate(node); node = analysis.parent(node)) {
    if (!tree.isFunction(node)) continue;
    const parent = analysis.parent(node);
    if (!tree.isInvocation(parent) || !tree.isAccess(parent.callee)) break;
    if (dependsOn(node)) user = parent;
  }
  if (user !== call.node) helperUsers.add(user);
}

/** Checks every placeholder, also in code that no item reaches, and notes the constants that they name. */
function surveyPlaceholders(expansion: Expansion): void {
  const { analysis, templates, holders, calls, root } = expansion;
  const read = (node: NameNode, suppliers: readonly Template[]): boolean => {
    const { placeholders, unknown } = parsePattern(node.name, templates.namesAt(node, suppliers));
    for (const { binding } of placeholders) {
      templates.named.add(binding);
      templates.bindConstant(binding);
    }
    if (placeholders.length > 0) {
      markExpansive(expansion, node);
      if (analysis.occurrence(node)) expansion.pastedNames.push(node);
    }
    return unknown === undefined;
  };

  const settled = new Set<t.Node>();
  for (const call of calls.values()) {
    const holder = isCallOf(call, 'template') && holders.detect(call);
    if (holder) {
      const chains = holders.chainsOf(holder);
      for (const node of namesWithPlaceholders(holder.node, call.node)) {
        settled.add(node);
        const isKnown = chains.map((chain) => read(node, chain)).includes(true);
        if (!isKnown) checkKnown(expansion, node, holders.nestedTemplates(call), root);
      }
    }
  }
  for (const call of calls.values()) {
    // `const $feild$ = each(…)` is a slip, and not a name that happens to have dollar signs.
    let value: t.Node = call.node;
    for (
      let node = analysis.parent(value);
      node && !node.type.endsWith('Statement');
      node = analysis.parent((value = node))
    ) {
      if (templates.isTemplate(node)) break;
      const name = nameFor(node, value);
      for (const each of name ? namesWithPlaceholders(name) : []) {
        const isDirect = call.template && analysis.wrapped(call.node) === value;
        const suppliers = isDirect ? holders.nestedTemplates(call) : [];
        if (!settled.has(each) && !read(each, [])) checkKnown(expansion, each, suppliers, root);
      }
    }
  }
  for (const template of templates.all()) {
    for (const node of templates.around(template.node) ? [] : namesWithPlaceholders(template.node)) {
      if (!settled.has(node) && !read(node, [])) checkKnown(expansion, node, [], root);
    }
  }
}

/** A constant that only feeds names and lists exists only during the build too. */
function bindIntermediateConstants({ analysis, templates, mutations, calls }: Expansion): void {
  const isForBuild = (reference: t.Node): boolean => {
    let isStored = false;
    for (
      let node = reference, parent;
      (parent = analysis.parent(node)) && !templates.isTemplate(parent);
      node = parent
    ) {
      if (parent.type === 'VariableDeclarator' && templates.isBuildTime(parent)) return true;
      const call = calls.get(parent);
      if (isCallOf(call, 'template') && !call.macro.isSingle) return !isStored;
      isStored ||=
        parent.type === 'ArrayExpression' || parent.type === 'ObjectExpression' || tree.isFunction(parent);
    }
    return false;
  };
  const candidates = [...templates.all()]
    .flatMap(({ names }) => names)
    .filter((name) => !mutations.isChanged(name));
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const binding of candidates) {
      const { owner } = binding.declarations[0];
      const isSimple =
        owner.type === 'VariableDeclarator' && owner.id.type === 'Identifier' && !templates.isBound(binding);
      if (
        !isSimple ||
        binding.references.length === 0 ||
        !binding.references.every(({ node }) => isForBuild(node))
      )
        continue;
      templates.bindConstant(binding);
      isSettled = false;
    }
  }
}

function checkArgumentsObject({ analysis, templates, root }: Expansion): void {
  for (const { node } of analysis.free.get('arguments') ?? []) {
    if (templates.isTemplate(analysis.closest(node, tree.bindsThis))) {
      throw root.error(
        node,
        'A template has no `arguments`. Use a rest parameter, as in `(...values) => …`.',
      );
    }
  }
}

/**
 * `swap(a, b)` changes `a` and `b` if the macro assigns to its parameters. They are then no constants,
 * and pass as code.
 */
function recordChangedArguments({ analysis, mutations, calls }: Expansion): void {
  const record = (argument: t.Node | null, parameter: Binding, isWhole: boolean): boolean => {
    const node = argument && tree.unwrap(argument);
    if (!node) return false;
    if (node.type === 'ArrayExpression')
      return node.elements.map((item) => record(item, parameter, isWhole)).includes(true);
    if (node.type === 'ObjectExpression') {
      return node.properties
        .map((item) => item.type === 'ObjectProperty' && record(item.value, parameter, false))
        .includes(true);
    }
    const binding = analysis.binding(tree.rootOf(node));
    const assignment = mutations.assignment(parameter);
    if (!binding) return false;
    if (assignment && node.type === 'Identifier' && binding.declarations[0].kind !== 'const') {
      return mutations.record(binding, assignment, 'assigned');
    }
    const change = assignment && tree.isAccess(node) ? assignment : mutations.of(parameter)[0]?.node;
    return (
      change !== undefined &&
      (isWhole || node.type === 'Identifier') &&
      mutations.record(binding, change, 'mutated')
    );
  };
  const recordCall = ({ macro, args, template }: Call): boolean => {
    const isSingle = macro.kind === 'template' && Boolean(macro.isSingle);
    let isNews = false;
    for (const [index, pattern] of (template?.params ?? []).entries()) {
      const argument = args[index];
      if (!argument || !(isSingle || tree.unwrap(argument).type === 'ArrayExpression')) continue;
      for (const id of tree.declaredNames(pattern)) {
        const parameter = analysis.binding(id) as Binding;
        const isWhole = isSingle || (id === pattern && mutations.assignment(parameter) !== undefined);
        if (mutations.isChanged(parameter) && record(argument, parameter, isWhole)) isNews = true;
      }
    }
    return isNews;
  };
  // One macro can hand its parameter to another.
  while ([...calls.values()].map(recordCall).includes(true));
}
