// TypeScript 7.0: its tsc reads only the disk and its API cannot emit, so it runs in a mirror of the project.
import { statSync } from 'node:fs';
import path from 'node:path';
import { Mirror } from '../../project/mirror/index.js';
import { runInMirror } from '../../project/mirror/run.js';
import { Slot } from '../../project/mirror/slot.js';
import { isSource } from '../../project/sources.js';
import { type Compiler, scriptOf } from './compiler.js';
import { isManifest, withHoistedPackages, withoutHoistedPackages } from './hoisted-packages.js';
import { Messages } from './messages.js';
import { correctOutput } from './outputs.js';
import type { Overlay } from './overlay.js';

/** Where a message starts: with its place, at the start of a line, in colours or plain. */
// eslint-disable-next-line no-control-regex
const MESSAGE = /^(?=\x1b\[96m|[^\s\x1b].*\(\d+,\d+\): )/m;

export function runMirrored(compiler: Compiler, args: string[], overlay: Overlay): Promise<number> {
  const mirror = new Mirror(
    new Slot('tsc'),
    {
      concerns: (file, bytes) => isManifest(file) || overlay.concerns(file, bytes),
      contentOf: (file) => (isManifest(file) ? withHoistedPackages(file) : overlay.read(file)),
    },
    args.filter((_, index) => !/^--?(source|map)Root$/i.test(args[index - 1] ?? '')).flatMap(folderNamedBy),
  );
  mirror.update();
  // A source map names its sources, and not only those with macros.
  for (const file of mirror.records.keys()) if (isSource(file)) overlay.sources.set(file, overlay.get(file));

  const messages = new Messages(overlay);
  const translate = (text: string): string =>
    text
      .split(MESSAGE)
      .map((message) => messages.translate(message))
      .join('');
  return runInMirror(mirror, {
    command: process.execPath,
    args: [scriptOf(compiler), ...args],
    translator: () => translate,
    // The excerpt of the last message may be still to come.
    wholeLength(printed) {
      const last = printed.lastIndexOf('\x1b[96m');
      return printed.lastIndexOf('\n', last < 0 ? undefined : last) + 1;
    },
    correct: (file, text) =>
      isManifest(file) ? withoutHoistedPackages(text) : correctOutput(file, text, overlay),
  });
}

/** The project, the sources and the outputs that arguments name may be outside the workspace. */
function folderNamedBy(arg: string): string[] {
  if (!path.isAbsolute(arg) && !arg.startsWith('..')) return [];
  return [path.resolve(arg, statSync(arg, { throwIfNoEntry: false })?.isFile() ? '..' : '.')];
}
