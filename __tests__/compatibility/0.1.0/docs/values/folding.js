import { each } from 'idents.macro';
export const entries = each(['name'], (field, index) => ({
  [field]: user[field],
  id: `${field.toUpperCase()}_${index + 1}`,
}));
