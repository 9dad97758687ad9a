// Packages that a newcomer does not need are installed in __tests__/tools.
import { createRequire } from 'node:module';
import path from 'node:path';

export const requireTool = createRequire(new URL('../__tests__/tools/package.json', import.meta.url));

const requireBelow = createRequire(new URL('../__tests__/tools/exec/package.json', import.meta.url));

export const folderOfTool = (name) =>
  path.dirname((name === 'typescript70' ? requireBelow : requireTool).resolve(`${name}/package.json`));
