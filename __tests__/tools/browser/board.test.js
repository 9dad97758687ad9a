// Drives a copy of the Vite example in Chromium. SCREENSHOTS names a folder for pictures of the page.
const fs = require('node:fs');
const path = require('node:path');
const { change, eventually, run, serve } = require('../builds/support');
const { launchBrowser } = require('../installed-programs');
const { ROOT, createProject } = require('../../support/project');

let browser;
let page;
let project;

beforeAll(async () => {
  browser = await launchBrowser();
});

afterAll(() => browser?.close());

beforeEach(async () => {
  project = createProject({}, { vite: 'vite' });
  const filter = (file) => !/^(node_modules|dist)$/.test(path.basename(file));
  fs.cpSync(path.join(ROOT, 'examples/vite-board'), project.root, { recursive: true, filter });
  page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
});

afterEach(() => page?.close());

async function open() {
  const { url } = await serve(project);
  await Promise.all([
    page.waitForEvent('console', (line) => line.text() === '[vite] connected.'),
    page.goto(url),
  ]);
}

async function screenshot(name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: path.join(process.env.SCREENSHOTS, name) });
}

/** A check that these are the texts of what the selector finds. */
const shows =
  (selector, ...texts) =>
  async () =>
    expect(await page.locator(selector).allTextContents()).toEqual(texts);

const hasPiece = (square, piece) => async () =>
  expect(await page.locator(`#board [data-name="${square}"] [aria-label="${piece}"]`).count()).toBe(1);

const edit = (file, from, to, check) =>
  change(project, { [file]: project.read(file).replace(from, to) }, check);

async function expectBoard() {
  await eventually(shows('#count', '64'));
  const boxOf = (name) => page.locator(`#board [data-name="${name}"]`).boundingBox();
  const [a1, h8] = [await boxOf('A1'), await boxOf('H8')];
  expect((h8.x - a1.x) / a1.width).toBeCloseTo(7, 1);
  expect((a1.y - h8.y) / a1.height).toBeCloseTo(7, 1);
  await hasPiece('E1', 'white king')();
  await shows('#declaration', '/** The square E4. */\nexport const E4 = 28;')();
}

test('the board renders from the constants, and answers the pointer', async () => {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  await open();
  await expectBoard();
  await screenshot('board.png');
  await page.hover('#board [data-name="H8"]');
  await eventually(shows('#constants .selected', 'H8 63'));
  expect(errors).toEqual([]);
});

test('the production build renders it too', async () => {
  run(project, ['node_modules/vite/bin/vite.js', 'build']);
  await page.route('**', (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill({ path: project.path(`dist${pathname}`) });
  });
  await page.goto('http://localhost/index.html');
  await expectBoard();
});

test('editing the template or its JSON updates the page', async () => {
  await open();
  await expectBoard();
  await edit(
    'src/squares.ts',
    'y * 8 + x',
    '63 - (y * 8 + x)',
    shows('#constants [data-name="A1"]', 'A1 63'),
  );
  await edit('src/position.json', '"E1"', '"G1"', hasPiece('G1', 'white king'));
});

test('a macro error shows in the overlay at its line, until it is mended', async () => {
  await open();
  await expectBoard();
  const lines = project.read('src/squares.ts').split('\n');
  const line = lines.findIndex((text) => text.includes('range(1, 8)')) + 1;
  const overlay = (part) => page.locator(`vite-error-overlay ${part}`).first().textContent({ timeout: 500 });

  await edit('src/squares.ts', 'range(1, 8)', 'range(8, 1)', async () => {
    expect(await overlay('.file')).toContain(`${project.path('src/squares.ts')}:${line}:`);
  });
  expect(await overlay('.message-body')).toContain('-1');
  expect(await overlay('.frame')).toMatch(new RegExp(`> +${line} \\|.*range\\(8, 1\\)`));
  await screenshot('overlay.png');

  await edit('src/squares.ts', 'range(8, 1)', 'range(1, 8)', shows('vite-error-overlay'));
  await expectBoard();
});

test('a page that starts with broken JSON recovers when the JSON is mended', async () => {
  const json = project.read('src/position.json');
  project.write({ 'src/position.json': json.slice(0, 100) });
  await open();
  expect(await page.locator('vite-error-overlay .message-body').textContent()).toContain('position.json');
  await change(project, { 'src/position.json': json }, shows('#count', '64'));
});
