import type * as t from '@babel/types';
import { moveComments } from '../syntax/comments.js';
import * as n from '../syntax/nodes.js';
import { declarationOf } from '../syntax/tree.js';
import type { Emit } from '../template/context.js';
import type { PositionContext } from './position.js';

/**
 * The parts of a merged interface are all exported or none. So a template's `interface Events {}` is exported
 * if it lands beside an `export interface Events {}` of the file.
 */
export function prepareInterface({ facts, preparer }: PositionContext, node: t.TSInterfaceDeclaration): Emit {
  const isExported = facts.program.body.some((statement) => {
    const other = declarationOf(statement);
    return (
      statement.type === 'ExportNamedDeclaration' &&
      (other.type === 'TSInterfaceDeclaration' || other.type === 'ClassDeclaration') &&
      other.id?.name === node.id.name
    );
  });
  const build = preparer.one(node);
  return (frame, out, isTopLevel) => {
    const built = build(frame);
    const statement = isExported && isTopLevel ? n.exporting(node, built) : built;
    if (statement !== built) moveComments(built, statement);
    out.push(statement);
  };
}
