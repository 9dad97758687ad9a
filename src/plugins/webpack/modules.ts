// What webpack and Rspack need for module templates.
import path from 'node:path';
import { literally } from '../../support/files.js';
import { mayBeModuleTemplate, PACKAGE } from '../../support/package.js';
import type { ModuleStep } from '../shared/module-step.js';
import { SignalFile } from '../shared/signal-file.js';

/** An option of the loader, which says that our plugin writes the modules. By itself, the loader does. */
export const IS_SYNCED = 'modulesAreSynced';

interface Hook<Argument = void> {
  tap(name: string, callback: (argument: Argument) => void): void;
}

/** What we use of a compiler. */
export interface ModulesCompiler {
  readonly context: string;
  readonly watchMode?: boolean;
  readonly options: { entry?: unknown };
  readonly hooks: {
    readonly beforeRun: Hook<unknown>;
    readonly watchRun: Hook<unknown>;
    readonly watchClose: Hook;
    readonly thisCompilation: Hook<{
      errors: { push(error: Error): unknown };
      fileDependencies: { add(file: string): unknown };
    }>;
    readonly contextModuleFactory: Hook<{ hooks: { afterResolve: Hook<unknown> } }>;
  };
}

export function syncModules(compiler: ModulesCompiler, step: ModuleStep): void {
  const { hooks, context, options } = compiler;
  const signal = new SignalFile();
  step.aim([context]);

  // A glob of entries also matches the template.
  const entries =
    typeof options.entry === 'object' ? (options.entry as Record<string, { import?: string[] }>) : {};
  for (const [name, entry] of Object.entries(entries)) {
    const kept = entry.import?.filter((file) => !step.isTemplate(path.resolve(context, file)));
    if (kept?.length === 0 && entry.import?.length) delete entries[name];
    else if (kept) entry.import = kept;
  }

  for (const hook of [hooks.beforeRun, hooks.watchRun]) hook.tap(PACKAGE, () => void step.run());
  hooks.watchClose.tap(PACKAGE, () => signal.close());
  hooks.thisCompilation.tap(PACKAGE, ({ errors, fileDependencies }) => {
    for (const { name, message } of step.errors)
      errors.push(Object.assign(new Error(message), { name, stack: '' }));
    if (compiler.watchMode && step.templates.length > 0)
      fileDependencies.add(signal.follow('modules', step.snapshot()));
  });

  // So does `require.context`, and an `import()` of a computed path.
  if (step.templates.length === 0) return;
  hooks.contextModuleFactory.tap(PACKAGE, (factory) =>
    factory.hooks.afterResolve.tap(PACKAGE, (data) => {
      const request = data as { regExp?: RegExp } | false;
      if (request && request.regExp) request.regExp = withoutTemplates(request.regExp, step);
      return request;
    }),
  );
}

/** A context tests each file also without its extension. */
function withoutTemplates({ source, flags }: RegExp, step: ModuleStep): RegExp {
  const names = step.templates.flatMap(({ name }) =>
    name
      .replace(/\.\w+$/, '')
      .split('/')
      .filter(mayBeModuleTemplate),
  );
  return new RegExp(`^(?!.*/(?:${names.map(literally).join('|')})(?:[./]|$)).*?(?:${source})`, flags);
}
