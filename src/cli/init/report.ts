// What `idents init` prints.
import path from 'node:path';
import { MANIFEST } from '../../plugins/shared/own-files.js';
import { displayPath } from '../../support/files.js';
import { PACKAGE } from '../../support/package.js';
import { hasNativeTypeScript } from './editor.js';
import type { ProjectPackage } from './packages.js';
import type { InitStep } from './plan.js';

export function describeSteps(steps: readonly InitStep[], isDone: boolean): string {
  const edits = steps.filter(({ change }) => change);
  const byHand = steps.filter(({ change }) => !change);
  const sections = [
    ...section(isDone ? 'Done:' : '`idents init` would make these edits:', edits),
    ...section('Do these by hand:', byHand),
  ];
  return sections.join('\n\n') || 'The project is set up.';
}

export function describeEditors(projects: readonly ProjectPackage[]): string {
  const others = projects.some(hasNativeTypeScript)
    ? 'start `npx --no -- idents lsp --stdio`'
    : "use the project's TypeScript";
  return [
    'For VS Code, install the extension:',
    `  code --install-extension ${extensionPath(projects)}`,
    `Any other editor has to ${others}: see ${PACKAGE}/docs/editors.md.`,
  ].join('\n');
}

function extensionPath(projects: readonly ProjectPackage[]): string {
  const folder =
    projects.map((project) => project.installed(PACKAGE)).find(Boolean) ?? path.dirname(MANIFEST);
  const file = displayPath(path.join(folder, 'dist/idents.vsix'));
  return /^[\w@./:-]+$/.test(file) ? file : `"${file}"`;
}

function section(title: string, steps: readonly InitStep[]): string[] {
  const lines = steps.flatMap(({ file, what, lines, note, change }) => [
    `  ${displayPath(file)}: ${what}`,
    ...(change ? differences(...change) : lines).map((line) => `    ${line}`),
    ...(note ? [`    ${note}`] : []),
  ]);
  return steps.length > 0 ? [[title, ...lines].join('\n')] : [];
}

/** The lines that go and come. No step removes a line without giving another in its place. */
function differences(before: string, after: string): string[] {
  const linesOf = (text: string): string[] => text.split(/\r?\n/).filter((line) => line.trim());
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const printed: string[] = [];
  for (const [index, line] of fresh.entries()) {
    if (line === old[0]) {
      old.shift();
      continue;
    }
    const [next] = old;
    const isAlike = next?.trim()[0] === line.trim()[0] && !fresh.includes(next ?? '', index);
    if (isAlike || fresh.length - index === old.length) printed.push(`- ${old.shift()}`);
    printed.push(`+ ${line}`);
  }
  return printed;
}
