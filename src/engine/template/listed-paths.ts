// The `path` of an item of `files` starts from the file that listed it. Pasted into an import of another file, it has
// to start from that one.
import path from 'node:path';
import type * as t from '@babel/types';
import type { Inputs } from '../../inputs/inputs.js';
import { isRelative, resolveModule } from '../../inputs/resolve.js';
import { relativePath } from '../../support/files.js';
import { getOrCreate } from '../../support/maps.js';
import type { Binding } from '../../syntax/analysis.js';
import type { Frame } from '../evaluate/frame.js';
import type { TemplateContext } from './context.js';

const foldersOfItems = new WeakMap<object, string>();

/** A text does not know where it came from. So each expansion keeps the folders of its paths, by their stems. */
const foldersOfPaths = new WeakMap<Inputs, Map<string, Set<string>>>();

const stemOf = (text: string): string => text.replace(/\.\w+$/, '');

export function noteListedPath(item: { readonly path: string }, folder: string, inputs: Inputs): void {
  foldersOfItems.set(item, folder);
  const folders = getOrCreate(foldersOfPaths, inputs, () => new Map<string, Set<string>>());
  getOrCreate(folders, stemOf(item.path), () => new Set()).add(folder);
}

/** The path that an import is to have. `pasted` starts with `value`, which is that of `binding`. */
export function pathForImport(
  { evaluator: { inputs }, file }: TemplateContext,
  pasted: string,
  { binding, value }: { binding: Binding; value: string },
  at: t.Node,
  frame: Frame,
): string {
  const listed = foldersOfPaths.get(inputs);
  const folders = listed?.get(stemOf(value)) ?? listed?.get(value);
  if (!folders || !file.path || !isRelative(pasted)) return pasted;
  const importer = path.resolve(file.path);
  const from = (folder: string): string =>
    folder === path.dirname(importer)
      ? pasted
      : relativePath(path.dirname(importer), path.resolve(folder, pasted));

  const { owner } = binding.declarations[0];
  const isFieldOfItem = owner.type !== 'VariableDeclarator' || owner.id.type === 'ObjectPattern';
  const folder = isFieldOfItem && foldersOfItems.get(frame.variable(binding).frame.args[0] as object);
  if (folder) return from(folder);

  // The path has been through other code, which may also have made it anew for this file.
  const paths = new Set([...folders].map(from));
  if (resolveModule(pasted, importer, 'import', inputs)) paths.add(pasted);
  if (paths.size === 1) return from([...folders][0] as string);
  throw frame.error(
    at,
    `This path may mean ${[...paths].map((each) => `'${each}'`).join(' or ')}, as another file has listed it. ` +
      'Paste the `path` of an item as `files` gives it, or write the folder into the import.',
  );
}
