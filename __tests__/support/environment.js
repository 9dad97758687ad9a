// Jest loads all modules anew for each test file, and Babel and the engine are slow until V8 has optimised them.
// What is loaded through the global `requireShared` stays outside the sandbox, and serves every file of a worker.
const { TestEnvironment } = require('jest-environment-node');

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.requireShared = require;
  }
};
