import { Inputs } from '../inputs/inputs.js';
import { resolveModule } from '../inputs/resolve.js';
import { specifiersIn } from '../inputs/specifiers.js';

/** The real paths of the project's files that a text may import. A comment or a string can add false ones. */
export function importedFiles(
  file: string,
  text: string,
  isWanted: (specifier: string) => boolean = () => true,
): string[] {
  const inputs = new Inputs();
  return specifiersIn(text)
    .filter(isWanted)
    .flatMap((specifier) => {
      const target =
        resolveModule(specifier, file, 'import', inputs) ?? resolveModule(specifier, file, 'require', inputs);
      return target?.kind === 'project' ? target.path : [];
    });
}
