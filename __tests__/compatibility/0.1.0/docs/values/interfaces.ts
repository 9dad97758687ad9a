import { each } from 'idents.macro';
export interface Events {}

each(['open', 'close'], (event) => {
  interface Events {
    on$Event$(): void;
  }
});
