// Which constants of the file exist only during the build, and which variables a macro changes.
import type * as t from '@babel/types';
import type { Binding } from '../syntax/analysis.js';
import * as tree from '../syntax/tree.js';
import { type Call, type CallFacts, isCallOf } from './facts.js';

/** A constant that only feeds names and lists exists only during the build too. */
export function bindIntermediateConstants({ analysis, templates, mutations, calls }: CallFacts): void {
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

/**
 * `swap(a, b)` changes `a` and `b` if the macro assigns to its parameters. They are then no constants,
 * and pass as code.
 */
export function recordChangedArguments({ analysis, mutations, calls }: CallFacts): void {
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
