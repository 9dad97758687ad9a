import { each } from 'idents.macro';
const level = each(['info', 'warn']);

export function log$Level$(message) {
  write(level, message);
}
