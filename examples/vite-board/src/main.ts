import { CAPTION, LAST_MOVE, PIECES } from './position';
import { drawPiece } from './shapes';
import * as squares from './squares';
import { E4 } from './squares';
import source from './squares.ts?raw';

const constants: [name: string, value: number][] = Object.entries(squares);
const element = (id: string) => document.getElementById(id) as HTMLElement;

/** Only the value of a constant says where its square is. */
const placeOf = (value: number) => ({ x: value % 8, y: Math.floor(value / 8) });

function addCell(parent: string, name: string, value: number, html: string): HTMLElement {
  const { x, y } = placeOf(value);
  const cell = document.createElement('div');
  cell.innerHTML = html;
  cell.style.gridArea = `${8 - y} / ${x + 1}`;
  cell.dataset.name = name;
  cell.addEventListener('pointerenter', () => select(value));
  return element(parent).appendChild(cell);
}

function select(selected: number): void {
  const [name] = constants.find(([, value]) => value === selected) ?? [];
  for (const cell of document.querySelectorAll<HTMLElement>('[data-name]')) {
    cell.classList.toggle('selected', cell.dataset.name === name);
  }
  element('declaration').innerHTML = highlight(
    `/** The square ${name}. */\nexport const ${name} = ${selected};`,
  );
}

function highlight(code: string): string {
  return code
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replace(/\/\*.*\*\//g, '<i>$&</i>')
    .replace(/\b(export|const)\b/g, '<b>$&</b>')
    .replace(/(\$\w+\$)+/g, '<mark>$&</mark>');
}

for (const [name, value] of constants) {
  const { x, y } = placeOf(value);
  const piece = PIECES.find(({ at }) => at === value);
  const square = addCell('board', name, value, piece ? drawPiece(piece.side, piece.kind) : '');
  square.classList.toggle('dark', (x + y) % 2 === 0);
  square.classList.toggle('moved', LAST_MOVE.includes(value));
  addCell('constants', name, value, `${name} <span>${value}</span>`);
}

element('caption').textContent = CAPTION;
element('count').textContent = String(constants.length);
element('template').innerHTML = highlight(source.replace(/^import.*/gm, '').trim());
select(E4);
