import { each } from 'idents.macro';
const WRITABLE = ['email'];

each.export(['name', 'email'], (field) => {
  if (WRITABLE.includes(field)) {
    const set$Field$ = (user, value) => (user[field] = value);
  }
});
