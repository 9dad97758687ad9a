import 'idents.macro';
import { defineId } from './define-id.ts';

defineId.export('customer', 'cus');

export const createCustomer = (name: string) => ({ id: nextCustomerId(), name });
