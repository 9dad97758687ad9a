// A method for each HTTP verb, with a body only where the verb takes one.
import { each } from 'idents.macro';

export class Client {
  constructor(private readonly send: (method: string, path: string, body?: string) => string) {}

  static {
    each(
      ['get', 'head', 'delete'],
      (verb) =>
        class {
          /** Sends a $VERB$ request. */
          $verb$(this: Client, path: string): string {
            return this.send(verb.toUpperCase(), path);
          }
        },
    );
  }

  static {
    each(
      ['post', 'put', 'patch'],
      (verb) =>
        class {
          /** Sends a $VERB$ request, with the body as JSON. */
          $verb$(this: Client, path: string, body: unknown): string {
            return this.send(verb.toUpperCase(), path, JSON.stringify(body));
          }
        },
    );
  }
}

const client = new Client((...request) => request.join(' '));

console.log(client.get('/books'));
console.log(client.post('/books', { title: 'Names' }));
console.log(client.delete('/books/1'));
