// eslint.config.mjs
import idents from 'idents.macro/eslint';

export default [idents.configs.recommended];
