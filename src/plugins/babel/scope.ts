import type { BabelFile } from '@babel/core';
import type { Expanded } from '../../engine.js';
import { PACKAGE } from '../../package.js';
import { requiredBy } from '../../syntax/exports.js';

/** A plugin as Babel keeps it in a file's options. */
interface LoadedPlugin {
  readonly key: string;
  readonly visitor: object;
  readonly pre?: unknown;
  readonly post?: unknown;
  readonly options?: { readonly isMacrosName?: unknown };
}

/**
 * Brings Babel's scope up to date. Without that, the TypeScript preset would drop an import that only
 * generated code uses, and other macros would miss their calls. It takes longer than the expansion itself,
 * so it is left out where Babel has nothing left to do but print.
 */
export function updateScope(file: BabelFile, expanded: Expanded): void {
  if (mayBeRead(file, expanded)) file.path.scope.crawl();
}

function mayBeRead({ opts, path }: BabelFile, { hygiene }: Expanded): boolean {
  // By now, `presets` holds only further passes.
  if (opts.ast || opts.presets?.length || !opts.plugins) return true;
  const sources = [
    ...path.node.body.flatMap((node) => (node.type === 'ImportDeclaration' ? node.source.value : [])),
    ...hygiene.free.flatMap(({ parent }) => requiredBy(parent)?.value ?? []),
  ];
  return (opts.plugins as unknown as LoadedPlugin[]).some(({ key, visitor, pre, post, options }) => {
    if (key === PACKAGE) return false;
    if (key === 'macros')
      return Boolean(options?.isMacrosName) || sources.some((source) => source.includes('macro'));
    // A syntax plugin has only Babel's own bookkeeping in its visitor.
    return Boolean(pre ?? post) || Object.keys(visitor).some((name) => !name.startsWith('_'));
  });
}
