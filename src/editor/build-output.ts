// What a build makes of a source. Unlike the view that TypeScript checks, it has none of the code that only the build uses.
import type { SourceFile } from '../support/errors.js';
import { expandText, type TextOptions } from '../text/index.js';
import { viewOf } from './edited-view.js';
import type { View } from './view.js';

export function outputOf(file: SourceFile, options: TextOptions): View {
  return viewOf(file.text, expandText(file, options)?.output.edits ?? [], '');
}
