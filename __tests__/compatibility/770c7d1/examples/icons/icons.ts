// A function for each SVG file. The build cuts the shapes out of the file, and only they reach the output.
import { each, files } from 'idents.macro';
import { render, type IconOptions } from './render.ts';

const { name, text } = each(files('./svg/*.svg'));
const shapes = text.replace(/<\/?svg[^>]*>/g, '').trim();

/** Draws `$name$.svg`. */
export function $Name$Icon(options?: IconOptions): string {
  return render(shapes, options);
}
