#!/usr/bin/env bash
# Installs the package outside the checkout, from a tarball and from a git URL, and uses it as the README says.
# The git install takes the last commit.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cd "$root"
npm pack --silent --pack-destination "$scratch" >/dev/null
tarball=$(echo "$scratch"/*.tgz)
node scripts/install-tools.mjs .
__tests__/tools/node_modules/.bin/publint run --strict "$tarball"
attw() { __tests__/tools/node_modules/.bin/attw "$tarball" --format table-flipped "$@"; }
attw --exclude-entrypoints .
# Only babel-plugin-macros reads the default export of the main entry, and it honours `__esModule`.
attw --entrypoints . --ignore-rules cjs-only-exports-default

# install NAME PACKAGES...
install() {
  cp -r "$root/scripts/consumer" "$scratch/$1"
  (cd "$scratch/$1" && npm install --silent --save-dev "${@:2}")
}
install vite "$tarball" vite
install babel "$tarball" @babel/core@7 babel-plugin-macros
# A project that uses only the Babel macro may have bundlers that our plugins do not support.
install old-bundlers "$tarball" @babel/core@7 babel-plugin-macros vite@4 webpack@4 --package-lock-only
install git "git+file://$root" @babel/core@7 babel-plugin-macros

# The examples run as they do in the checkout, where they are CommonJS.
install examples "$tarball" @babel/{core,register,preset-env,preset-typescript}@7 babel-plugin-macros yaml
(cd "$scratch/examples" && npm pkg delete type)
cp babel.config.js "$scratch/examples"
git ls-files -z examples | xargs -0 tar -cf - | tar -xf - -C "$scratch/examples"

run_examples() {
  "$node" examples/run.js | diff "$root/__tests__/support/examples-output.txt" - >&2 && echo 'they print what they should'
}

use_node() {
  version=$1
  node=$(cd "$scratch" && npx --yes "node@$version" --print process.execPath)
}

# check PROJECT COMMAND... goes on after a failure, so that one run shows them all.
failed=0
check() {
  printf 'Node %s, %s: ' "$version" "$1"
  (cd "$scratch/$1" && "${@:2}") || { echo FAILED && failed=1; }
}

for major in 20 22 24; do
  use_node "$major"
  for project in vite babel git; do check "$project" "$node" check.mjs; done
  check examples run_examples
done

# The last Node 22 in which `require` cannot load an ES module.
use_node 22.11
check babel "$node" require-entries.cjs

exit "$failed"
