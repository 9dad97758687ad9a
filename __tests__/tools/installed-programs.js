// The programs that npm cannot install. `.ci/run` says where they come from.
const fs = require('node:fs');
const path = require('node:path');

/** Looks in the folder that EDITORS names, and then on the PATH. */
function findProgram(...names) {
  const folders = [process.env.EDITORS ?? [], process.env.PATH.split(path.delimiter)].flat();
  const found = folders.flatMap((folder) => names.map((name) => path.join(folder, name))).find(fs.existsSync);
  if (!found) throw new Error(`${names[0]} is not on the PATH. Install it, as .ci/run does.`);
  return found;
}

/** CHROMIUM_PATH names the browser, if it is not on the PATH. It reaches only this machine. */
function launchBrowser() {
  return require('playwright-core').chromium.launch({
    executablePath: process.env.CHROMIUM_PATH || findProgram('chromium', 'chromium-browser'),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
}

module.exports = { findProgram, launchBrowser };
