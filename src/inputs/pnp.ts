// Yarn's Plug'n'Play, which has no node_modules. Yarn patches `node:module` and `node:fs` in each process.
import Module from 'node:module';
import path from 'node:path';

interface PnpApi {
  resolveToUnqualified(
    request: string,
    issuer: string,
    options?: { considerBuiltins: boolean },
  ): string | null;
  resolveVirtual?(path: string): string | null;
}

function apiOf(importer: string): PnpApi | null | undefined {
  return (Module as { findPnpApi?(file: string): PnpApi | null }).findPnpApi?.(importer);
}

/** The `.pnp.cjs` that governs a file, if one does. */
export function pnpFileOf(importer: string): string | undefined {
  return apiOf(importer)?.resolveToUnqualified('pnpapi', importer) ?? undefined;
}

/** Throws if the importer does not depend on the package. */
export function pnpFolderOf(name: string, importer: string): string | undefined {
  const api = apiOf(importer);
  const folder = api?.resolveToUnqualified(`${name}/`, importer, { considerBuiltins: false });
  if (!folder) return undefined;
  // A package with peer dependencies has a made-up path for each set of peers. An installed one needs that to
  // find them. A workspace's files are known to watchers and to users by their real paths.
  return path.resolve(folder.includes('node_modules') ? folder : (api?.resolveVirtual?.(folder) ?? folder));
}

/** Other programs cannot see a path in one of Yarn's archives. It needs no watching: `.pnp.cjs` changes with it. */
export function isInArchive(file: string): boolean {
  return /\.zip[\\/]node_modules([\\/]|$)/.test(file);
}
