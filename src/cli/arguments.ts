import { parseArgs, type ParseArgsConfig } from 'node:util';
import { nearest } from '../case/nearest.js';
import { messageOf } from '../support/errors.js';
import { UsageError } from './errors.js';
import { LIMIT_FLAGS } from './limits.js';

type Flags = NonNullable<ParseArgsConfig['options']>;
type Parsed<Options extends Flags> = ReturnType<
  typeof parseArgs<{ options: Options; allowPositionals: true }>
>;

export function parseArguments<const Options extends Flags>(
  args: string[],
  options: Options,
): Parsed<Options> {
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(options, token.name)) continue;
    const known = [...Object.keys(options).map((name) => `--${name}`), ...LIMIT_FLAGS, '--help'];
    throw new UsageError(
      `There is no option \`${token.rawName}\`. Did you mean \`${nearest(token.rawName, known)}\`?`,
    );
  }
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}
