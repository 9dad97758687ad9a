// The positions in imports and exports.
import type * as t from '@babel/types';
import { isOneOf } from '../../../syntax/node-types.js';
import { fields } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** One name of an import or an export: `import { $name$ } from './all.js'`. */
export const specifier: RepeatPosition = {
  triggers(node) {
    if (node.type === 'ImportSpecifier') return [node.imported, node.local];
    return node.type === 'ExportSpecifier' ? [node.local, node.exported] : undefined;
  },
};

/** A whole import or re-export whose path has the placeholder: `export * from './$name$.js'`. */
export const moduleStatement: RepeatPosition = {
  triggers(node) {
    if (node.type === 'TSImportEqualsDeclaration')
      return [fields(node.moduleReference).expression as t.Node | undefined];
    return isOneOf(node.type, 'ExportAllDeclaration', 'ExportNamedDeclaration', 'ImportDeclaration')
      ? [fields(node).source as t.Node | null]
      : undefined;
  },
};
