// `idents tsc` relies on parts of TypeScript's API that are not declared. A newer compiler might ignore them in
// silence, and so check less. Before one is trusted, it has to find the errors in a small project.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { UserError } from '../../support/files.js';
import { DiskCache } from '../../inputs/cache.js';
import { type Compiler, SELF_TEST_VARIABLE } from './compiler.js';

const FILES = {
  'tsconfig.json':
    '{ "compilerOptions": { "lib": ["es5"], "types": [], "skipLibCheck": true, "noEmit": true } }',
  // Build mode takes no such flag.
  'build.json': '{ "extends": "./tsconfig.json", "compilerOptions": { "noUnusedParameters": true } }',
  'a.ts': `import { each } from 'idents.macro';
const LIST: 'a'[] = ['b'];
each.export(LIST, (x) => {
  function $x$(unused: number) {}
});
`,
};

/** One in code that only the build uses, and one in generated code that takes a flag of the command line. */
const EXPECTED = [/^a\.ts\(2,22\): error TS2322/m, /^a\.ts\(4,16\): error TS6133.*in item 'b'/m];

/** Each goes another way through the API of TypeScript 7. */
const MODES = [['--noUnusedParameters'], ['--noUnusedParameters', '--listFiles'], ['--build', 'build.json']];

/** A compiler that has passed is not tried again. */
export function selfTest(compiler: Compiler): void {
  const passed = new DiskCache<true>(path.join(compiler.packages, '.cache/idents.macro'));
  if (passed.get(compiler.folder, compiler.version)) return;
  const folder = mkdtempSync(path.join(os.tmpdir(), 'idents-self-test-'));
  try {
    mkdirSync(path.join(folder, 'node_modules'));
    symlinkSync(compiler.folder, path.join(folder, 'node_modules/typescript'), 'junction');
    for (const [name, text] of Object.entries(FILES)) writeFileSync(path.join(folder, name), text);
    if (!MODES.every((flags) => findsTheErrors(folder, flags))) {
      throw new UserError(
        `TypeScript ${compiler.version} is newer than this version of idents.macro, and under \`idents tsc\` it ` +
          'missed an error in a test project. Upgrade idents.macro, or use TypeScript 5.9, 6.0 or 7.1.',
      );
    }
    passed.set(compiler.folder, compiler.version, [], true);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function findsTheErrors(cwd: string, flags: readonly string[]): boolean {
  const command = [path.resolve(process.argv[1] as string), 'tsc', ...flags];
  const { status, stdout } = spawnSync(process.execPath, [...command, '--pretty', 'false'], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, [SELF_TEST_VARIABLE]: '1' },
  });
  return status !== 0 && EXPECTED.every((error) => error.test(stdout));
}
