// `idents tsc ...ARGS`
import { runTsc } from '../typescript/tsc/index.js';
import { asksForHelp } from './arguments.js';
import { EXIT } from './errors.js';
import { HELP } from './help.js';
import { takeLimits } from './limits.js';

export async function tsc(args: string[]): Promise<number | undefined> {
  if (args.length === 1 && asksForHelp(args)) {
    process.stdout.write(HELP.tsc);
    return EXIT.success;
  }
  const { limits, rest } = await takeLimits(args);
  return runTsc(rest, limits);
}
