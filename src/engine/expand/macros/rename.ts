import type * as t from '@babel/types';
import type { CaseName } from '../../../case/index.js';
import { isContainer } from '../../evaluate/data.js';
import { declarationOf, declaredNames, isFunctionLiteral, unwrap } from '../../../syntax/tree.js';
import type { DirectiveMacro, MacroContext, ReferenceMacro } from '../macro.js';

interface RenameSettings {
  name: unknown;
  case: unknown;
  prefix: string;
  suffix: string;
}

function nameFrom(value: unknown, context: MacroContext, usualCase?: CaseName): string {
  const options = context.options<RenameSettings>(value, 0, {
    name: 'any',
    case: 'any',
    prefix: 'string',
    suffix: 'string',
  });
  const at = context.node(0, 'name');
  const parts: unknown[] =
    isContainer(options.name) && Array.isArray(options.name) ? [...options.name] : [options.name];
  if (parts.length === 0 || !parts.every((part) => typeof part === 'string' || typeof part === 'number')) {
    throw context.mismatch(at, options.name, 'a string or a list of strings as `name`');
  }
  const to = options.case ?? usualCase;
  if (!to)
    throw context.error(
      context.node(0),
      "renamed() cannot see the declaration, so it needs a `case`. Add one, as in `case: 'camel'`.",
    );
  const recased = context.recase(parts.join('_'), to, context.node(0, 'case'));
  return context.checkName(`${options.prefix ?? ''}${recased}${options.suffix ?? ''}`, context.node(0));
}

function usualCaseOf(declaration: t.Node): CaseName {
  if (declaration.type === 'FunctionDeclaration' || declaration.type === 'TSDeclareFunction') return 'camel';
  if (declaration.type !== 'VariableDeclaration') return 'pascal';
  const init = declaration.declarations[0]?.init;
  return declaration.kind !== 'const' || (init && isFunctionLiteral(unwrap(init))) ? 'camel' : 'constant';
}

export const rename: DirectiveMacro = {
  kind: 'directive',
  renames: true,
  usage: "rename({ name: 'new name' });",
  arguments: [1, 1],
  apply([options], context, next) {
    const declaration = declarationOf(next);
    const [id, ...others] = declaredNames(declaration);
    const variable = id && context.variable(id);
    if (!variable || others.length > 0) {
      throw context.error(
        next,
        'rename() must be followed by a declaration of one plain name. Split this one, or use placeholders in it instead.',
      );
    }

    const name = nameFrom(options, context, usualCaseOf(declaration));
    if ((variable.renamed ??= name) === name) return undefined;
    throw context.error(
      context.call.node,
      `\`${id.name}\` is already renamed to \`${variable.renamed}\`. Keep one rename().`,
    );
  },
};

export const renamed: ReferenceMacro = {
  kind: 'reference',
  usage: "renamed({ name: 'new name', case: 'camel' })",
  arguments: [1, 1],
  name: ([options], context) => nameFrom(options, context),
};
