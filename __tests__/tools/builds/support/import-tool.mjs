import { existsSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

/** Imports the project's own version of a tool if it has one, and else that of the checkout. */
export async function importTool(name) {
  if (!existsSync(`node_modules/${name}`)) return import(name);
  // Only a module in the project can import from its node_modules.
  writeFileSync('import-tool.mjs', 'export default (name) => import(name);');
  return (await import(pathToFileURL('import-tool.mjs'))).default(name);
}
