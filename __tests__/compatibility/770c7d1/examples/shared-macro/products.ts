import 'idents.macro';
import { defineId } from './define-id.ts';

defineId.export('product', 'pro');

export const createProduct = (title: string) => ({ id: nextProductId(), title });
