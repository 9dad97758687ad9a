// A getter and a copying setter for each key of an interface. A new key needs no other change.
import { each, membersOf } from 'idents.macro';

export interface Track {
  title: string;
  seconds: number;
  tags: string[];
}

const field = each(membersOf<keyof Track>());

export function get$Field$(track: Track): Track[typeof field] {
  return track[field];
}

/** A copy of the track, with another value for `$field$`. */
export function with$Field$(track: Track, value: Track[typeof field]): Track {
  return { ...track, $field$: value };
}

const track = withSeconds({ title: 'Low Tide', seconds: 0, tags: ['piano', 'live'] }, 150);

console.log(`${getTitle(track)} (${getTags(track).join(', ')}) lasts ${getSeconds(track) / 60} minutes`);
