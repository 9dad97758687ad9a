import { each } from 'idents.macro';
const [code, name] = each(['push', 'pop'].entries());

export function step(machine, op) {
  switch (op) {
    case code:
      return machine.$name$();
    case each([254, 255]):
      return machine.halt();
  }
}
