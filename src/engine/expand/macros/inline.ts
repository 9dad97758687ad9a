import { toData } from '../../../support/data.js';
import { unwrap } from '../../../syntax/tree.js';
import { DATA_KINDS } from '../../evaluate/data.js';
import type { HelperMacro } from '../macro.js';

export const inline: HelperMacro = {
  kind: 'helper',
  usage: 'inline(value)',
  arguments: [1, 1],
  evaluate([value], context) {
    const at = unwrap(context.node(0));
    const copy = toData(value, at.type === 'Identifier' ? at.name : 'value', undefined, context.known);
    if (copy.kind === 'data') return context.literal(copy.value);
    throw context.error(
      at,
      `inline() can write only data, but \`${copy.path}\` is ${copy.what}. ${DATA_KINDS}`,
    );
  },
};
