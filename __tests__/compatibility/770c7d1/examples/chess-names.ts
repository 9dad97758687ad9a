// A function of your own can make the names. It runs during the build, and leaves no code.
import { each, range } from 'idents.macro';

function squareName(index: number): string {
  return 'ABCDEFGH'.charAt(index % 8) + String(Math.floor(index / 8) + 1);
}

const index = each(range(0, 63));
const square = squareName(index);

/** The bitboard with only $square$ set. */
export const BB_$square$ = 1n << BigInt(index);

console.log(`The white rooks start on 0x${(BB_A1 | BB_H1).toString(16)}`);
