// A typed check for each flag of an asynchronous source. Neither the client nor the owners' names are shipped.
import { each, inline } from 'idents.macro';
import { FLAGS, regionsOf } from './feature-flags/model.ts';

const { key, purpose } = each(FLAGS);

/** $purpose$ */
export const has$Key$ = (region: string): boolean => $KEY$_REGIONS.includes(region);
const $KEY$_REGIONS = inline(await regionsOf(key));

console.log(`In the north, dark mode is ${hasDarkMode('north')}, and quick pay is ${hasQuickPay('north')}`);
