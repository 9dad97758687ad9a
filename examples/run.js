// Runs every example, or only those that are named. They go through Babel and babel-plugin-macros, unless
// Node was started with `--import idents.macro/register`.
const { readdirSync } = require('node:fs');
const path = require('node:path');

if (!require.cache[require.resolve('idents.macro/register')])
  require('@babel/register')({
    cwd: path.dirname(__dirname),
    only: [__dirname],
    extensions: ['.ts'],
    cache: false,
  });

const all = readdirSync(__dirname).flatMap((file) => /^([\w-]+)\.ts$/.exec(file)?.[1] ?? []);
const named = process.argv.slice(2);
const unknown = named.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no example '${unknown}'. There are: ${all.join(', ')}.`);
  process.exit(2);
}

for (const name of named.length > 0 ? named : all) {
  if (named.length !== 1) console.log(`\n# ${name}.ts`);
  require(`./${name}.ts`);
}
