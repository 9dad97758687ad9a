import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Prettier from 'prettier';
import { messageOf } from '../../support/errors.js';
import { displayPath, findUp, UserError } from '../../support/files.js';

/** As the project's Prettier, of version 2 or 3, would write the file. Without one, the text is as it was. */
export async function formatted(file: string, text: string): Promise<string> {
  const nearest = (name: string): string | undefined =>
    findUp(path.dirname(file), (folder) => [path.join(folder, name)].find(existsSync));
  // `require` alone would also take a global one.
  const folder = nearest('node_modules/prettier');
  if (!folder) return text;
  try {
    const prettier = createRequire(file)(folder) as typeof Prettier;
    const options = await prettier.resolveConfig(file, { editorconfig: true });
    const ignorePath = nearest('.prettierignore');
    const { ignored, inferredParser } = await prettier.getFileInfo(file, {
      ignorePath,
      resolveConfig: true,
      plugins: options?.plugins as string[],
    });
    return ignored || !inferredParser ? text : await prettier.format(text, { ...options, filepath: file });
  } catch (error) {
    throw new UserError(`${displayPath(file)}: Prettier failed, so nothing is changed: ${messageOf(error)}`);
  }
}
