// A converter for each unit of a registry, which other files fill as they run. So the list is in a build module.
import { each } from 'idents.macro';
import { UNITS } from './registry/model.ts';

const { name, base, factor } = each(UNITS);

/** From $name$ to $base$. */
export function $name$To$Base$(amount: number): number {
  return amount * factor;
}

console.log(`3 feet are ${feetToMetres(3).toFixed(2)} metres, and 2 days are ${daysToSeconds(2)} seconds`);
