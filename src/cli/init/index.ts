// `idents init [--dry-run] [--check]`
import { readLoosely } from '../../project/sources.js';
import { PACKAGE } from '../../support/package.js';
import { parseArguments } from '../arguments.js';
import { EXIT, reportError, UsageError } from '../errors.js';
import { buildNeeds } from './builds.js';
import { editorNeeds } from './editor.js';
import { eslintNeeds } from './eslint.js';
import { type Packages, packagesAt, type ProjectPackage } from './packages.js';
import { type Need, InitPlan } from './plan.js';
import { describeEditors, describeSteps } from './report.js';
import { scriptNeeds } from './scripts.js';

export function init(args: string[]): number {
  const { values, positionals } = parseArguments(args, {
    'dry-run': { type: 'boolean' },
    check: { type: 'boolean' },
  });
  if (positionals.length > 0)
    throw new UsageError('`idents init` takes no path. Run it in the folder of the project.');
  const packages = packagesAt(process.cwd());
  const plan = new InitPlan(needsOf(packages));
  const isReal = !values.check && !values['dry-run'];
  const failures = isReal ? plan.write() : [];
  failures.forEach(reportError);

  const isMissing = values.check && plan.steps.length > 0;
  console[isMissing ? 'error' : 'log'](describeSteps(plan.steps, isReal));
  if (values.check) return isMissing ? EXIT.failure : EXIT.success;
  console.log(`\n${describeEditors(packages.chosen)}`);
  return failures.length > 0 ? EXIT.failure : EXIT.success;
}

function needsOf({ nearest, root, chosen }: Packages): Need[] {
  const needs = chosen.flatMap((project) => [...toolNeeds(project), ...editorNeeds(project)]);
  if (!chosen.includes(root) && new InitPlan(toolNeeds(root)).steps.length > 0) {
    const install = root.rangeOf(PACKAGE) ? [] : [`${root.installer()} ${PACKAGE}`];
    const what = "The tools at the workspace's root also read its members. Run there";
    needs.push({ file: root.manifestPath, what, lines: [...install, 'npx idents init'] });
  }
  const file = nearest.manifestPath;
  if (![root, ...chosen].some((project) => project.rangeOf(PACKAGE) ?? project.installed(PACKAGE)))
    needs.unshift({ file, what: 'Install the package', lines: [`${nearest.installer()} ${PACKAGE}`] });
  if (root === nearest && !chosen.some(hasBuild)) {
    const what = `No build was found. Add the entry for your tool from ${PACKAGE}/docs/builds.md. For Node, that is`;
    needs.push({ file, what, lines: [`node --import ${PACKAGE}/register main.js`] });
  }
  return needs;
}

function toolNeeds(project: ProjectPackage): Need[] {
  if (publishesMacros(project)) return eslintNeeds(project);
  return [...buildNeeds(project), ...scriptNeeds(project), ...eslintNeeds(project)];
}

/** Whether we know its build, or it has an entry in a script, a preload or the like. */
function hasBuild(project: ProjectPackage): boolean {
  if (publishesMacros(project) || project.runs('idents')) return true;
  if (buildNeeds(project).length + scriptNeeds(project).length > 0) return true;
  const files = [...project.configs(/^package\.json$|^\.mocharc|\.[cm]?[jt]s$/), ...project.scriptFiles()];
  return files.some((file) => /idents\.macro\/(register|bun|api|loader)\b/.test(readLoosely(file)));
}

/** A package that has this one as a peer publishes its sources unexpanded. */
function publishesMacros({ manifest }: ProjectPackage): boolean {
  return manifest.peerDependencies?.[PACKAGE] !== undefined;
}
