// Other versions of Node, for the tests of our loader and for hosts that do not run on Node 20.
const { execSync } = require('node:child_process');
const os = require('node:os');

const found = new Map();

/** The path of the executable. npx downloads it once. */
function nodeOf(version) {
  if (!found.has(version)) {
    const command = `npx --yes --prefer-offline node@${version} --print process.execPath`;
    found.set(version, execSync(command, { cwd: os.tmpdir(), encoding: 'utf8' }).trim());
  }
  return found.get(version);
}

module.exports = { nodeOf };
