import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { getOrCreate } from '../../support/maps.js';

/** The files that git could not bring back, each with the reason. It compares contents, which no setting can hide. */
export function unsavedFiles(files: readonly string[]): Map<string, string> {
  // Each folder may be in another repository.
  const folders = new Map<string, string[]>();
  for (const file of files) getOrCreate(folders, path.dirname(file), () => []).push(path.basename(file));
  const unsaved = new Map<string, string>();
  for (const [folder, names] of folders) {
    const index = git(folder, ['ls-files', '--stage', '-z']);
    const hashes = git(folder, ['hash-object', '--', ...names])?.split('\n');
    const saved = new Map(
      index?.split('\0').map((entry) => {
        const [, hash, name] = /^\d+ (\w+) 0\t(.*)/s.exec(entry) ?? [];
        return [name?.normalize(), hash];
      }),
    );
    for (const [number, name] of names.entries()) {
      const hash = saved.get(name.normalize());
      if (hash !== undefined && hash === hashes?.[number]) continue;
      const reason =
        index === undefined
          ? 'is in no git repository'
          : hash
            ? 'has changes that git lacks'
            : 'is not tracked by git';
      unsaved.set(path.join(folder, name), reason);
    }
  }
  return unsaved;
}

/** Those that a `.gitignore` hides. */
export function ignoredFiles(files: readonly string[]): string[] {
  return git('.', ['check-ignore', '--stdin', '-z'], files.join('\0'))?.split('\0').filter(Boolean) ?? [];
}

/** Gives nothing if git fails, or is not installed. */
function git(cwd: string, args: readonly string[], input = ''): string | undefined {
  const { status, stdout } = spawnSync('git', args, { cwd, input, encoding: 'utf8', maxBuffer: Infinity });
  return status === 0 ? stdout : undefined;
}
