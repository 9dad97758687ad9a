import { each } from 'idents.macro';

const verb = each(['get', 'post']);

export class Client {
  /** Sends a $VERB$ request. */
  $verb$(url: string) {
    return fetch(url, { method: verb.toUpperCase() });
  }
}
