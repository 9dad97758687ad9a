import type * as t from '@babel/types';
import type { CaseName } from '../../case/index.js';
import { isContainer } from '../../evaluate/data.js';
import { declarationOf, declaredNames, isFunctionLiteral, unwrap } from '../../syntax/tree.js';
import { mayHavePlaceholder } from '../../template/placeholders.js';
import type { DirectiveMacro, ReferenceMacro } from '../macro.js';
import type { Site } from '../site.js';

interface Options {
  name: unknown;
  case: unknown;
  prefix: string;
  suffix: string;
}

function nameFrom(value: unknown, site: Site, usualCase?: CaseName): string {
  const options = site.options<Options>(value, 0, {
    name: 'any',
    case: 'any',
    prefix: 'string',
    suffix: 'string',
  });
  const at = site.node(0, 'name');
  const parts: unknown[] =
    isContainer(options.name) && Array.isArray(options.name) ? [...options.name] : [options.name];
  if (parts.length === 0 || !parts.every((part) => typeof part === 'string' || typeof part === 'number')) {
    throw site.mismatch(at, options.name, 'a string or a list of strings as `name`');
  }
  const to = options.case ?? usualCase;
  if (!to)
    throw site.error(
      site.node(0),
      "renamed() cannot see the declaration, so it needs a `case`. Add one, as in `case: 'camel'`.",
    );
  const recased = site.recase(parts.join('_'), to, site.node(0, 'case'));
  return site.checkName(`${options.prefix ?? ''}${recased}${options.suffix ?? ''}`, site.node(0));
}

function usualCaseOf(declaration: t.Node): CaseName {
  if (declaration.type === 'FunctionDeclaration' || declaration.type === 'TSDeclareFunction') return 'camel';
  if (declaration.type !== 'VariableDeclaration') return 'pascal';
  const init = declaration.declarations[0]?.init;
  return declaration.kind !== 'const' || (init && isFunctionLiteral(unwrap(init))) ? 'camel' : 'constant';
}

export const rename: DirectiveMacro = {
  kind: 'directive',
  usage: "rename({ name: 'new name' });",
  arguments: [1, 1],
  apply([options], site, next) {
    const declaration = declarationOf(next);
    const [id, ...others] = declaredNames(declaration);
    const binding = id && site.expansion.analysis.binding(id);
    if (!binding || others.length > 0 || mayHavePlaceholder(id.name)) {
      throw site.error(
        next,
        'rename() must be followed by a declaration of one plain name. Split this one, or use placeholders in it instead.',
      );
    }
    const variable = site.frame.variable(binding);
    const name = nameFrom(options, site, usualCaseOf(declaration));
    if ((variable.renamed ??= name) === name) return undefined;
    throw site.error(
      site.call.node,
      `\`${id.name}\` is already renamed to \`${variable.renamed}\`. Keep one rename().`,
    );
  },
};

export const renamed: ReferenceMacro = {
  kind: 'reference',
  usage: "renamed({ name: 'new name', case: 'camel' })",
  arguments: [1, 1],
  name: ([options], site) => nameFrom(options, site),
};
