// A module template is never bundled or run. But a host's own globs match it, as those of `import(`./icons/${name}.js`)`
// do, and not every host lets us take it out of them. So it becomes a module that only says what is wrong.
import path from 'node:path';
import type { SourceFile } from '../../support/errors.js';
import { mayBeModuleTemplate, mayImportMacros } from '../../support/package.js';
import type * as Text from '../../text/index.js';

/** Gives nothing for any other file. Throws if the template is malformed. */
export function stubOf(file: SourceFile): string | undefined {
  if (!mayBeModuleTemplate(file.path ?? '') || !mayImportMacros(file.text)) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- this loads the engine
  if (!(require('../../text/index.js') as typeof Text).isModuleTemplate(file)) return undefined;
  const isCommonJs = /\brequire\s*\(\s*['"]idents\.macro['"]/.test(file.text);
  return `${refusalToRun(file.path ?? '')}\n${isCommonJs ? '' : 'export {};\n'}`;
}

/** A statement that throws. */
export function refusalToRun(template: string): string {
  const message =
    `${path.basename(template)} is a module template, and is never run. ` +
    'Import one of its modules, and leave the template out of your globs.';
  return `throw new Error(${JSON.stringify(message)});`;
}
