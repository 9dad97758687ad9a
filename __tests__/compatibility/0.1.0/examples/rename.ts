// One description gives each declaration its name, in the case that suits its kind.
import { rename, renamed } from 'idents.macro';

const THING = 'http client';

rename({ name: ['default', THING, 'timeout'] });
export const timeout = 30;

rename({ name: THING });
export class Client {
  timeout = timeout;
}

rename({ name: ['create', THING] });
export function create(): Client {
  return new Client();
}

const client = renamed<() => Client>({ name: ['create', THING], case: 'camel' })();
console.log(`${create.name}() makes a ${Client.name} with a timeout of ${client.timeout}`);
