import type { RepeatPosition } from '../position.js';

/** One name of an import or an export: `import { $name$ } from './all.js'`. */
export const specifier: RepeatPosition = {
  triggers(node) {
    if (node.type === 'ImportSpecifier') return [node.imported, node.local];
    return node.type === 'ExportSpecifier' ? [node.local, node.exported] : undefined;
  },
};
