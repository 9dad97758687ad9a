// Declares the names that the unexpanded source uses, and that the top level of its expansion lacks.
import * as t from '@babel/types';
import { type Occurrence, TYPE, VALUE } from '../../syntax/scope.js';
import type { ExpandedText } from '../../text/index.js';
import type { TopLevel } from './top-level.js';
import { statements } from './snippets.js';

/** Names such as `day$n$`. They are global, so that they are no exports and cannot clash in an `export *`. */
export function placeholderStubs({ expansion }: ExpandedText): t.Statement[] {
  const pasted = new Set(expansion.pastedNames);
  const code = [...expansion.analysis.free]
    .filter(([, references]) => references.some(({ node }) => pasted.has(node)))
    .flatMap(([name, references]) => stubs(name, references));
  return code.length > 0 ? statements(`declare global { ${code.join(' ')} }`) : [];
}

/** Names that are generated inside a function or a block, where no declaration file can reach. */
export function nestedStubs({ expansion, hygiene }: ExpandedText, topLevel: TopLevel): t.Statement[] {
  const nested = new Set(
    hygiene.bindings.filter(({ scope, open }) => scope.parent && open).map(({ name }) => name),
  );
  const globals = new Set(hygiene.free.map(({ node }) => node.name));
  const code = [...expansion.analysis.free]
    .filter(([name]) => nested.has(name) && !globals.has(name) && topLevel.named(name).length === 0)
    .flatMap(([name, references]) => stubs(name, references));
  return statements(code.map((each) => `export ${each}`).join(' '));
}

function stubs(name: string, references: readonly Occurrence[]): string[] {
  const isUsedAs = (wanted: number): boolean => references.some(({ space }) => space & wanted);
  return [
    ...(isUsedAs(VALUE) ? [`var ${name}: any;`] : []),
    ...(isUsedAs(TYPE) ? [`type ${name}<A = any, B = any, C = any, D = any> = any;`] : []),
  ];
}
