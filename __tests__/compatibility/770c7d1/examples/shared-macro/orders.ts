import 'idents.macro';
import { defineId } from './define-id.ts';
import type { CustomerId } from './customers.ts';
import type { ProductId } from './products.ts';

defineId.export('order', 'ord');

export function createOrder(customer: CustomerId, product: ProductId) {
  return { id: nextOrderId(), customer, product };
}
