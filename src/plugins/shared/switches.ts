import { type Limits, resolveLimits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';

/** Checks the options of a host that has some of its own, which are true or false. */
export function resolveWithSwitches<Name extends string>(
  options: Partial<Record<NoInfer<Name>, boolean>> | undefined,
  defaults: Record<Name, boolean>,
): { limits: Limits } & Record<Name, boolean> {
  const names = Object.keys(defaults) as Name[];
  const limits = resolveLimits(options, names);
  const switches = { ...defaults };
  for (const name of names) {
    const value = options?.[name] === undefined ? defaults[name] : options[name];
    if (typeof value !== 'boolean')
      throw new TypeError(`The option \`${name}\` of ${PACKAGE} must be true or false.`);
    switches[name] = value;
  }
  return { limits, ...switches };
}
