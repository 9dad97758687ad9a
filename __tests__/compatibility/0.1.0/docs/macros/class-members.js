import { each } from 'idents.macro';
class Size {
  #width = 1;
  static {
    each(
      ['width', 'height'],
      (side) =>
        class {
          #$side$;
          get $side$() {
            return this.#$side$;
          }
        },
    );
  }
}
