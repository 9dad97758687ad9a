import type * as t from '@babel/types';
import { declarationOf, declaredNames, statementsOf } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** Any declaration of one name, with its `export`. Of a statement that declares several, the declarator. */
export const namedDeclaration: RepeatPosition = {
  triggers(node, parent) {
    if (node.type === 'VariableDeclarator') return isAlone(parent) ? undefined : [nameOf(node)];
    if (
      !statementsOf(parent) ||
      !/Declaration$|^TSDeclareFunction$/.test(node.type) ||
      node.type === 'ExportDefaultDeclaration'
    )
      return undefined;
    const declaration = declarationOf(node);
    if (declaration.type !== 'VariableDeclaration') return declaredNames(declaration);
    return isAlone(declaration) ? declaration.declarations.map(nameOf) : undefined;
  },
};

function isAlone(declaration: t.Node): boolean {
  return (declaration as t.VariableDeclaration).declarations.length === 1;
}

/** A pattern has no name of its own. Its members repeat. */
function nameOf({ id }: t.VariableDeclarator): t.Node | undefined {
  return id.type === 'Identifier' ? id : undefined;
}
