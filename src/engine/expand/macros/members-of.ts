import { typeArgumentsOf } from '../../../syntax/tree.js';
import type { HelperMacro } from '../macro.js';

export const membersOf: HelperMacro = {
  kind: 'helper',
  usage: 'membersOf<Level>()` or `membersOf<keyof User>()',
  arguments: [0, 0],
  readsWholeFile: true,
  evaluate(_args, context) {
    const { node, macro } = context.call;
    const [type, extra] = typeArgumentsOf(node) ?? [];
    if (!type || extra) throw context.error(node, `membersOf() takes one type. Write \`${macro.usage}\`.`);
    return context.array(context.membersOf(type));
  },
};
