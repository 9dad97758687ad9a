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
npx publint run --strict "$tarball"
npx attw --format table-flipped "$tarball"

# install NAME PACKAGES...
install() {
  cp -r "$root/scripts/consumer" "$scratch/$1"
  (cd "$scratch/$1" && npm install --silent --save-dev "${@:2}")
}
install vite "$tarball" vite
install babel "$tarball" @babel/core@7 babel-plugin-macros
install git "git+file://$root" @babel/core@7 babel-plugin-macros

for major in 20 22 24; do
  node=$(cd "$scratch" && npx --yes "node@$major" --print process.execPath)
  for project in vite babel git; do
    echo "Node $major, $project: $(cd "$scratch/$project" && "$node" check.mjs || echo FAILED)" | tee -a "$scratch/log"
  done
done
! grep -q FAILED "$scratch/log"
