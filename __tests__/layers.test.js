// The source is in layers, as docs/architecture.md lists them. Imports of types count too.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./support/project');

const SOURCE = path.join(ROOT, 'src');
const ADAPTERS = 0;
const LAYERS = 'text engine.ts finalize expand analyze template evaluate flow inputs syntax case'.split(' ');

const files = fs.readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith('.ts'));
const imports = new Map(
  files.map((file) => {
    const text = fs.readFileSync(path.join(SOURCE, file), 'utf8');
    const targets = [...text.matchAll(/(?:from |import\(|require\()'(\.[^']*)\.js'/g)];
    return [file, targets.map(([, target]) => path.join(path.dirname(file), `${target}.ts`))];
  }),
);

/** Nothing for the small files at the top, which any layer may use. */
function layerOf(file) {
  const [top] = file.split(path.sep);
  if (LAYERS.includes(top)) return LAYERS.indexOf(top) + 1;
  return top === file ? undefined : ADAPTERS;
}

test('imports point down the layers', () => {
  const all = [...imports].flatMap(([file, targets]) => targets.map((target) => [file, target]));
  expect(all.length).toBeGreaterThan(files.length);
  expect(all.filter(([file, target]) => layerOf(target) < layerOf(file))).toEqual([]);
});

test('no file imports itself, however indirectly', () => {
  const circles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) for (const next of imports.get(file) ?? []) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});
