// Constants and labels that cannot fall out of step with an enum.
import { each, membersOf, toCase } from 'idents.macro';

export enum Status {
  InReview = 'review',
  ReadyToShip = 'ready',
  OnHold = 'hold',
}

const key = each(membersOf<keyof typeof Status>());

export const STATUS_$KEY$ = Status[key];
export const $KEY$_LABEL = toCase(key, 'sentence');

console.log(`${STATUS_READY_TO_SHIP}: ${READY_TO_SHIP_LABEL}`);
console.log(`${STATUS_ON_HOLD}: ${ON_HOLD_LABEL}`);
