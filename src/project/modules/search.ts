// Finds the module templates of a project. Every build starts with this, so it goes by names, and opens few files.
import { existsSync, lstatSync, realpathSync } from 'node:fs';
import path from 'node:path';
import type { Inputs } from '../../inputs/inputs.js';
import { TEMPORARY } from '../../inputs/replace-file.js';
import { isInstalled } from '../../inputs/resolve.js';
import { COMPONENT, findUp, SCRIPT } from '../../support/files.js';
import { memoize } from '../../support/maps.js';
import { templateOf } from '../../support/module-header.js';
import { mayBeModuleTemplate, mayImportMacros, PACKAGE } from '../../support/package.js';
import { entriesOf, isStore } from '../folders.js';
import { isSource, readLoosely } from '../sources.js';
import { IGNORE_FILE, isOurIgnoreFile, plainRulesOf } from './ignore-file.js';
import { stepsOf } from './names.js';

export interface TemplateFile {
  readonly path: string;
  /** The folder that holds all its modules: the one above the first name with a placeholder. */
  readonly home: string;
  /** Its path from `home`, with forward slashes. */
  readonly name: string;
}

export interface FoundFiles {
  /** The sources that import the macros and have a placeholder in their path. The engine has the last word. */
  readonly templates: TemplateFile[];
  /** The other sources and components that have a placeholder in their path. */
  readonly bystanders: TemplateFile[];
  /** The text of each `.gitignore`, ours or not, by folder. */
  readonly ignoreFiles: Map<string, string>;
  /** The folders in which a killed run has left a temporary file. */
  readonly littered: Set<string>;
}

/** The entries of a folder whose coming or going can change the findings. */
const RELEVANT = String.raw`^(?!\.|node_modules/).*(/$|\$)`;

/** The folders in which the command, or a host that names its root, looks for templates. */
export function rootsOf(folder: string): string[] {
  const projects = projectsOf([folder]);
  return projects.length > 0 ? projects : [path.resolve(folder)];
}

/**
 * The packages that hold some paths, and then each linked package of theirs that uses the macros, as in a workspace.
 * A path outside any package gives none: the current folder may be `/`.
 */
export function projectsOf(paths: readonly string[]): string[] {
  const isRoot = memoize((folder) =>
    ['package.json', `node_modules/${PACKAGE}`].some((name) => existsSync(path.join(folder, name))),
  );
  const found = paths.map((each) => findUp(path.resolve(each), (folder) => [folder].find(isRoot)));
  const real = [...new Set(found)].flatMap((root) => (root ? realpathSync(root) : []));
  const roots = new Set(real.filter((root) => !isInstalled(root) || isInstalled(process.cwd())));
  for (const each of roots) {
    for (const name of dependenciesOf(each)) {
      const linked = name === PACKAGE ? undefined : linkedPackage(name, each);
      if (linked && dependenciesOf(linked).includes(PACKAGE)) roots.add(linked);
    }
  }
  return [...roots];
}

function dependenciesOf(folder: string): string[] {
  try {
    const manifest = JSON.parse(readLoosely(path.join(folder, 'package.json'))) as Record<string, object>;
    return Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  } catch {
    return [];
  }
}

function linkedPackage(name: string, importer: string): string | undefined {
  const installed = findUp(importer, (folder) => [path.join(folder, 'node_modules', name)].find(existsSync));
  const real = installed && lstatSync(installed).isSymbolicLink() && realpathSync(installed);
  return real && !isInstalled(real) ? real : undefined;
}

/**
 * Leaves out packages, links, hidden folders, the stores of other programs, and the folders that a `.gitignore` names, which can be huge.
 * `inputs` is for a watcher: it gets what would show a new template.
 */
export function search(roots: readonly string[], inputs?: Inputs): FoundFiles {
  const findings: FoundFiles = { templates: [], bystanders: [], ignoreFiles: new Map(), littered: new Set() };
  const seen = new Set<string>();

  /** `home` is set below a folder whose name has a placeholder. */
  function enter(folder: string, home: string | undefined, inherited: ReadonlySet<string>): void {
    if (seen.has(folder)) return;
    seen.add(folder);
    inputs?.observe('listing', folder, home ? '' : RELEVANT);
    const entries = entriesOf(folder) ?? [];
    if (!roots.includes(folder) && isStore('', entries)) return;
    const ignored = entries.some(({ name }) => name === IGNORE_FILE)
      ? withRules(folder, inherited)
      : inherited;
    for (const entry of entries) {
      const { name } = entry;
      if (name.startsWith('.')) {
        if (TEMPORARY.test(name)) findings.littered.add(folder);
      } else if (entry.isDirectory()) {
        const below = path.join(folder, name);
        if (name === 'node_modules' || ignored.has(name) || ignored.has(below)) continue;
        enter(below, home ?? (mayBeModuleTemplate(name) ? folder : undefined), ignored);
      } else if (home || (name.includes('$') && mayBeModuleTemplate(name))) {
        consider(path.join(folder, name), home ?? folder);
      }
    }
  }

  function withRules(folder: string, inherited: ReadonlySet<string>): ReadonlySet<string> {
    const text = readLoosely(path.join(folder, IGNORE_FILE));
    findings.ignoreFiles.set(folder, text);
    return isOurIgnoreFile(text) ? inherited : plainRulesOf(text, folder, inherited);
  }

  function consider(file: string, home: string): void {
    if (!SCRIPT.test(file) && !COMPONENT.test(file)) return;
    // An editor makes a new file empty, and the import comes later.
    inputs?.observe('stamp', file);
    const isCandidate = isSource(file) && mayImportMacros(readLoosely(file));
    findings[isCandidate ? 'templates' : 'bystanders'].push(templateAt(file, home));
  }

  for (const root of roots) enter(root, undefined, new Set());
  findings.templates.sort((a, b) => (a.path < b.path ? -1 : 1));
  return findings;
}

export function templateAt(file: string, home: string): TemplateFile {
  return { path: file, home, name: path.relative(home, file).replaceAll(path.sep, '/') };
}

/** The files, ours or not, whose paths have the shape of the template's. Like its name, they start from its home. */
export function filesFitting({ home, name }: TemplateFile): string[] {
  return stepsOf(name).reduce(
    (folders, fits) =>
      folders.flatMap((folder) =>
        (entriesOf(path.join(home, folder)) ?? [])
          .filter((entry) => fits(entry.name))
          .map((entry) => (folder ? `${folder}/${entry.name}` : entry.name)),
      ),
    [''],
  );
}

export function isModuleOf(template: TemplateFile, name: string): boolean {
  const file = path.join(template.home, name);
  return templateOf(file, readLoosely(file)) === template.path;
}
