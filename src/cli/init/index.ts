// `idents init [--dry-run] [--check]`
import path from 'node:path';
import { readLoosely } from '../../project/sources.js';
import { displayPath, SCRIPT } from '../../support/files.js';
import { PACKAGE } from '../../support/package.js';
import { parseArguments } from '../arguments.js';
import { EXIT, reportError, UsageError } from '../errors.js';
import { buildNeeds } from './builds.js';
import { editorNeeds, extensionPath, hasNativeTypeScript } from './editor.js';
import { eslintNeeds } from './eslint.js';
import { type Packages, packagesAt, type ProjectPackage } from './packages.js';
import { type Need, Plan, type Step } from './plan.js';
import { scriptNeeds } from './scripts.js';

export function init(args: string[]): number {
  const { values, positionals } = parseArguments(args, {
    'dry-run': { type: 'boolean' },
    check: { type: 'boolean' },
  });
  if (positionals.length > 0)
    throw new UsageError('`idents init` takes no path. Run it in the folder of the project.');
  const packages = packagesAt(process.cwd());
  const plan = new Plan(needsOf(packages));
  const isReal = !values.check && !values['dry-run'];
  const failures = isReal ? plan.write() : [];
  failures.forEach(reportError);

  const edits = plan.steps.filter(({ change }) => change);
  const byHand = plan.steps.filter(({ change }) => !change);
  const print = values.check ? console.error : console.log;
  if (plan.steps.length === 0) console.log('The project is set up.');
  if (edits.length > 0) print(section(isReal ? 'Done:' : '`idents init` would make these edits:', edits));
  if (byHand.length > 0) print(section('Do these by hand:', byHand));
  if (values.check) return plan.steps.length > 0 ? EXIT.failure : EXIT.success;
  console.log(
    `For VS Code, install the extension:\n  code --install-extension ${extensionPath(packages.chosen)}`,
  );
  const others = packages.chosen.some(hasNativeTypeScript)
    ? 'start `npx --no -- idents lsp --stdio`'
    : "use the project's TypeScript";
  console.log(`Any other editor has to ${others}: see ${PACKAGE}/docs/editors.md.`);
  return failures.length > 0 ? EXIT.failure : EXIT.success;
}

function needsOf({ nearest, root, chosen }: Packages): Need[] {
  const needs = chosen.flatMap((project) => [...toolNeeds(project), ...editorNeeds(project)]);
  if (!chosen.includes(root) && new Plan(toolNeeds(root)).steps.length > 0) {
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
  // A package with this one as a peer publishes its macros unexpanded.
  if (project.manifest.peerDependencies?.[PACKAGE]) return eslintNeeds(project);
  return [...buildNeeds(project), ...scriptNeeds(project), ...eslintNeeds(project)];
}

/** Whether we know its build, or one of the files at its top uses an entry that has no configuration file. */
function hasBuild(project: ProjectPackage): boolean {
  if (
    buildNeeds(project).length > 0 ||
    scriptNeeds(project).some(({ lines }) => namesEntry(String(lines))) ||
    ['tsc', 'idents', 'jest'].some((each) => project.runs(each))
  )
    return true;
  if (project.manifest.peerDependencies?.[PACKAGE]) return true;
  const named = project.commands.flatMap(({ args }) => args.filter((arg) => SCRIPT.test(arg)));
  return [
    ...project.names.filter((name) => SCRIPT.test(name) || /^(package\.json|\.mocharc)/.test(name)),
    ...named,
  ].some((name) => namesEntry(readLoosely(path.join(project.folder, name))));
}

function namesEntry(text: string): boolean {
  return /idents\.macro\/(?!case|build|eslint|typescript)\w/.test(text);
}

function section(title: string, steps: readonly Step[]): string {
  const lines = steps.flatMap(({ file, what, lines, note, change }) => [
    `  ${displayPath(file)}: ${what}`,
    ...(change ? differences(...change) : lines).map((line) => `    ${line}`),
    ...(note ? [`    ${note}`] : []),
  ]);
  return [title, ...lines, ''].join('\n');
}

/** The lines that go and come. A step adds few, and changes a line only by making it longer or renaming a word. */
function differences(before: string, after: string): string[] {
  const [old, fresh] = [before, after].map((text) => text.split(/\r?\n/).filter((line) => line.trim())) as [
    string[],
    string[],
  ];
  const printed: string[] = [];
  for (const [index, line] of fresh.entries()) {
    if (line === old[0]) {
      old.shift();
      continue;
    }
    const comesLater =
      old[0] === undefined || (fresh.length - index > old.length && fresh.includes(old[0], index));
    if (!comesLater) printed.push(`- ${old.shift()}`);
    printed.push(`+ ${line}`);
  }
  return printed;
}
