// A stack machine. One list numbers the opcodes, and gives each a `case` of a real `switch`.
import { each } from 'idents.macro';

const [code, name] = each((['push', 'add', 'multiply', 'duplicate', 'print'] as const).entries());

export enum Op {
  $Name$ = code,
}

class Machine {
  private readonly stack: number[] = [];
  private position = 0;

  constructor(private readonly program: number[]) {}

  run(): void {
    while (this.position < this.program.length) {
      const op = this.program[this.position++];
      switch (op) {
        case Op.$Name$:
          this.$name$();
          break;
        default:
          throw new Error(`There is no opcode ${op}`);
      }
    }
  }

  private pop(): number {
    const value = this.stack.pop();
    if (value === undefined) throw new Error('The stack is empty');
    return value;
  }

  private push(): void {
    this.stack.push(this.program[this.position++]);
  }

  private add(): void {
    this.stack.push(this.pop() + this.pop());
  }

  private multiply(): void {
    this.stack.push(this.pop() * this.pop());
  }

  private duplicate(): void {
    const top = this.pop();
    this.stack.push(top, top);
  }

  private print(): void {
    console.log(`The top of the stack is ${this.pop()}`);
  }
}

// The square of 3 + 4.
new Machine([Op.Push, 3, Op.Push, 4, Op.Add, Op.Duplicate, Op.Multiply, Op.Print]).run();
