// A function for each tag. `var` is a reserved word, and is exported under that name all the same.
import { each, ident } from 'idents.macro';

each.export(['a', 'code', 'em', 'li', 'p', 'sup', 'ul', 'var'], (tag) => {
  /** Wraps HTML in a `<$tag$>` element. */
  function $tag$(...children: string[]): string {
    return `<${tag}>${children.join('')}</${tag}>`;
  }
});

each.export(['br', 'hr'], (tag) => {
  /** A `<$tag$>` element, which has no children. */
  function $tag$(): string {
    return `<${tag}>`;
  }
});

// Another file would write `import { var as variable }`, or `html.var`.
const variable = ident<(name: string) => string>('var');

console.log(p('The area is', br(), variable('r'), sup('2'), ' times pi'));
