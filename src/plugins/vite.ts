import { createVitePlugin } from 'unplugin';
import type { Plugin } from 'vite' with { 'resolution-mode': 'import' };
import { type Options, resolveLimits } from '../options.js';
import { transformPlugin } from './transform.js';
import { createDevelopment } from './vite-dev.js';

/** Expands the macros in Vite's builds, its dev server and Vitest. */
function idents(options?: Options): Plugin {
  const limits = resolveLimits(options);
  const { track, hooks } = createDevelopment(limits);
  return createVitePlugin(() => ({ ...transformPlugin(limits, track), vite: hooks }))() as Plugin;
}

idents.default = idents;
export = idents;
