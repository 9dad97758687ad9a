import { nearest } from '../case/nearest.js';

export interface Options {
  /** The most template expansions in one file. Default: 250,000. */
  maxExpansions?: number;
  /** The deepest nesting of expansions. Default: 64. */
  maxDepth?: number;
  /** The longest that one build-time evaluation may take, in milliseconds. Default: 5,000. */
  timeoutMs?: number;
  /** The longest that a build module may take to load, or to answer one call, in milliseconds. Default: 120,000. */
  buildTimeoutMs?: number;
  /** The installed packages whose build modules may run. Default: none. */
  trust?: readonly string[];
}

export type Limits = Readonly<Required<Options>>;

const DEFAULTS: Limits = {
  maxExpansions: 250_000,
  maxDepth: 64,
  timeoutMs: 5_000,
  buildTimeoutMs: 120_000,
  trust: [],
};

export const OPTION_NAMES = Object.keys(DEFAULTS) as readonly (keyof Options)[];

/** Checks the options and fills in the defaults. `others` names options that the caller handles itself. */
export function resolveLimits(options: object | null | undefined, others: readonly string[] = []): Limits {
  const given = Object.entries(options ?? {}).filter(
    ([name, value]) => value !== undefined && !others.includes(name),
  );
  for (const [name, value] of given) {
    if (!Object.hasOwn(DEFAULTS, name)) {
      const suggestion = nearest(name, [...OPTION_NAMES, ...others]);
      throw new TypeError(`idents.macro has no option \`${name}\`. Did you mean \`${suggestion}\`?`);
    }
    const [isValid, expected] =
      name === 'trust'
        ? [isListOfNames(value), "a list of package names, as in ['my-icons']"]
        : [typeof value === 'number' && value >= 1, 'a number from 1 up'];
    if (!isValid) {
      const shown = typeof value === 'string' ? `'${value}'` : String(value);
      throw new TypeError(`The option \`${name}\` of idents.macro must be ${expected}, not ${shown}.`);
    }
  }
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

function isListOfNames(value: unknown): boolean {
  return Array.isArray(value) && value.every((name) => typeof name === 'string' && name !== '');
}

/** The installed package that holds a file, unless the option `trust` lists it. */
export function untrustedPackageOf(
  file: string,
  { trust }: Limits,
): { name: string; folder: string } | undefined {
  const [folder, name] = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/s.exec(file.replaceAll('\\', '/')) ?? [];
  return folder && name && !trust.includes(name) ? { name, folder } : undefined;
}
