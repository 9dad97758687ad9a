// `idents.macro/typescript`: the language-service plugin for tsserver 5.9 and 6.
import type * as TypeScript from 'typescript';
import { DESCRIBER, type Describer, LOADER } from '../vscode/requests.js';
import { describe } from './describe.js';
import { diagnosticMethods } from './diagnostics.js';
import { announceFixes, editMethods } from './edits.js';
import { navigationMethods } from './navigation.js';
import { ProjectViews } from './project-views.js';
import { readingMethods } from './reading.js';
import { renameMethods } from './rename.js';
import { typingMethods } from './typing.js';

const FEATURES = [
  diagnosticMethods,
  readingMethods,
  navigationMethods,
  renameMethods,
  typingMethods,
  editMethods,
];

/** The mark is on the project, where another copy of this package finds it too. */
interface MarkedProject {
  [DESCRIBER]?: Describer & Pick<ProjectViews, 'configure'>;
}

function create(ts: typeof TypeScript, info: TypeScript.server.PluginCreateInfo): TypeScript.LanguageService {
  const { project, languageService: service } = info;
  // With no session, the host is a tool such as typescript-eslint, which reads positions from the program itself.
  if (!info.session || project.projectService.serverMode !== ts.LanguageServiceMode.Semantic) return service;
  // tsserver calls this again, with our own service, each time that it reloads the configuration.
  const known = (project as MarkedProject)[DESCRIBER];
  if (known) {
    known.configure(info.config as object);
    return service;
  }
  // The extension offers our quick fixes by itself.
  if (!project.projectService.globalPlugins.includes(LOADER)) announceFixes(ts);
  const views = new ProjectViews(ts, info);
  (project as MarkedProject)[DESCRIBER] = {
    configure: (config) => views.configure(config),
    describe: (inquiry) => describe(views, inquiry),
  };
  const dispose = (): void => {
    views.workspace.close();
    service.dispose();
  };
  return Object.assign(
    { ...service, dispose },
    ...FEATURES.map((methodsOf) => methodsOf(views)),
  ) as typeof service;
}

/** The parameter is loosely typed so that users need no particular TypeScript to check these declarations. */
function init({ typescript }: { typescript: unknown }): { create(info: never): unknown } {
  return { create: (info) => create(typescript as typeof TypeScript, info) };
}

export = init;
