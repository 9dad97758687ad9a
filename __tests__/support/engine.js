// The three ways into the engine, and a way to run what comes out.
const path = require('node:path');
const { withImport } = require('./source');

/** A `require` whose modules all test files share: see environment.js. Paths start from this folder. */
const load = globalThis.requireShared ?? require;

const babel = load('@babel/core');
const { resolveLimits } = load('../../dist/src/support/options');
const { expandText } = load('../../dist/src/text');

const NO_CONFIGURATION = { configFile: false, babelrc: false, browserslistConfigFile: false };

const fileOf = ({ lang = 'js', filename }) => filename ?? path.join(__dirname, `input.${lang}`);

function syntaxOf(filename) {
  return [...(/\.tsx?$/.test(filename) ? ['typescript'] : []), ...(filename.endsWith('.ts') ? [] : ['jsx'])];
}

function transform(source, settings, more) {
  const filename = fileOf(settings);
  const parserOpts = { plugins: syntaxOf(filename) };
  return babel.transformSync(source, { filename, parserOpts, ...NO_CONFIGURATION, ...more });
}

const textOutput = (source, settings = {}) =>
  expandText({ path: fileOf(settings), text: source }, { limits: resolveLimits(settings.options) })?.output;

const ADAPTERS = {
  macro: (source, settings = {}, after = []) =>
    transform(source, settings, {
      plugins: [[load('babel-plugin-macros'), { idents: settings.options }], ...after],
    }).code,
  plugin: (source, settings = {}, after = []) =>
    transform(source, settings, {
      plugins: [[load('idents.macro/babel'), settings.options ?? {}], ...after],
    }).code,
  text: (source, settings) => textOutput(source, settings)?.code ?? source,
};

// Babel sets up a plugin or a preset anew unless it gets the same array again, so these are constants.
const TIDYING = [
  () => ({
    visitor: {
      EmptyStatement: (path) => void (path.inList && path.remove()),
      TSParenthesizedType: (path) => void path.replaceWith(path.node.typeAnnotation),
    },
  }),
];
const PRESETS = [
  [load('@babel/preset-env'), { targets: { node: 'current' }, modules: 'commonjs' }],
  [load('@babel/preset-typescript'), { allowDeclareFields: true }],
  [load('@babel/preset-react'), { pragma: 'h', pragmaFrag: '"fragment"' }],
];

/** The program without its layout and comments. Parsing it again also proves that it is valid. */
function normalize(code, settings = {}) {
  return transform(code, settings, { comments: false, compact: true, plugins: TIDYING }).code;
}

const h = (type, props, ...children) => ({ type, ...props, ...(children.length > 0 && { children }) });

/** Runs expanded code as a module, and returns its exports. `modules` and `globals` supply what it uses. */
function run(code, settings = {}) {
  const compiled = transform(code, settings, { presets: PRESETS }).code;
  const exports = {};
  const scope = {
    exports,
    require: (name) => settings.modules?.[name] ?? require(name),
    h,
    ...settings.globals,
  };
  new Function(...Object.keys(scope), compiled)(...Object.values(scope));
  return { ...exports };
}

/** The error that a task throws. */
function failure(task) {
  try {
    task();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but there was none.');
}

const expand = (source, settings) => ADAPTERS.text(withImport(source), settings);

module.exports = { ADAPTERS, expand, failure, load, normalize, run, textOutput, transform };
