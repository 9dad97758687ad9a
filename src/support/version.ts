// By the package's own name, because the bundles in `dist` lie at different depths.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would copy the file into `dist`
export const VERSION = (require('idents.macro/package.json') as { version: string }).version;
