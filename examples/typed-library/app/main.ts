// This project has neither the macro nor a build step for it: only stock tsc.
import { mile, toYard, type Yard } from 'units';

const track: Yard = toYard(mile(0.25));
console.log(`A quarter of a mile is ${Math.round(track.amount)} yards`);

// @ts-expect-error A mile is no yard until it is converted.
export const mixedUp: Yard = mile(1);
