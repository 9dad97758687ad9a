// The examples pass `idents tsc`, and their types are exact enough to refuse a wrong use.
const { idents } = require('../../cli/support');
const { CLEAN, filesOf, typedProject, VERSIONS } = require('./support');

/** Each step wraps its input in an array, so the result's type shows how many steps were followed. */
const pipeOf = (count) => `pipe(1${', (x) => [x]'.repeat(count)})`;

// An `@ts-expect-error` over a line that passes is itself an error.
const USES = `
import { getSeconds, withTitle, type Track } from './accessors.ts';
import { addItem, moveItem, type Action } from './actions.ts';
import { PAYMENT_OVER_LIMIT } from './errors.ts';
import { Client } from './http-client.ts';
import { Op } from './interpreter.ts';
import { ptBr } from './locales/index.ts';
import { pipe } from './pipe.ts';
import { nextCustomerId } from './shared-macro/customers.ts';
import { createOrder } from './shared-macro/orders.ts';
import { nextProductId } from './shared-macro/products.ts';
import { dot3, vec2, vec3 } from './vectors.ts';

declare const track: Track, client: Client;

const twenty = ${pipeOf(20)};
twenty satisfies number${'[]'.repeat(20)};
// @ts-expect-error
twenty satisfies string${'[]'.repeat(20)};
// @ts-expect-error
${pipeOf(21)};

moveItem(0, 1) satisfies Action;
// @ts-expect-error
addItem('tea', 'green');
// @ts-expect-error
({ type: 'clear', from: 0 }) satisfies Action;

Op.Print satisfies 4;
PAYMENT_OVER_LIMIT satisfies 202;

// @ts-expect-error
dot3(vec3(1, 2, 3), vec2(1, 2));
// @ts-expect-error
ptBr.greting;
// @ts-expect-error
client.get('/books', {});

getSeconds(track) satisfies number;
// @ts-expect-error
withTitle(track, 1);

createOrder(nextCustomerId(), nextProductId());
// @ts-expect-error
createOrder(nextProductId(), nextCustomerId());
`;

test.each(VERSIONS)('the examples and their uses pass TypeScript %s', (_version, typescript) => {
  const files = { ...filesOf('examples', /^(?!icons|typed-library|vite-board)/), 'uses.ts': USES };
  expect(idents(typedProject(typescript, files, { yaml: 'yaml' }), ['tsc'])).toMatchObject(CLEAN);
});
