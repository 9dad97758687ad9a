import type * as t from '@babel/types';
import type { Facts } from '../../analyze/facts.js';
import type { Macro } from '../macro.js';
import type { CallPosition, Placement } from '../position.js';
import { classMembers } from './class-members.js';
import { definition } from './definition.js';
import { directive } from './directive.js';
import { elements } from './elements.js';
import { helperUser } from './helper-user.js';
import { jsxAttributes } from './jsx-attributes.js';
import { jsxChildren } from './jsx-children.js';
import { leadingValue } from './leading-value.js';
import { properties } from './properties.js';
import { repeatedMember } from './repeated-member.js';
import { repeatedVariable } from './repeated-variable.js';
import { statement } from './statement.js';
import { value } from './value.js';

/** The first row that knows a call gets it. */
const POSITIONS: readonly CallPosition[] = [
  definition, //         const m = defineMacro(…);
  repeatedVariable, //   const $x$ = each(…);
  repeatedMember, //     { $x$: each(…) }
  directive, //          doc(…);
  classMembers, //       static { each(…); }
  statement, //          each(…);
  jsxChildren, //        <ul>{each(…)}</ul>
  properties, //         { ...each(…) }
  elements, //           [...each(…)]
  jsxAttributes, //      <p {...each(…)} />
  leadingValue, //       const all = each(…);
  value, //              f(each(…))
];

export interface Placements {
  readonly byCall: ReadonlyMap<t.Node, Placement>;
  /** By `Placement.node`. Of the calls in one declaration, that of the earliest row decides. */
  readonly byNode: ReadonlyMap<t.Node, Placement>;
}

export function classifyCalls(facts: Facts<Macro>): Placements {
  const byCall = new Map<t.Node, Placement>();
  const byNode = new Map<t.Node, Placement>();
  for (const position of POSITIONS) {
    for (const call of facts.calls.values()) {
      const placement = byCall.has(call.node) ? undefined : position(call, facts);
      if (!placement) continue;
      byCall.set(call.node, placement);
      if (!byNode.has(placement.node)) byNode.set(placement.node, placement);
    }
  }
  for (const node of facts.helperUsers) byNode.set(node, helperUser(node));
  return { byCall, byNode };
}
