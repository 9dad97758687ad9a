// Real installs from local tarballs, which need no registry.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const PNPM = path.join(__dirname, 'node_modules/pnpm/bin/pnpm.cjs');
const YARN = path.join(__dirname, 'node_modules/@yarnpkg/cli-dist/bin/yarn.js');

/** Runs a command, expects it to succeed, and gives what it printed. */
function exec(cwd, command, args, env = {}) {
  // npm's own variables, from `npm run`, would send an install to this checkout.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name));
  const options = { cwd, encoding: 'utf8', env: { ...Object.fromEntries(inherited), ...env } };
  const { status, stdout, stderr } = spawnSync(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Packs a folder as `NAME.tgz` in the project. */
function pack(project, name, folder) {
  const stage = project.path(`stage/${name}`);
  fs.cpSync(folder, `${stage}/package`, { recursive: true, dereference: true });
  exec(stage, 'tar', ['-czf', project.path(`${name}.tgz`), 'package']);
}

/** Each installs the folder `app` of a project. `node` has the arguments that Node then needs. */
const MANAGERS = {
  npm: {
    node: [],
    install: (project) =>
      exec(project.path('app'), 'npm', [
        'install',
        '--offline',
        '--no-audit',
        '--cache',
        project.path('store'),
      ]),
  },
  pnpm: {
    node: [],
    install: (project) =>
      exec(project.path('app'), process.execPath, [
        ...[PNPM, 'install', '--offline', '--no-frozen-lockfile', '--config.update-notifier=false'],
        ...['--store-dir', project.path('store')],
      ]),
  },
  "Yarn's Plug'n'Play": {
    node: ['--require', './.pnp.cjs', '--loader', './.pnp.loader.mjs', '--no-warnings'],
    install(project) {
      if (!project.exists('app/yarn.lock')) project.write({ 'app/yarn.lock': '' });
      exec(project.path('app'), process.execPath, [YARN, 'install'], {
        YARN_ENABLE_NETWORK: '0',
        YARN_ENABLE_TELEMETRY: '0',
        YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
        YARN_PNP_ENABLE_ESM_LOADER: '1',
        YARN_GLOBAL_FOLDER: project.path('store'),
      });
    },
  },
};

module.exports = { MANAGERS, exec, pack };
