// Three modules use one macro: see shared-macro/. Each gets a type of identifier that fits no other.
import { createCustomer, isCustomerId } from './shared-macro/customers.ts';
import { createOrder } from './shared-macro/orders.ts';
import { createProduct } from './shared-macro/products.ts';

const customer = createCustomer('Ines');

for (const product of ['lamp', 'desk'].map(createProduct)) {
  const { id } = createOrder(customer.id, product.id);
  console.log(`${id}: ${customer.id} buys ${product.id}`);
}
console.log(['cus_0001', 'ord_0001'].filter(isCustomerId).join());
