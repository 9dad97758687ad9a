// Real VS Code: code-server, in a browser. The script that takes the README's picture uses it too.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { findProgram, launchBrowser } = require('../../installed-programs');

/** These keep it quiet and off the network. None has to do with the macros. */
const SETTINGS = {
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'workbench.editor.enablePreview': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
};

const FLAGS = [
  '--bind-addr=127.0.0.1:0',
  '--auth=none',
  '--disable-telemetry',
  '--disable-update-check',
  '--disable-proxy',
];

class VSCode {
  #home = fs.mkdtempSync(path.join(os.tmpdir(), 'idents-vscode-'));
  #program = findProgram('code-server');
  #folders = [`--user-data-dir=${this.#home}/data`, `--extensions-dir=${this.#home}/extensions`];
  /** conda-forge's code-server needs the Node that lies beside it. */
  #env = {
    PATH: path.dirname(this.#program) + path.delimiter + process.env.PATH,
    HOME: this.#home,
    TMPDIR: this.#home,
    EXTENSIONS_GALLERY: '{}',
  };
  #server;
  #browser;
  #address;

  install(vsix) {
    execFileSync(this.#program, [...this.#folders, '--install-extension', vsix], { env: this.#env });
  }

  async start(settings) {
    fs.mkdirSync(`${this.#home}/data/User`, { recursive: true });
    fs.writeFileSync(`${this.#home}/data/User/settings.json`, JSON.stringify({ ...SETTINGS, ...settings }));
    // It leads a group, which holds the processes that it starts.
    this.#server = spawn(this.#program, [...this.#folders, ...FLAGS], { env: this.#env, detached: true });
    const listening = new Promise((resolve, reject) => {
      let printed = '';
      for (const stream of [this.#server.stdout, this.#server.stderr]) {
        stream.on('data', (data) => {
          const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec((printed += data)) ?? [];
          if (address) resolve(address);
        });
      }
      this.#server.on('exit', () => reject(new Error(`code-server has ended:\n${printed}`)));
    });
    this.#browser = await launchBrowser();
    this.#address = await listening;
  }

  /** `options` are those of a page of Playwright. */
  async open(folder, options) {
    const page = await this.#browser.newPage({ viewport: { width: 1500, height: 900 }, ...options });
    page.setDefaultTimeout(60_000);
    await page.goto(`${this.#address}?folder=${encodeURIComponent(folder)}`);
    await page.locator('.explorer-item').first().waitFor();
    return new Window(page);
  }

  async stop() {
    await this.#browser?.close();
    if (this.#server?.exitCode === null) {
      process.kill(-this.#server.pid, 'SIGKILL');
      await once(this.#server, 'exit');
    }
    fs.rmSync(this.#home, { recursive: true, force: true, maxRetries: 5 });
  }
}

const plain = (text) => text.replaceAll('\u00a0', ' ');

/** A window has only its visible lines and rows in the page, so keep files short. */
class Window {
  constructor(page) {
    this.page = page;
    this.keyboard = page.keyboard;
  }

  async texts(selector) {
    return (await this.page.locator(selector).allInnerTexts()).map(plain);
  }

  /** Types into the box at the top, and takes the first row that has the text. */
  async #pick(typed, row) {
    await this.pressFor('F1', '.quick-input-box input');
    await this.page.locator('.quick-input-box input').fill(typed);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: row }).first().click();
  }

  run(command) {
    return this.#pick(`>${command}`, command);
  }

  async edit(file) {
    const name = path.basename(file);
    await this.#pick(file, name);
    await this.page
      .locator(`.editor-group-container.active .monaco-editor[data-uri$="${file}"] .view-line`)
      .first()
      .waitFor();
  }

  #column(index) {
    return this.page.locator('.editor-group-container').nth(index);
  }

  #lines(column) {
    return this.#column(column).locator('.view-lines > .view-line');
  }

  /** The visible text of the editor in a column, which counts from 0. */
  async text(column = 0) {
    const found = await this.#lines(column).evaluateAll((all) =>
      all.map((each) => [each.offsetTop, each.textContent]),
    );
    return plain(
      found
        .sort(([a], [b]) => a - b)
        .map(([, text]) => text)
        .join('\n'),
    );
  }

  /** Puts the cursor in the first column where the `|` is, as in `get$Fi|eld$`, as soon as that text is there. */
  async goTo(marked) {
    const wanted = marked.replace('|', '');
    await this.#lines(0).filter({ hasText: wanted }).first().waitFor();
    for (let tries = 1; ; tries++) {
      const text = await this.text();
      const lines = text.slice(0, text.indexOf(wanted) + marked.indexOf('|')).split('\n');
      const [line, column] = [lines.length, lines.at(-1).length + 1];
      await this.#pick(`:${line}:${column}`, `line ${line}`);
      try {
        await this.page.getByText(`Ln ${line}, Col ${column}`, { exact: true }).waitFor({ timeout: 10_000 });
        break;
      } catch (error) {
        // The text may have been read while it was being drawn.
        if (tries === 3) throw error;
      }
    }
    await this.#column(0).locator('.monaco-editor.focused').waitFor();
  }

  /** Presses a key that is to open something. A busy window may drop it, so it is pressed again. */
  async pressFor(key, selector) {
    for (let tries = 1; ; tries++) {
      await this.keyboard.press(key);
      try {
        return await this.page.locator(selector).waitFor({ timeout: 10_000 });
      } catch (error) {
        if (tries === 6) throw error;
      }
    }
  }

  async hover(marked) {
    await this.goTo(marked);
    await this.run('Show or Focus Hover');
    const hover = this.page.locator('.monaco-resizable-hover:visible .hover-row');
    await hover.filter({ hasNotText: 'Loading' }).first().waitFor();
    const text = plain((await hover.allInnerTexts()).join('\n'));
    await this.keyboard.press('Escape');
    return text;
  }

  /** Waits until the expansion marks the line that has a text as the one that stands for the cursor. */
  async waitForMark(text) {
    const top = await this.#lines(1)
      .filter({ hasText: text })
      .first()
      .evaluate((line) => line.style.top);
    const row = this.#column(1).locator(
      `.view-overlays > [style*="top:${top}"], .view-overlays > [style*="top: ${top}"]`,
    );
    await row.locator('[class*=TextEditorDecorationType]').waitFor();
  }

  /** The rows of the Problems panel, which has to be open. */
  async problems() {
    return (await this.texts('.markers-panel .marker-message-line')).map((row) => row.split('\n')[0]);
  }

  /** The pieces of text in the first column that have a colour, given as in `rgb(0, 0, 0)`. */
  textsIn(colour) {
    return this.#lines(0)
      .locator('span span')
      .evaluateAll(
        (spans, wanted) =>
          spans
            .filter((each) => globalThis.getComputedStyle(each).color === wanted)
            .map((each) => each.textContent),
        colour,
      );
  }
}

module.exports = { VSCode };
