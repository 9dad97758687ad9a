// The bundlers are peers of any version, so that a project with an old one can install this package for Babel alone.
// It is therefore the plugins that refuse an old bundler.
import { PACKAGE } from '../../package.js';

/** As docs/builds.md lists them: the major and the minor version. */
const OLDEST = { Vite: [5, 0], Rollup: [3, 29], webpack: [5, 61], Rspack: [1, 0], esbuild: [0, 19] } as const;

/** A tool that only imitates the host, as Turbopack does webpack's loaders, has no `version`, and is let through. */
export function refuseOldHost(host: keyof typeof OLDEST, version: string | undefined): void {
  if (version === undefined) return;
  const [major = 0, minor = 0] = version.split('.').map((part) => parseInt(part));
  const [oldestMajor, oldestMinor] = OLDEST[host];
  if (major > oldestMajor || (major === oldestMajor && minor >= oldestMinor)) return;
  throw new Error(
    `${PACKAGE} needs ${host} ${oldestMajor}.${oldestMinor} or later, and this is ${version}. ` +
      `Upgrade it, or expand the macros through Babel, with the plugin ${PACKAGE}/babel.`,
  );
}
