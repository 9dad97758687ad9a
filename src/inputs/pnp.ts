// Yarn's Plug'n'Play, which has no node_modules. Yarn patches `node:module` and `node:fs` in each process.
import { statSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';

interface PnpApi {
  resolveToUnqualified(
    request: string,
    issuer: string,
    options?: { considerBuiltins: boolean },
  ): string | null;
  resolveVirtual?(path: string): string | null;
}

function runningApiOf(file: string): PnpApi | null | undefined {
  return (Module as { findPnpApi?(file: string): PnpApi | null }).findPnpApi?.(file);
}

/** The `.pnp.cjs` that governs a file, if one does. */
export function pnpFileOf(importer: string): string | undefined {
  return runningApiOf(importer)?.resolveToUnqualified('pnpapi', importer) ?? undefined;
}

const reloaded = new Map<string, { time: number; api: PnpApi }>();

/** Yarn looks for a new install only twice a second. A watcher asks once, and would keep the old answer. */
function currentApiOf(pnpFile: string): PnpApi {
  const time = statSync(pnpFile).ctimeMs;
  const running = time < performance.timeOrigin && runningApiOf(pnpFile);
  if (running) return running;
  const known = reloaded.get(pnpFile);
  if (known?.time === time) return known.api;
  const load = createRequire(pnpFile);
  delete load.cache[pnpFile];
  const api = load(pnpFile) as PnpApi;
  reloaded.set(pnpFile, { time, api });
  return api;
}

/** Throws if the importer does not depend on the package. */
export function pnpFolderOf(pnpFile: string, name: string, importer: string): string | undefined {
  const api = currentApiOf(pnpFile);
  const folder = api.resolveToUnqualified(`${name}/`, importer, { considerBuiltins: false });
  if (!folder) return undefined;
  // A package with peer dependencies has a made-up path for each set of peers. An installed one needs that to
  // find them. A workspace's files are known to watchers and to users by their real paths.
  return path.resolve(folder.includes('node_modules') ? folder : (api.resolveVirtual?.(folder) ?? folder));
}

/** Other programs cannot see a path in one of Yarn's archives, or a made-up one. It needs no watching: `.pnp.cjs` changes with it. */
export function isYarnOnly(file: string): boolean {
  return /[\\/]__virtual__[\\/]|\.zip[\\/]node_modules([\\/]|$)/.test(file);
}
