import { type Limits, type Options, resolveLimits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';

/** Checks the options of a host that can also write the `.idents.d.ts` files. */
export function resolveWithTypes(
  options: (Options & { types?: boolean }) | undefined,
  byDefault: boolean,
): { limits: Limits; types: boolean } {
  const limits = resolveLimits(options, ['types']);
  const { types = byDefault } = options ?? {};
  if (typeof types !== 'boolean')
    throw new TypeError(`The option \`types\` of ${PACKAGE} must be true or false.`);
  return { limits, types };
}
