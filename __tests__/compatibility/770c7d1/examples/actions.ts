// Action creators with typed parameters, the union of their actions, and a reducer, from one table.
import { each } from 'idents.macro';

const ACTIONS = {
  addItem: { title: 'string', tags: 'string[]' },
  moveItem: { from: 'number', to: 'number' },
  clear: {},
};

const [kind, fields] = each(Object.entries(ACTIONS));
const [field, fieldType] = each(Object.entries(fields));

export interface $Kind$Action {
  type: typeof kind;
  $field$: $fieldType$;
}

export type Action = $Kind$Action;

export function $kind$($field$: $fieldType$): $Kind$Action {
  return { type: kind, $field$ };
}

export function reduce(items: string[], action: Action): string[] {
  switch (action.type) {
    case 'addItem':
      return [...items, [action.title, ...action.tags].join(' #')];
    case 'moveItem': {
      const moved = [...items];
      moved.splice(action.to, 0, ...moved.splice(action.from, 1));
      return moved;
    }
    case 'clear':
      return [];
  }
}

const history = [addItem('jam', []), clear(), addItem('tea', ['green']), addItem('rice', []), moveItem(1, 0)];

console.log(JSON.stringify(moveItem(1, 0)));
console.log(history.reduce(reduce, []).join(', '));
