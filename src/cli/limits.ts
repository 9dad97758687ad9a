// The engine's limits: from flags, or else from where babel-plugin-macros would take them.
import { configuredLimits } from '../support/configured-limits.js';
import type { Limits, Options } from '../support/options.js';
import { UsageError } from './errors.js';

/** A flag may be spelled like the option, which is how an error names it, or with hyphens. */
const OPTIONS = new Map<string, keyof Options>([
  ['--max-expansions', 'maxExpansions'],
  ['--maxExpansions', 'maxExpansions'],
  ['--max-depth', 'maxDepth'],
  ['--maxDepth', 'maxDepth'],
  ['--timeout-ms', 'timeoutMs'],
  ['--timeoutMs', 'timeoutMs'],
  ['--build-timeout-ms', 'buildTimeoutMs'],
  ['--buildTimeoutMs', 'buildTimeoutMs'],
  ['--trust', 'trust'],
]);

export const LIMIT_FLAGS = [...OPTIONS.keys()];

/** Takes the flags of the limits out of a command line, or only out of its start. */
export function takeLimits(
  args: readonly string[],
  { stopsAtWord = false } = {},
): { limits: Limits; rest: string[] } {
  const given: Options = {};
  const rest: string[] = [];
  const pending = [...args];
  for (let arg = pending.shift(); arg !== undefined; arg = pending.shift()) {
    const [flag = '', attached] = arg.split(/=(.*)/);
    const option = OPTIONS.get(flag);
    if (option === 'trust') given.trust = [...(given.trust ?? []), ...namesOf(attached ?? pending.shift())];
    else if (option) given[option] = numberOf(flag, attached ?? pending.shift());
    else if (stopsAtWord) rest.push(...(arg === '--' ? [] : [arg]), ...pending.splice(0));
    else rest.push(arg);
  }
  return { limits: { ...configuredLimits(process.cwd()), ...given }, rest };
}

function namesOf(text = ''): string[] {
  const names = text.split(',');
  if (names.every((name) => /^[^-]/.test(name))) return names;
  throw new UsageError('`--trust` takes the name of a package, as in `--trust my-icons`.');
}

function numberOf(flag: string, text: string | undefined): number {
  const value = Number(text?.replaceAll('_', ''));
  if (value >= 1) return value;
  throw new UsageError(
    `\`${flag}\` takes a number from 1 up${text === undefined ? '' : `, not \`${text}\``}.`,
  );
}
