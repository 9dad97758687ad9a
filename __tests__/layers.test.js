// The source is in layers, as docs/architecture.md lists them. Imports of types count too.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./support/project');

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');

/** The first column of the table of folders, from the top down. The folders of one row are one layer. */
const LAYERS = [...read('docs/architecture.md').matchAll(/^\| (`(?:src|macros)\/.*?) +\|/gm)].map(
  ([, cell]) => cell.match(/(?<=`)[\w/.]+(?=`)/g),
);

const files = ['src', 'macros'].flatMap((top) =>
  fs
    .readdirSync(path.join(ROOT, top), { recursive: true })
    .filter((file) => /\.m?ts$/.test(file))
    .map((file) => path.posix.join(top, file.replaceAll(path.sep, '/'))),
);
const imports = new Map(
  files.map((file) => {
    const targets = [...read(file).matchAll(/(?:from |import\(|require\()'(\.[^']*)\.js'/g)];
    return [file, targets.map(([, target]) => path.posix.join(path.posix.dirname(file), `${target}.ts`))];
  }),
);

/** The innermost listed folder that holds a file. `HOST` stands for the folder of any host that has no row. */
function homeOf(file) {
  const homes = LAYERS.flatMap((folders, layer) =>
    folders.flatMap((listed) => {
      const [folder] = new RegExp(`^${listed.replace('HOST', '[^/]+')}`).exec(file) ?? [];
      return folder ? [{ folder, layer, rank: folder.length - (listed.includes('HOST') ? 0.5 : 0) }] : [];
    }),
  );
  return homes.sort((a, b) => b.rank - a.rank)[0];
}

test('every file is in a layer', () => {
  expect(files.filter((file) => !homeOf(file))).toEqual([]);
});

test('imports point down the layers, and never to another folder of the same one', () => {
  const all = [...imports].flatMap(([file, targets]) => targets.map((target) => [file, target]));
  expect(all.length).toBeGreaterThan(files.length);
  const isRight = (from, to) => from.folder === to.folder || from.layer < to.layer;
  expect(all.filter(([file, target]) => !isRight(homeOf(file), homeOf(target)))).toEqual([]);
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

/** The names that stand more than once, each with its places. */
const repeated = (pairs) => {
  const places = new Map();
  for (const [name, place] of pairs) places.set(name, [...(places.get(name) ?? []), place]);
  return [...places].filter(([, all]) => all.length > 1).map(([name, all]) => `${name}: ${all.join(', ')}`);
};

test('no two types have one name', () => {
  const declaration = /^(?:export )?(?:declare |abstract )?(?:interface|type|class) (\w+)/gm;
  const inSource = files.filter((file) => file.startsWith('src/'));
  const types = inSource.flatMap((file) =>
    [...read(file).matchAll(declaration)].map(([, name]) => [name, file]),
  );
  expect(types.length).toBeGreaterThan(0);
  expect(repeated(types)).toEqual([]);
});

// The compiler checks a list of node types, and cannot check a pattern.
test('no regular expression tests the type of a node', () => {
  const byPattern =
    /\.(?:test|exec)\([\w.?!]*\.type(?: \?\? '')?\)|\.type\.(?:match|startsWith|endsWith|includes)\(/;
  expect(files.filter((file) => byPattern.test(read(file)))).toEqual([]);
});
