// Takes the README's picture in real VS Code: npm run picture. It needs code-server and Chromium, as the tests do.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { VSCode } from '../__tests__/tools/editor/support/vscode.js';

const ROOT = path.resolve(import.meta.dirname, '..');

const SOURCE = `import { each } from 'idents.macro';
import { send } from './http';

const verb = each(['get', 'post', 'put']);

export class Client {
  /** Sends a $VERB$ request. */
  $verb$(url: string) {
    return send(verb, url);
  }
}
`;

const SETTINGS = {
  'breadcrumbs.enabled': false,
  'editor.lightbulb.enabled': 'off',
  'editor.matchBrackets': 'never',
  'editor.occurrencesHighlight': 'off',
  'editor.stickyScroll.enabled': false,
  'security.workspace.trust.enabled': false,
  'workbench.colorTheme': 'Default Dark Modern',
};

const project = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-picture-'));
const code = new VSCode();
try {
  fs.mkdirSync(`${project}/node_modules`);
  fs.symlinkSync(ROOT, `${project}/node_modules/idents.macro`);
  fs.writeFileSync(`${project}/client.ts`, SOURCE);
  fs.writeFileSync(`${project}/http.ts`, 'export declare function send(verb: string, url: string): unknown;');
  code.install(`${ROOT}/dist/idents.vsix`);
  await code.start(SETTINGS);
  const window = await code.open(project, { viewport: { width: 1060, height: 460 }, deviceScaleFactor: 1.5 });
  await window.edit('client.ts');
  await window.run('View: Toggle Primary Side Bar Visibility');
  await window.page.getByRole('button', { name: 'Show the Expansion' }).click();
  // On a busy machine, the first lines run out of time to be coloured.
  await window.run('Developer: Force Retokenize');
  await window.goTo('$verb|$(');
  await window.waitForMark('get(url');
  await window.page.mouse.move(0, 0);
  await window.page.locator('.part.editor').screenshot({ path: `${ROOT}/docs/expansion.png` });
} finally {
  await code.stop();
  fs.rmSync(project, { recursive: true });
}
