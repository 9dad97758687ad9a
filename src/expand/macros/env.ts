import type { HelperMacro } from '../macro.js';

export const env: HelperMacro = {
  kind: 'helper',
  usage: "env('NAME', 'fallback')",
  arguments: [1, 2],
  evaluate(args, site) {
    const [name, fallback] = args;
    if (typeof name !== 'string' || name === '')
      throw site.mismatch(site.node(0), name, 'the name of a variable');
    const value = site.expansion.evaluator.inputs.variable(name);
    if (value !== undefined || args.length > 1) return value ?? fallback;
    throw site.error(
      site.node(0),
      `The environment variable ${name} is not set. Set it for the build, or give a fallback: \`env('${name}', 'value')\`.`,
    );
  },
};
