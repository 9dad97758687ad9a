// Which constants of the file exist only during the build, and which variables a macro changes.
import type * as t from '@babel/types';
import { isChangedAt } from '../../effects/flow/confinement.js';
import type { Binding } from '../../syntax/analysis.js';
import * as tree from '../../syntax/tree.js';
import { type Call, type CallFacts, isCallOf } from './facts.js';

/** A constant that only feeds names and lists exists only during the build too. */
export function bindIntermediateConstants({ analysis, templates, calls }: CallFacts): void {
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
    .filter((name) => !name.references.some(({ node }) => isChangedAt(analysis, node)));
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

/** `swap(a, b)` assigns to `a` and `b` if the macro assigns to its parameters. They are then no constants. */
export function recordAssignedArguments({ analysis, mutations, calls }: CallFacts): void {
  const record = (argument: t.Node | null, assignment: t.Node): boolean => {
    const node = argument && tree.unwrap(argument);
    let parts: (t.Node | null)[] = node?.type === 'ArrayExpression' ? node.elements : [];
    if (node?.type === 'ObjectExpression')
      parts = node.properties.map((item) => (item.type === 'ObjectProperty' ? item.value : null));
    if (node && tree.isAccess(node)) mutations.assignedArguments.add(node);
    const binding = node && analysis.binding(node);
    if (!binding) return parts.map((part) => record(part, assignment)).includes(true);
    return binding.declarations[0].kind !== 'const' && mutations.record(binding, assignment);
  };
  const recordCall = ({ args, template }: Call): boolean[] =>
    (template?.params ?? []).flatMap((pattern, index) =>
      tree.declaredNames(pattern).map((id) => {
        const assignment = mutations.assignment(analysis.binding(id) as Binding);
        return assignment !== undefined && record(args[index] ?? null, assignment);
      }),
    );
  // One macro can hand its parameter to another.
  while ([...calls.values()].flatMap(recordCall).includes(true));
}
