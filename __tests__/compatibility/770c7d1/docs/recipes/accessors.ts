import { each, membersOf } from 'idents.macro';
export interface Track {
  title: string;
  seconds: number;
}

const field = each(membersOf<keyof Track>());

export const get$Field$ = (track: Track) => track[field];
