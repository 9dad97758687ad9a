// A function for each tag. `var` is a reserved word, and is exported under that name all the same.
import { each, ident } from 'idents.macro';

const tag = each(['a', 'code', 'em', 'li', 'p', 'sup', 'ul', 'var']);
const voidTag = each(['br', 'hr']);

/** Wraps HTML in a `<$tag$>` element. */
export function $tag$(...children: string[]): string {
  return `<${tag}>${children.join('')}</${tag}>`;
}

/** A `<$voidTag$>` element, which has no children. */
export function $voidTag$(): string {
  return `<${voidTag}>`;
}

// Another file would write `import { var as variable }`, or `html.var`.
const variable = ident<(name: string) => string>('var');

console.log(p('The area is', br(), variable('r'), sup('2'), ' times pi'));
