// What each library is asked to do. `node workloads.js NAME FOLDER` prints the results of the copy in FOLDER.
const fs = require('node:fs');
const { inspect } = require('node:util');

const product = (left, right) => left.flatMap((a) => right.map((b) => [a, b]));

const VERSIONS = '0.0.3 0.2.5 1.2.3 1.2.3-beta.2 1.10.0+build.7 v2.0.0 =3.1.4 01.2.3 4.5 nonsense'.split(' ');
const RANGES = [
  '^1.2.0',
  '~0.2',
  '>=1.2.3-alpha <2',
  '1.x || >=3',
  '0.0.1 - 1.5',
  '*',
  '<0.0.0',
  '^0.0.x',
  '>>1',
];
const GLOBS = String.raw`*.js **/*.ts src/{a,b}/** !(*.md) +(a|b).js [a-c]?.* [[:digit:]]* **/.* a\*b {1..3}.js !src/** @(x`;
const PATHS = 'a.js ab.js 2.js .env README.md a*b src/a/x.ts src/c/.git src/b/deep/y.js'.split(' ');

const DOCUMENTS = [
  'name: board\nsize: 0x10\nratio: -1.5e3\nempty: ~\nflags: [true, no, .inf]\nsince: 2020-02-03T04:05:06Z',
  'base: &base { a: 1, b: [x, y] }\nchild:\n  <<: *base\n  b: *base',
  'kept: |+\n  one\n   two\n\nfolded: >-\n  three\n  four\n\n  five',
  "- \"tab\\t\\u00e9\"\n- 'it''s'\n- ? [key]\n  : value\n- !!set { a, b }\n- !!binary aGk=\n- !!omap [a: 1]",
  'a: 1\na: 2',
  'a:\n  - b\n c: [',
];

const SCRIPTS = [
  'class A extends B { static #n = 1n; static { A.#n++; } async *m({ a = 1, ...r }) { yield* await a?.[r]; } }',
  'out: for (const [a, , b] of c) { try { continue out; } catch { a ??= `x${b}\\n`; } finally { debugger; } }',
  String.raw`import d, * as n from 'm'; export default /(?<y>\d{4})-\k<y>[\p{L}--a]/v.test(d) ? 0b11 : n ** -1_0;`,
  'let a; let a;',
  'x = /(/',
  '({ a = 1 })',
];

const STYLES = [
  '@media (min-width: 10px) { a:hover, b > c { color: red !important; /* note */ margin: 0 auto } }',
  '@import url(a.css);\n:root { --x: { a: b }; --y: "q;\\"" }\n.a { &.b { top: calc(1px + 2%) } }',
  'a { color: red',
  'a { b c }',
];

/** Each gives a list of tasks. */
const WORKLOADS = {
  semver: (semver) => [
    ...product(VERSIONS, RANGES).map((pair) => () => semver.satisfies(...pair)),
    ...product(VERSIONS, VERSIONS).map((pair) => () => [semver.compare(...pair, true), semver.diff(...pair)]),
    ...product(VERSIONS, ['major', 'preminor', 'prerelease']).map((pair) => () => semver.inc(...pair, 'rc')),
    ...product(RANGES, RANGES).map((pair) => () => semver.intersects(...pair)),
    ...RANGES.map((range) => () => [semver.minVersion(range), semver.gtr('2.0.0', range)]),
    ...VERSIONS.map((version) => () => semver.coerce(version)),
  ],
  picomatch: (picomatch) =>
    product(GLOBS.split(' '), [{}, { dot: true, nocase: true }, { bash: true, strictBrackets: true }]).map(
      ([glob, options]) =>
        () => [
          picomatch.makeRe(glob, options),
          picomatch.scan(glob, { tokens: true }),
          PATHS.filter((path) => picomatch.isMatch(path, glob, options)),
        ],
    ),
  'js-yaml': (yaml) =>
    product(DOCUMENTS, [{}, { flowLevel: 1, sortKeys: true, lineWidth: 8 }]).map(([text, options]) => () => {
      const value = yaml.load(text);
      return [value, yaml.dump(value, options)];
    }),
  acorn: (acorn) =>
    product([...SCRIPTS, fs.readFileSync(__filename, 'utf8')], ['latest', 2015]).map(
      ([text, ecmaVersion]) =>
        () =>
          acorn.parse(text, { ecmaVersion, sourceType: 'module', locations: true }),
    ),
  postcss: (postcss) => {
    const plugin = {
      postcssPlugin: 'prefix',
      Declaration(declaration) {
        if (declaration.prop === 'color') declaration.replaceWith(declaration.clone({ prop: 'fill' }));
      },
      Comment: (comment) => void comment.remove(),
      Once: (root) => void root.prepend({ selector: 'i' }).first.append({ prop: 'top', value: '0' }),
    };
    return STYLES.map((text) => () => {
      const { css, map } = postcss([plugin]).process(text, { from: 'in.css', map: { inline: false } });
      return [css, map.toString()];
    });
  },
};

function outcomeOf(task) {
  try {
    return inspect(task(), { depth: null, maxArrayLength: null, maxStringLength: null });
  } catch (error) {
    return `Throws ${error.name}: ${error.message}`;
  }
}

const [name, folder] = process.argv.slice(2);
console.log(JSON.stringify(WORKLOADS[name](require(folder)).map(outcomeOf)));
