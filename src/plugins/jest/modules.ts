// What Jest needs for module templates. Babel reads the inline maps of their modules by itself.
import { statSync } from 'node:fs';
import path from 'node:path';
import { getOrCreate } from '../../support/maps.js';
import type { Limits } from '../../support/options.js';
import type { ModuleFile } from '../shared/expand-module.js';
import { ModuleStep } from '../shared/module-step.js';
import { refusalToRun } from '../shared/template-stub.js';

/** By root folder. Jest makes a transformer for each test file, and a project is to be searched only once. */
const steps = new Map<string, ModuleStep>();

/** For the first file that a transformer sees, which is before any import of the test is resolved. */
export function syncModules(root: string, limits: Limits): ModuleStep {
  const isKnown = steps.has(root);
  const step = getOrCreate(steps, root, () => new ModuleStep(limits).aim([root]));
  // In watch mode, the process may have outlived a change.
  const [error] = isKnown && step.templates.length > 0 ? step.run() : step.report();
  if (error) throw error;
  return step;
}

/**
 * If the modules of a template are tests, Jest takes the template for a test too. It also looks for tests before it
 * loads a transformer, so it misses the modules that this run has added. The template then fails in their place.
 */
export function stubForJest(file: ModuleFile, step: ModuleStep | undefined): { code: string } | undefined {
  const template = step?.templates.find((each) => each.path === file.path);
  if (!template) return undefined;
  // Our `.gitignore` is written when a module comes or goes, by whichever worker is first.
  const listedAt = statSync(path.join(template.home, '.gitignore'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const isWatching = process.argv.some((argument) => argument.startsWith('--watch'));
  const missed = `Jest looked for tests before the modules of ${template.name} were written. Run it again, or run \`idents sync\` first.`;
  const asTest =
    listedAt > performance.timeOrigin && !isWatching
      ? `throw new Error(${JSON.stringify(missed)});`
      : `test.skip('is a module template', () => {});`;
  const isTest = `globalThis.expect?.getState().testPath === ${JSON.stringify(file.path)}`;
  return { code: `if (${isTest}) ${asTest}\nelse ${refusalToRun(file.path)}\n` };
}
