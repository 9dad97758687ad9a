// The build reads the JSON, and turns each name of a square into a reference to its constant.
import { each, paste } from 'idents.macro';
import position from './position.json';
import * as squares from './squares';

export const CAPTION = paste(position.caption, (text) => text);

export const LAST_MOVE: number[] = each(position.lastMove, (square) => squares.$square$);

export const PIECES = each(position.pieces, ({ side, kind, square }) => ({
  side,
  kind,
  at: squares.$square$,
}));
