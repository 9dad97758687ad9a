import type { ESLint, Linter } from 'eslint';
import { PACKAGE } from '../../support/package.js';
import { expandRule } from './rule.js';
import { warningsRule } from './warnings-rule.js';

const plugin: ESLint.Plugin = {
  meta: { name: PACKAGE },
  rules: { expand: expandRule, warnings: warningsRule },
};

const recommended: Linter.Config = {
  name: `${PACKAGE}/recommended`,
  plugins: { idents: plugin },
  rules: { 'idents/expand': 'error', 'idents/warnings': 'warn' },
};

// ESLint insists that one name means one object, also when a user registers the plugin beside the preset.
const idents: ESLint.Plugin & { configs: { recommended: Linter.Config } } = Object.assign(plugin, {
  configs: { recommended },
});
Object.defineProperty(idents, 'default', { value: idents });

export = idents;
