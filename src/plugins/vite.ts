import type { Plugin } from 'vite';
import type { Options } from '../options.js';
import { unplugin } from './bundler.js';

/** Expands the macros in a Vite build or dev server. */
function idents(options?: Options): Plugin {
  return unplugin.vite(options);
}

idents.default = idents;
export = idents;
