import { each, rename } from 'idents.macro';
const [kind, payload] = each(Object.entries({ rename: 'string', select: 'number[]' }));

export type Kind = typeof kind;
export type Action = { type: typeof kind; payload: $payload$ };
