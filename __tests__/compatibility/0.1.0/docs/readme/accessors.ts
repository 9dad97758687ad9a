import { each } from 'idents.macro';

interface User {
  name: string;
  email: string;
}

const WRITABLE = ['email'];

each.export(['name', 'email'], (field) => {
  /** Reads the user's $field$. */
  function get$Field$(user: User) {
    return user[field];
  }

  if (WRITABLE.includes(field)) {
    function set$Field$(user: User, value: string) {
      user[field] = value;
    }
  }
});
