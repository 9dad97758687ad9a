// What all the bundler plugins share. A build whose files import no macros never loads the engine.
import type { SourceFile } from '../../support/errors.js';
import { COMPONENT } from '../../support/files.js';
import { mayImportMacros } from '../../support/package.js';
import type { TextOptions } from '../../text/index.js';
import type { Output } from '../../text/output.js';
import { stubOf } from './template-stub.js';

/** For the hosts that filter files by a pattern. A file without this has no macros, and is no build module. */
export const MENTION = /['"]idents\.macro(\/build)?['"]/;

/** Declaration files are never expanded: one may import a type of this package, and that import has to stay. */
export const DECLARATIONS = /\.d\.([^./\\]+\.)?[cm]?ts$/;

export interface ModuleFile extends SourceFile {
  readonly path: string;
}

/** Expands a script, or the scripts of a component. Gives nothing where there is nothing to change. */
export function expandModule(file: ModuleFile, options: TextOptions): Output | undefined {
  if (!mayImportMacros(file.text) || DECLARATIONS.test(file.path)) return undefined;
  /* eslint-disable @typescript-eslint/no-require-imports -- loaded on demand, by callers that cannot wait */
  const { expandText } = require('../../text/index.js') as typeof import('../../text/index.js');
  const { expandComponent } = require('../components/index.js') as typeof import('../components/index.js');
  const { Output } = require('../../text/output.js') as typeof import('../../text/output.js');
  /* eslint-enable @typescript-eslint/no-require-imports */
  const isComponent = COMPONENT.test(options.language ?? file.path);
  const stub = isComponent ? undefined : stubOf(file);
  if (stub) return new Output(file, [{ start: 0, end: file.text.length, printed: { text: stub } }]);
  const all = { checksImports: true, ...options };
  return isComponent ? expandComponent(file, all) : expandText(file, all)?.output;
}

/** Hosts differ in whether the text that they hand over still starts with a byte-order mark. */
export function withoutByteOrderMark(text: string): string {
  return text.replace(/^\uFEFF/, '');
}
