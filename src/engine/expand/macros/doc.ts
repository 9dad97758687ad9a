import { hasIdentity } from '../../evaluate/data.js';
import type { DirectiveMacro } from '../macro.js';

export const doc: DirectiveMacro = {
  kind: 'directive',
  usage: "doc('Reads ', name, '.');",
  arguments: [1, Infinity],
  apply(parts, context) {
    const wrong = parts.findIndex((part) => hasIdentity(part) || part === undefined || part === null);
    if (wrong >= 0) throw context.mismatch(context.node(wrong), parts[wrong], 'strings and numbers');
    return parts.join('');
  },
};
