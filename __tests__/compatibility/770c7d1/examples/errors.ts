// Error codes with their doc comments, from a folder of YAML. Only the build loads the `yaml` package.
import { each, files } from 'idents.macro';
import { parse } from 'yaml';

interface Entry {
  name: string;
  code: number;
  meaning: string;
}

const { name: area, text } = each(files('./errors/*.yaml'));
const { name, code, meaning } = each(parse(text) as Entry[]);

/** $meaning$ */
export const $AREA$_$NAME$ = code;

console.log(`A locked account is error ${ACCOUNT_LOCKED}, and an expired card is ${PAYMENT_CARD_EXPIRED}`);
