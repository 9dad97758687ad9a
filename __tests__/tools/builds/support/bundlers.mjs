// Each bundler, set up as docs/builds.md says, to turn the current folder's entry into out/main.js.
import { createRequire } from 'node:module';
import path from 'node:path';
import { importTool } from './import-tool.mjs';

const require = createRequire(import.meta.url);
const OUT = path.resolve('out');

/** An error as plain data, with its position in whichever form the tool has. */
function describe({ message, text, loc, location, frame, plugin, pluginName }) {
  return { message: message ?? text, loc: loc ?? location, frame, plugin: plugin ?? pluginName };
}

const errorsOf = (failure) => (failure.errors ?? [failure]).map(describe);

const warnings = [];
const onwarn = (warning) => void warnings.push(describe(warning));

/** Reports each build of a watcher that has Rollup's events. */
function followEvents(watcher, report) {
  let errors = [];
  watcher.on('event', ({ code, error }) => {
    if (code === 'START') errors = [];
    if (code === 'ERROR') errors = errorsOf(error);
    if (code === 'END') report(errors);
  });
}

async function vite(idents, { entry, watch, minify = false, sourcemap }, report) {
  const { build } = await importTool('vite');
  const lib = { entry, formats: ['cjs'], fileName: () => 'main.js' };
  const result = await build({
    logLevel: 'silent',
    plugins: [idents],
    build: { lib, outDir: OUT, minify, sourcemap, watch: watch ? {} : null, rollupOptions: { onwarn } },
  });
  if (watch) followEvents(result, report);
  else report([]);
}

async function rollupLike(build, startWatching, input, { watch, sourcemap }, report) {
  const output = { file: `${OUT}/main.js`, format: 'cjs', sourcemap };
  if (watch) return followEvents(startWatching({ ...input, output }), report);
  await (await build(input)).write(output);
  report([]);
}

async function rollup(idents, options, report) {
  const { rollup, watch } = await importTool('rollup');
  const { transform } = await importTool('esbuild');
  const compile = {
    name: 'compile',
    transform(code, id) {
      const loader = /\.(jsx|tsx?|json)$/.exec(id)?.[1];
      return loader && transform(code, { loader, format: 'esm', sourcemap: true, jsxFactory: 'h' });
    },
  };
  // Ours comes last, and still has to run first.
  await rollupLike(
    rollup,
    watch,
    { input: options.entry, plugins: [compile, idents], onwarn },
    options,
    report,
  );
}

async function rolldown(idents, options, report) {
  const { rolldown, watch } = await importTool('rolldown');
  await rollupLike(rolldown, watch, { input: options.entry, plugins: [idents], onwarn }, options, report);
}

async function esbuild(idents, { entry, watch, sourcemap, more }, report) {
  const { context } = await importTool('esbuild');
  const onEnd = (result) => report(errorsOf(result), { warnings: result.warnings.map(describe) });
  const reporter = { name: 'report', setup: (build) => build.onEnd(onEnd) };
  const builder = await context({
    entryPoints: [entry],
    outfile: `${OUT}/main.js`,
    bundle: true,
    format: 'cjs',
    logLevel: 'silent',
    sourcemap,
    plugins: [idents, reporter],
    ...more,
  });
  if (watch) return builder.watch();
  await builder.rebuild().catch(() => {});
  await builder.dispose();
}

function webpackLike(create, rule, idents, { entry, watch, minify, sourcemap, more }, report) {
  const compiler = create({
    mode: 'production',
    entry: path.resolve(entry),
    target: 'node',
    output: { path: OUT },
    devtool: sourcemap ? 'source-map' : false,
    optimization: { minimize: Boolean(minify) },
    module: { rules: [{ test: /\.(jsx|tsx?)$/, ...rule }] },
    plugins: [idents],
    ...more,
  });
  const done = (failure, stats) => {
    if (failure) throw failure;
    const { errors, warnings, modules } = stats.toJson({
      all: false,
      errors: true,
      warnings: true,
      modules: true,
      orphanModules: true,
      cachedModules: true,
    });
    const built = modules.filter((module) => module.built).map((module) => module.name);
    report(errors.map(describe), { built, warnings: warnings.map(describe) });
    if (!watch) compiler.close(() => {});
  };
  if (watch) compiler.watch({}, done);
  else compiler.run(done);
}

async function webpack(...args) {
  webpackLike(
    (await importTool('webpack')).default,
    { loader: require.resolve('./compile-loader.js') },
    ...args,
  );
}

async function rspack(...args) {
  const { rspack } = await importTool('@rspack/core');
  const jsc = { parser: { syntax: 'typescript', tsx: true }, target: 'es2022' };
  // Ours has to run before even this.
  webpackLike(rspack, { enforce: 'pre', loader: 'builtin:swc-loader', options: { jsc } }, ...args);
}

const [tool, json] = process.argv.slice(2);
const options = { entry: 'main.js', ...JSON.parse(json) };
const report = (errors, more) => console.log(JSON.stringify({ errors, warnings, ...more }));
const { default: idents } = await import(`idents.macro/${tool}`);
try {
  await { vite, rollup, rolldown, esbuild, webpack, rspack }[tool](idents(options.idents), options, report);
} catch (failure) {
  report(errorsOf(failure));
}
