// Fails a module that imports the macros and is not expanded. In webpack and Rspack, this loader gets our own entry,
// where such a module has led to it. Turbopack has no rules by importer, so there it gets the pages of MDX.
import { displayPath } from '../../support/files.js';
import { mayImportMacros } from '../../support/package.js';
import { unexpandedReason } from '../shared/unexpanded.js';

const CODE_BLOCK = /^[ \t]*(`{3,}|~{3,})[^]*?^[ \t]*\1/gm;
const IMPORT = /^import\b[^'"]*['"].*/gm;

function loader(this: { readonly resourcePath: string }, text: string): string {
  const isPage = this.resourcePath.endsWith('.mdx');
  if (isPage && !text.replace(CODE_BLOCK, '').match(IMPORT)?.some(mayImportMacros)) return text;
  const reason = unexpandedReason(isPage ? displayPath(this.resourcePath) : 'The module that is named below');
  throw Object.assign(new Error(reason), { hideStack: true });
}

export = loader;
