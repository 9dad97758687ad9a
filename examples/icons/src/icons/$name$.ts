import { each, files } from 'idents.macro';
import { createIcon, type Shape } from '../create-icon.js';

function shapesOf(svg: string): Shape[] {
  return [...svg.matchAll(/<(\w+) ([^>]*)\/>/g)].map(([, tag, attributes]) => [
    tag,
    Object.fromEntries([...attributes.matchAll(/(\w+)="(.*?)"/g)].map(([, key, value]) => [key, value])),
  ]);
}

const { name, shapes } = each(
  files('../../svg/*.svg').map(({ name, text }) => ({ name, shapes: shapesOf(text) })),
);

/** Draws `$name$.svg`. */
const Icon$Name$ = /* @__PURE__ */ createIcon(name, shapes);

export default Icon$Name$;
