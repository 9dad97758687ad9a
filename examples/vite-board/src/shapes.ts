// The pieces as SVG, so that they need no font.
const FOOT = 'M10 39v-2.5a3 3 0 0 1 3-3h19a3 3 0 0 1 3 3V39z';

const PATHS: Record<string, string[]> = {
  pawn: ['M15 33.5q5-5 5-12h5q0 7 5 12z', 'M17 20h11v3H17z', 'M22.5 9.5a5.3 5.3 0 1 1-.01 0z'],
  rook: ['M14.5 33.5 16 18h13l1.5 15.5z', 'M12.5 8.5H17V12h3.2V8.5h4.6V12H28V8.5h4.5V15L29 18H16l-3.5-3z'],
  knight: ['M14 33.5q0-7 7.5-12.5-3 .5-5 2l-3 2.5-4-3.5L17 11.5l.5-5 4 3.5Q34 11 32 33.5z', 'M18.5 15h.4'],
  bishop: [
    'M16 33.5l3-6h7l3 6z',
    'M22.5 10q13 10 4.5 17.5h-9Q9.5 20 22.5 10z',
    'M26 16l-3.5 5',
    'M22.5 5.5a2.3 2.3 0 1 1-.01 0z',
  ],
  queen: ['M14 33.5 8 14l7.5 8 1.5-12.5L22.5 21 28 9.5 29.5 22l7.5-8-6 19.5z', 'M13 29.5h19'],
  king: [
    'M21 4.5h3v3h3v3h-3V18h-3v-7.5h-3v-3h3z',
    'M14.5 33.5 10 22q-1-6 5-6 4 0 7.5 3.5Q26 16 30 16q6 0 5 6l-4.5 11.5z',
    'M22.5 19.5v10M13 29.5h19',
  ],
};

export function drawPiece(side: string, kind: string): string {
  const paths = [...(PATHS[kind] ?? []), FOOT].map((path) => `<path d="${path}"/>`).join('');
  return `<svg class="${side}" viewBox="0 0 45 45" role="img" aria-label="${side} ${kind}">${paths}</svg>`;
}
