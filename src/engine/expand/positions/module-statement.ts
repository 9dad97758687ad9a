import type * as t from '@babel/types';
import { fields } from '../../../syntax/tree.js';
import type { RepeatPosition } from '../position.js';

/** A whole import or re-export whose path has the placeholder: `export * from './$name$.js'`. */
export const moduleStatement: RepeatPosition = {
  triggers(node) {
    if (node.type === 'TSImportEqualsDeclaration')
      return [fields(node.moduleReference).expression as t.Node | undefined];
    return /^(Import|ExportNamed|ExportAll)Declaration$/.test(node.type)
      ? [fields(node).source as t.Node | null]
      : undefined;
  },
};
