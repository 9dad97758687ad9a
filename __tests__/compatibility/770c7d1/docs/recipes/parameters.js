import { each } from 'idents.macro';
const axis = each(['x', 'y']);

export class Point {
  constructor($axis$) {
    this.$axis$ = $axis$;
  }
}
