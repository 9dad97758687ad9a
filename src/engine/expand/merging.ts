import type * as t from '@babel/types';
import { moveComments } from '../../syntax/comments.js';
import type { NodeType } from '../../syntax/node-types.js';
import * as n from '../../syntax/nodes.js';
import { declarationOf, declaredNames } from '../../syntax/tree.js';
import type { Emit } from '../template/context.js';
import type { PositionContext } from './position.js';

/**
 * The parts of a merged interface, and the overloads of a function, are all exported or none. So a template's
 * `interface Events {}` is exported if it lands beside an `export interface Events {}` of the file.
 */
export function prepareMerging(
  { facts, preparer }: PositionContext,
  node: t.TSInterfaceDeclaration | t.TSDeclareFunction,
): Emit {
  const kinds: NodeType[] = [
    node.type,
    node.type === 'TSDeclareFunction' ? 'FunctionDeclaration' : 'ClassDeclaration',
  ];
  const partner = facts.program.body.find((statement) => {
    const other = declarationOf(statement);
    return (
      other !== statement && kinds.includes(other.type) && declaredNames(other)[0]?.name === node.id?.name
    );
  });
  const isDefault = partner?.type === 'ExportDefaultDeclaration';
  const isExported = partner && (!isDefault || node.type === 'TSDeclareFunction');
  const exporting = (declaration: t.Node): t.Node =>
    isDefault
      ? n.make(node, { type: 'ExportDefaultDeclaration', declaration })
      : n.exporting(node, declaration);
  const build = preparer.one(node);
  return (frame, out, isTopLevel) => {
    const built = build(frame);
    const statement = isExported && isTopLevel ? exporting(built) : built;
    if (statement !== built) moveComments(built, statement);
    out.push(statement);
  };
}
