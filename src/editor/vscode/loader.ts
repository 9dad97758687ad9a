// The extension's plugin for tsserver. It only loads the project's own, so that the editor and the build agree.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as TypeScript from 'typescript';
import { COMMAND, DESCRIBER, type Describer, type Inquiry } from './requests.js';

const PLUGIN = 'idents.macro/typescript';

type Factory = TypeScript.server.PluginModuleFactory;

/** `enableProxy` is how tsserver itself adds a plugin to a project. */
type ServerProject = TypeScript.server.Project & {
  [DESCRIBER]?: Describer;
  enableProxy(factory: Factory, entry: { name: string }): void;
};

const sessions = new WeakSet<object>();
const loaded = new WeakSet<object>();

/** Gives nothing where the package is not installed. */
function pluginFor(importer: string): Factory | undefined {
  const requireThere = createRequire(path.resolve(importer));
  try {
    requireThere.resolve(PLUGIN);
  } catch {
    return undefined;
  }
  return requireThere(PLUGIN) as Factory;
}

function describe({ projectService }: TypeScript.server.Project, inquiry: Inquiry): object | undefined {
  const info = projectService.getScriptInfo(inquiry.file);
  if (!info?.isScriptOpen()) return undefined;
  const project = projectService.getDefaultProjectForFile(info.fileName, true) as ServerProject;
  // The package may have been installed since the project was opened, or lie below the project's folder.
  const plugin = !loaded.has(project) && !project[DESCRIBER] && pluginFor(info.fileName);
  if (plugin) {
    loaded.add(project);
    project.enableProxy(plugin, { name: PLUGIN });
    info.markContainingProjectsAsDirty();
    project.refreshDiagnostics();
  }
  return project[DESCRIBER]?.describe({ ...inquiry, file: info.fileName });
}

const init: Factory = (modules) => ({
  create(info) {
    const { project, session } = info;
    if (session && !sessions.has(session)) {
      sessions.add(session);
      session.addProtocolHandler(COMMAND, (request) => ({
        response: describe(project, request.arguments as Inquiry),
        responseRequired: true,
      }));
    }
    const plugin = pluginFor(path.join(project.getCurrentDirectory(), 'package.json'));
    if (!plugin) return info.languageService;
    loaded.add(project);
    return plugin(modules).create(info);
  },
});

export = init;
