// `idents.macro/build`, as Node, Jest and Vitest see it. During a build, src/runner supplies the module instead.

/**
 * Runs this build module again when a file that matches changes, appears or goes. It is for what a subprocess or an
 * add-on reads: what the module reads through `node:fs` is followed without it.
 *
 * @param globs As for `files`, from the folder of the calling file.
 * @example dependsOn('./schema/*.proto');
 */
export const dependsOn: (...globs: string[]) => void = () => {};

// Through babel-plugin-macros, no code of ours sees a build module. So this function, which is never called, makes
// any bundler that comes here fail, with the message as the name of a file that it cannot find.
Object.defineProperty(dependsOn, 'refuseBundling', {
  value: (): unknown =>
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    require('./A build module is never shipped: in the file that imports it, write inline(...) around each use'),
});
