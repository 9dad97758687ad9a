// Whether a check may repeat an import that only the build uses. An import adds its file to the program, and a
// file from outside the project would be emitted, and could move all other outputs to another folder.
import type { SourceFile } from '../../support/errors.js';
import { UserError } from '../../support/files.js';
import type { Inputs } from '../../inputs/inputs.js';
import { isInstalled, resolveModule } from '../../inputs/resolve.js';
import { PACKAGE } from '../../support/package.js';
import { requiredBy } from '../../syntax/exports.js';
import { rootOf } from '../../syntax/tree.js';
import type { BuildCode } from '../build-code.js';
import { type Tsconfig, configsIncluding } from '../../project/config.js';

/** The modules that a statement imports or requires. */
export function specifiersOf({ node, bindings }: Pick<BuildCode, 'node' | 'bindings'>): string[] {
  if (node.type === 'ImportDeclaration') return [node.source.value];
  if (node.type === 'TSImportEqualsDeclaration' && node.moduleReference.type === 'TSExternalModuleReference')
    return [node.moduleReference.expression.value];
  return bindings.flatMap(({ declarations: [{ owner }] }) =>
    owner.type === 'VariableDeclarator' && owner.init ? (requiredBy(rootOf(owner.init))?.value ?? []) : [],
  );
}

export function changesProgram(code: BuildCode, { path = '' }: SourceFile, inputs: Inputs): boolean {
  return specifiersOf(code).some((specifier) => {
    if (specifier === PACKAGE) return false;
    const target = resolveModule(specifier, path, 'import', inputs);
    if (!target) return true;
    if (target.kind !== 'project' || isInstalled(target.path)) return false;
    const configs = readConfigs(path, inputs);
    const takes = ({ includes, options }: Tsconfig): boolean =>
      includes(target.path) ||
      Boolean(options.noEmit && (!target.path.endsWith('.json') || options.resolveJsonModule));
    return configs.length === 0 || !configs.every(takes);
  });
}

/** A fault in a configuration file is the compiler's to report. */
function readConfigs(file: string, inputs: Inputs): Tsconfig[] {
  try {
    const configs = configsIncluding(file);
    for (const { path } of configs) inputs.read(path);
    return configs;
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}
