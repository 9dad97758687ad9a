// A list may hold code. This one becomes `[Number(words[0]), String(words[1]), Number(words[2])]`.
import { each } from 'idents.macro';

export function parseLine(line: string) {
  const words = line.split(' ');
  return each([Number, String, Number], (parse, index) => parse(words[index]));
}

console.log(JSON.stringify(parseLine('1 ab 3')));
