import type * as t from '@babel/types';
import type { Facts } from '../../analyze/facts.js';
import type { Macro } from '../macro.js';
import type { CallPosition, Placement, RepeatPosition } from '../position.js';
import { classMembers } from './class-members.js';
import { definition, placeDeclarator, repeatedVariable } from './declarators.js';
import { directive } from './directive.js';
import { moduleStatement, specifier } from './imports.js';
import { jsxChildren } from './jsx-children.js';
import { assignment, labelledStatement, namedDeclaration, namedMember } from './named.js';
import { argument, parameter } from './parameters.js';
import { placeRepeated } from './repeated.js';
import { elements, jsxAttributes, properties } from './spreads.js';
import { statement } from './statement.js';
import { repeatedMember } from './supplied-name.js';
import { caseClause, caseLabels } from './switch.js';
import { aliasedType, heritage, overload, typeMember } from './types.js';
import { buildUse, helperUser, leadingValue, value } from './value.js';

/** The first row that knows a call, or a node that mentions a repeating variable, gets it. */
const POSITIONS: readonly (CallPosition | RepeatPosition)[] = [
  definition, //         const m = defineMacro(…);  const x = each(list);
  repeatedVariable, //   const $x$ = each(…);
  repeatedMember, //     { $x$: each(…) }
  directive, //          doc(…);
  classMembers, //       static { each(…); }
  statement, //          each(…);
  caseLabels, //         case each(…):
  jsxChildren, //        <ul>{each(…)}</ul>
  properties, //         { ...each(…) }
  elements, //           [...each(…)]
  jsxAttributes, //      <p {...each(…)} />
  leadingValue, //       const all = each(…);
  value, //              f(each(…))

  namedDeclaration, //   function get$X$() {}
  overload, //           interface { load(value: $x$): void }
  heritage, //           interface A extends $x$ {}
  namedMember, //        class { $x$() {} }
  assignment, //         this.$x$ = $x$;
  parameter, //          function f<T$x$>($x$) {}
  argument, //           [$x$]
  typeMember, //         A | typeof x
  aliasedType, //        type All = typeof x;
  caseClause, //         case x: return $x$();
  labelledStatement, //  $x$: log(x);
  specifier, //          import { $x$ } from './all.js';
  moduleStatement, //    export * from './$x$.js';
];

export const REPEAT_POSITIONS = POSITIONS.filter((row) => typeof row !== 'function');

export interface Placements {
  readonly byCall: ReadonlyMap<t.Node, Placement>;
  /** By `Placement.node`. Of the calls in one declaration, that of the earliest row decides. */
  readonly byNode: ReadonlyMap<t.Node, Placement>;
}

export function classifyCalls(facts: Facts<Macro>): Placements {
  const byCall = new Map<t.Node, Placement>();
  const byNode = new Map<t.Node, Placement>();
  for (const position of POSITIONS.filter((row) => typeof row === 'function')) {
    for (const call of facts.calls.values()) {
      const placement = byCall.has(call.node) ? undefined : position(call, facts);
      if (!placement) continue;
      byCall.set(call.node, placement);
      if (!byNode.has(placement.node)) byNode.set(placement.node, placement);
    }
  }
  for (const node of facts.buildUses) byNode.set(node, buildUse(node));
  // One that holds other macros would have to be built before it could be evaluated.
  for (const node of [...facts.helperUsers, ...facts.fileChains.keys()])
    if (!facts.needsExpansion.has(node)) byNode.set(node, helperUser(node));
  for (const declarator of facts.repetitions.declarations.keys()) {
    const placement = placeDeclarator(facts, declarator);
    byNode.set(placement.node, placement);
  }
  for (const node of facts.repetitions.byNode.keys()) {
    const placement = placeRepeated(facts, node, byNode.get(node));
    byNode.set(placement.node, placement);
  }
  return { byCall, byNode };
}
