import type { HelperMacro } from '../macro.js';
import { warnUnlessTrusted } from './trust.js';

export const env: HelperMacro = {
  kind: 'helper',
  usage: "env('NAME', 'fallback')",
  arguments: [1, 2],
  evaluate(args, context) {
    const [name, fallback] = args;
    if (typeof name !== 'string' || name === '')
      throw context.mismatch(context.node(0), name, 'the name of a variable');
    warnUnlessTrusted(context.file.path, `reads the environment variable ${name}`, context);
    const value = context.env(name);
    if (value !== undefined || args.length > 1) return value ?? fallback;
    throw context.error(
      context.node(0),
      `The environment variable ${name} is not set. Set it for the build, or give a fallback: \`env('${name}', 'value')\`.`,
    );
  },
};
