// Keeps the modules of templates current under Vite's dev server, and so under Vitest.
import { normalize } from 'node:path';
import type { ViteDevServer } from 'vite' with { 'resolution-mode': 'import' };
import { ModuleWatcher, printSyncWarnings } from '../../project/modules/index.js';
import type { Limits } from '../../support/options.js';
import { PACKAGE } from '../../support/package.js';
import type { ModuleStep } from '../shared/module-step.js';

/** Gives nothing for a server that does not watch. There, an error is final. */
export function watchModules(
  server: ViteDevServer,
  step: ModuleStep,
  limits: Limits,
): ModuleWatcher | undefined {
  const { config, watcher, ws } = server;
  if (config.server.watch === null) {
    const [error] = step.run();
    if (error) throw error;
    return undefined;
  }
  let hadErrors = false;
  const modules = new ModuleWatcher(step.roots, limits, {
    onError({ message }) {
      config.logger.error(`[${PACKAGE}] ${message}`);
      ws.send({ type: 'error', err: { message, stack: '', plugin: PACKAGE } });
    },
    onPass(report) {
      step.adopt(report);
      printSyncWarnings(report);
      // The modules may be as they were, and then nothing else takes the error off the page.
      if (hadErrors && report.errors.length === 0) ws.send({ type: 'full-reload' });
      hadErrors = report.errors.length > 0;
    },
  });
  // Vite's watcher may be set to poll, and then it sees changes for which the system sends no event.
  for (const event of ['add', 'change', 'unlink']) {
    watcher.on(event, (file: string) => modules.notifySoon(normalize(file)));
  }
  return modules;
}
