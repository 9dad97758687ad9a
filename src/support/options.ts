import { nearest } from '../case/nearest.js';

export interface Options {
  /** The most template expansions in one file. Default: 250,000. */
  maxExpansions?: number;
  /** The deepest nesting of expansions. Default: 64. */
  maxDepth?: number;
  /** The longest that one build-time evaluation may take, in milliseconds. Default: 5,000. */
  timeoutMs?: number;
}

export type Limits = Readonly<Required<Options>>;

const DEFAULTS: Limits = { maxExpansions: 250_000, maxDepth: 64, timeoutMs: 5_000 };

/** Checks the options and fills in the defaults. `others` names options that the caller handles itself. */
export function resolveLimits(options: object | null | undefined, others: readonly string[] = []): Limits {
  const limits = { ...DEFAULTS };
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value === undefined || others.includes(name)) continue;
    if (!Object.hasOwn(DEFAULTS, name)) {
      const suggestion = nearest(name, [...Object.keys(DEFAULTS), ...others]);
      throw new TypeError(`idents.macro has no option \`${name}\`. Did you mean \`${suggestion}\`?`);
    }
    if (typeof value !== 'number' || !(value >= 1)) {
      const given = typeof value === 'string' ? `'${value}'` : String(value);
      throw new TypeError(`The option \`${name}\` of idents.macro must be a number from 1 up, not ${given}.`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}
