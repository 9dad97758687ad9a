import { createVitePlugin } from 'unplugin';
import type { Plugin } from 'vite' with { 'resolution-mode': 'import' };
import { type Options, resolveLimits } from '../options.js';
import { transformPlugin } from './transform.js';
import { viteConfig } from './vite-config.js';
import { createDevelopment } from './vite-dev.js';

interface ViteOptions extends Options {
  /** Keeps the `.idents.d.ts` files current while the dev server runs. */
  types?: boolean;
}

/** Expands the macros in Vite's builds, its dev server and Vitest. */
function idents(options?: ViteOptions): Plugin {
  const limits = resolveLimits(options, ['types']);
  const { types = false } = options ?? {};
  if (typeof types !== 'boolean')
    throw new TypeError('The option `types` of idents.macro must be true or false.');
  const { track, hooks } = createDevelopment(limits, types);
  const vite = { ...hooks, config: () => viteConfig(limits) };
  return createVitePlugin(() => ({ ...transformPlugin(limits, track), vite }))() as Plugin;
}

idents.default = idents;
export = idents;
