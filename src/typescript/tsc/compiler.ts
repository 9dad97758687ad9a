import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { findUp, readBytes, UserError } from '../../support/files.js';

const MANIFEST = 'typescript/package.json';

/** An installed `typescript` package. */
export interface Compiler {
  readonly folder: string;
  readonly version: string;
  /** The `node_modules` of the project that has it. */
  readonly packages: string;
}

/** The one that `npx tsc` would run, or else that of a project that the arguments name. */
export function findCompiler(args: readonly string[], command = 'tsc'): Compiler {
  for (const start of ['.', ...args.filter((arg) => existsSync(arg))]) {
    const importer = path.resolve(start, 'package.json');
    const manifest = manifestFor(importer);
    if (!manifest) continue;
    const { version } = JSON.parse(String(readBytes(manifest))) as { version: string };
    const searched = createRequire(importer).resolve.paths('typescript');
    const packages = searched?.find((each) => existsSync(each)) ?? path.resolve(start, 'node_modules');
    return { folder: path.dirname(manifest), version, packages };
  }
  throw new UserError(
    `\`idents ${command}\` runs the project's own TypeScript, and found none. Run \`npm install --save-dev typescript\`.`,
  );
}

/** Outside Yarn's Plug'n'Play, `require.resolve` would also take a global TypeScript from NODE_PATH. */
function manifestFor(importer: string): string | undefined {
  if (!process.versions.pnp) {
    const inFolder = (folder: string) => [path.join(folder, 'node_modules', MANIFEST)].find(existsSync);
    const found = findUp(path.dirname(importer), inFolder);
    return found && realpathSync(found);
  }
  try {
    return createRequire(importer).resolve(MANIFEST);
  } catch {
    return undefined;
  }
}

/** The script that `npx tsc` runs. */
export const scriptOf = ({ folder }: Compiler): string => path.join(folder, 'bin/tsc');

export function runStock(compiler: Compiler, args: readonly string[]): number {
  return spawnSync(process.execPath, [scriptOf(compiler), ...args], { stdio: 'inherit' }).status ?? 1;
}

export function isAtLeast({ version }: Compiler, major: number, minor = 0): boolean {
  const [own = 0, ownMinor = 0] = version.split('.').map((part) => parseInt(part));
  return own === major ? ownMinor >= minor : own > major;
}

/** Set for the runs of the self-test, which would otherwise each start another. */
export const SELF_TEST_VARIABLE = 'IDENTS_SELF_TEST';

/** Whether our own tests have run on this minor version, or on a later one of the same compiler. */
export function isTested({ version }: Compiler): boolean {
  return /^([0-5]\.|6\.0\.|7\.[01]\.)/.test(version) || process.env[SELF_TEST_VARIABLE] !== undefined;
}
