import { each, files, inline } from 'idents.macro';
import { createIcon, type Shape } from '../create-icon.js';

function shapesOf(svg: string): Shape[] {
  return [...svg.matchAll(/<(\w+) ([^>]*)\/>/g)].map(([, tag, attributes]) => [
    tag,
    Object.fromEntries([...attributes.matchAll(/(\w+)="(.*?)"/g)].map(([, key, value]) => [key, value])),
  ]);
}

const { name, text } = each(files('../../svg/*.svg'));

/** Draws `$name$.svg`. */
const Icon$Name$ = /* @__PURE__ */ createIcon(name, inline(shapesOf(text)));

export default Icon$Name$;
