import { each } from 'idents.macro';

interface User {
  name: string;
  age: number;
}

each.export(['name', 'age'], (field) => {
  // `field` is 'name' | 'age' here. Importers get a string from getName, and a number from getAge.
  function get$Field$(user: User) {
    return user[field];
  }
});

// One result, where a name with a placeholder holds the call. `detail` is inferred.
export const on$Event$: (detail: string) => void = each(['load', 'save'], (event) => (detail) => {
  console.log(event, detail);
});

// An array, a tuple or an object elsewhere.
export const squares: number[] = each([1, 2, 3], (n) => n * n);
export const corner: [number, number] = each([0, 7], (n) => n);
export const widths: Record<'sm' | 'lg', number> = { ...each(['sm', 'lg'], (size, i) => ({ $size$: i })) };

export enum Colour {
  $Name$ = each(['red', 'green'], (name) => name),
}
