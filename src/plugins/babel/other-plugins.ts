// The other plugins of the pass, as Babel keeps them in a file's options.
import type { BabelFile } from '@babel/core';

type Visit = (this: object, path: unknown, state: object) => void;

interface OtherPlugin {
  readonly key: string;
  readonly options: object;
  readonly visitor: { Program?: { enter?: Visit[]; exit?: Visit[] } };
}

export function pluginsOf({ opts }: BabelFile): readonly OtherPlugin[] {
  return (opts.plugins ?? []) as unknown as OtherPlugin[];
}

/** Finds a plugin that has no name, by a `word` in the source code of its `Program` visitor. */
export function findPlugin(file: BabelFile, word: string): OtherPlugin | undefined {
  return pluginsOf(file).find(({ visitor }) => String(visitor.Program?.enter).includes(word));
}

/** Runs a plugin's visitor of the whole program once more. */
export function visitProgram(
  plugin: OtherPlugin,
  file: BabelFile,
  phases: readonly ('enter' | 'exit')[],
): void {
  const { cwd, filename } = file.opts;
  const state = { file, key: plugin.key, opts: plugin.options, cwd, filename };
  for (const phase of phases) {
    for (const visit of plugin.visitor.Program?.[phase] ?? []) visit.call(state, file.path, state);
  }
}
