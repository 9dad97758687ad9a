// `idents lsp --stdio`
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import module from 'node:module';
import path from 'node:path';
import url from 'node:url';
import type * as Proxy from '../editor/lsp/index.js';
import { UserError } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { findCompiler } from '../typescript/tsc/compiler.js';
import { parseArguments } from './arguments.js';
import { UsageError } from './errors.js';

export async function lsp(args: string[], limits: Limits): Promise<undefined> {
  // VS Code's client library passes `--clientProcessId` to any server that it starts.
  const { values, positionals } = parseArguments(args, {
    stdio: { type: 'boolean' },
    clientProcessId: { type: 'string' },
  });
  if (!values.stdio || positionals.length > 0) throw new UsageError('Run `idents lsp --stdio`.');
  const { folder, version } = findCompiler([], 'lsp');
  if (parseInt(version) < 7) {
    throw new UserError(
      `\`idents lsp\` needs TypeScript 7, and the project has ${version}. For that, add ` +
        '{ "name": "idents.macro/typescript" } to the "plugins" in tsconfig.json, and use your usual server.',
    );
  }
  // The server starts up while the proxy is being loaded.
  const [program, ...rest] = await commandOf(folder);
  const server = spawn(program, [...rest, '--lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  (require('../editor/lsp/index.js') as typeof Proxy).serve(server, limits);
}

/** The command of the compiler: its native program, which spares starting Node again, or failing that `bin/tsc`. */
async function commandOf(folder: string): Promise<[string, ...string[]]> {
  try {
    const finder = url.pathToFileURL(path.join(folder, 'lib/getExePath.js')).href;
    const { default: find } = (await import(finder)) as { default(modules: object): string };
    return [fs.realpathSync(find({ fs, module, path, url }))];
  } catch {
    return [process.execPath, path.join(folder, 'bin/tsc')];
  }
}
