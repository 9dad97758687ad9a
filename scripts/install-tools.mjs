// Installs the packages of __tests__/tools, and of each folder below it that has a lockfile of its own.
// With arguments, only those of the named folders, relative to __tests__/tools.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const TOOLS = path.resolve(import.meta.dirname, '../__tests__/tools');

function foldersWithLockfile(folder) {
  const below = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.'))
    .flatMap((entry) => foldersWithLockfile(path.join(folder, entry.name)));
  return existsSync(path.join(folder, 'package-lock.json')) ? [folder, ...below] : below;
}

/** Changes with anything that decides what `npm ci` puts in the folder. */
function fingerprintOf(folder) {
  const hash = createHash('sha256').update(`${process.platform} ${process.arch} ${process.versions.modules}`);
  for (const name of ['package.json', 'package-lock.json', '.npmrc']) {
    const file = path.join(folder, name);
    if (existsSync(file)) hash.update(readFileSync(file));
  }
  return hash.digest('hex');
}

function install(folder) {
  // Written last, so that an install that was interrupted is done again.
  const stamp = path.join(folder, 'node_modules/.installed');
  const fingerprint = fingerprintOf(folder);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint) return;

  console.log(`Installing the packages of ${path.relative(process.cwd(), folder)}`);
  // On Windows, only a shell can start npm.
  const options = { cwd: folder, shell: true, stdio: 'inherit' };
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', options);
  if (status !== 0) process.exit(status ?? 1);
  mkdirSync(path.dirname(stamp), { recursive: true });
  writeFileSync(stamp, fingerprint);
}

const named = process.argv.slice(2).map((name) => path.resolve(TOOLS, name));
for (const folder of named.length > 0 ? named : foldersWithLockfile(TOOLS)) install(folder);
