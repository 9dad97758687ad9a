// A method for each HTTP verb, with a body only where the verb takes one.
import { each } from 'idents.macro';

const verb = each(['get', 'head', 'delete']);
const bodyVerb = each(['post', 'put', 'patch']);

export class Client {
  constructor(private readonly send: (method: string, path: string, body?: string) => string) {}

  /** Sends a $VERB$ request. */
  $verb$(path: string): string {
    return this.send(verb.toUpperCase(), path);
  }

  /** Sends a $BODY_VERB$ request, with the body as JSON. */
  $bodyVerb$(path: string, body: unknown): string {
    return this.send(bodyVerb.toUpperCase(), path, JSON.stringify(body));
  }
}

const client = new Client((...request) => request.join(' '));

console.log(client.get('/books'));
console.log(client.post('/books', { title: 'Names' }));
console.log(client.delete('/books/1'));
