// A direct `eval` sees the variables around it, though no tree shows that: `eval('LIST.push(1)')`.
import type * as t from '@babel/types';
import { analyzeScopes } from '../../syntax/analysis.js';
import { Mutations } from '../../syntax/mutation.js';
import { parseFile } from '../../syntax/parse.js';
import { isCall } from '../../syntax/tree.js';
import { isConfined } from './confinement.js';
import type { Place } from './graph.js';
import type { Shape } from './shape.js';
import type { Exposure } from './source.js';

/** The calls whose text names the variable, unless that is a string which provably only reads it. */
export function evalsThatMayChange({ source, nodes: [first] }: Exposure, shape: Shape): Place[] {
  const name = first && source?.analysis.binding(first)?.name;
  if (!source || !name) return [];
  const { analysis, file } = source;
  return (analysis.free.get('eval') ?? []).flatMap(({ parent: node }) => {
    const words = file.text.slice(node.start ?? 0, node.end ?? 0).split(/[^\p{ID_Continue}$]/u);
    return isCall(node) && words.includes(name) && !onlyReads(node.arguments[0], name, shape)
      ? { node, file }
      : [];
  });
}

function onlyReads(code: t.Node | undefined, name: string, shape: Shape): boolean {
  if (code?.type !== 'StringLiteral') return false;
  const file = { path: undefined, text: code.value };
  try {
    const analysis = analyzeScopes(parseFile(file));
    const source = { file, analysis, mutations: new Mutations(analysis), macroUse: () => undefined };
    return isConfined({ source, nodes: analysis.free.get(name)?.map(({ node }) => node) ?? [] }, shape);
  } catch {
    return false;
  }
}
