// The key codes that follow a pattern come from ranges, and the others from a list.
import { each, range } from 'idents.macro';

export const KEY_$letter$ = each(range('A', 'Z'), (letter, index) => 65 + index);
export const DIGIT_$digit$ = each(range(0, 9), (digit) => 48 + digit);
export const NUMPAD_$digit$ = each(range(0, 9), (digit) => 96 + digit);
export const F$n$ = each(range(1, 24), (n) => 111 + n);
export const ARROW_$WAY$ = each(['left', 'up', 'right', 'down'], (way, index) => 37 + index);

console.log(`W is ${KEY_W}, 7 is ${DIGIT_7} or ${NUMPAD_7}, F12 is ${F12}, up is ${ARROW_UP}`);
