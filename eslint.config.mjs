import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import idents from 'idents.macro/eslint';
import tseslint from 'typescript-eslint';

export default defineConfig(
  globalIgnores([
    '**/dist/',
    'coverage/',
    '**/*.idents.d.ts',
    'examples/icons/src/icons/[a-z]*',
    '__tests__/compatibility/*/*/',
  ]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,tsx,mts,cts}'], extends: [tseslint.configs.recommended] },
  { files: ['examples/**'], extends: [idents.configs.recommended] },
  { files: ['__tests__/**', '**/*.test.*'], languageOptions: { globals: globals.jest } },
);
