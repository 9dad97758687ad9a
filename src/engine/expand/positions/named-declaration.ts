import type * as t from '@babel/types';
import { declarationOf, declaredNames, fields, statementsOf, walk } from '../../../syntax/tree.js';
import type { RepeatingVariable, Survey } from '../../analyze/facts.js';
import { namesWithPlaceholders } from '../../analyze/repeated-declarations.js';
import type { RepeatPosition } from '../position.js';

/** Any declaration of one name, with its `export`. Of a statement that declares several, the declarator. */
export const namedDeclaration: RepeatPosition = {
  triggers(node, parent, survey) {
    if (node.type === 'VariableDeclarator') return isAlone(parent) ? undefined : namesOf(node, survey);
    if (
      !statementsOf(parent) ||
      !/Declaration$|^TSDeclareFunction$/.test(node.type) ||
      node.type === 'ExportDefaultDeclaration'
    )
      return undefined;
    const declaration = declarationOf(node);
    if (declaration.type !== 'VariableDeclaration') return declaredNames(declaration);
    return isAlone(declaration)
      ? declaration.declarations.flatMap((each) => namesOf(each, survey))
      : undefined;
  },
};

function isAlone(declaration: t.Node): boolean {
  return (declaration as t.VariableDeclaration).declarations.length === 1;
}

function namesOf({ id, init }: t.VariableDeclarator, survey: Survey): t.Node[] {
  return id.type === 'Identifier' ? [id] : namesThatRepeatAll(id, init, survey);
}

/**
 * The elements of a pattern repeat, and make it longer. These are the names for which that cannot be meant, so that
 * the whole statement repeats:
 *
 *     const [$field$, set$Field$] = useState();     two elements repeat alike
 *     const { data: $name$ } = useQuery();          an element has a plain key
 *     const { $name$ } = load(name);                the value mentions the variable
 */
export function namesThatRepeatAll(
  pattern: t.Node,
  value: t.Node | null | undefined,
  { mentions, repeats }: Survey,
): t.Node[] {
  const names: t.Node[] = [];
  walk(pattern, (element, parent) => {
    const variables = [...repeats(element)];
    if (variables.length === 0 || !parent)
      return element !== fields(pattern).typeAnnotation && fields(parent ?? pattern).right !== element;
    const shares = (others: ReadonlySet<RepeatingVariable>): boolean =>
      variables.some((each) => others.has(each));
    const hasTwin =
      parent.type === 'ArrayPattern' &&
      parent.elements.some((other) => other && other !== element && shares(repeats(other)));
    const hasPlainKey = element.type === 'ObjectProperty' && !shares(mentions(element.key));
    const target = element.type === 'ObjectProperty' ? element.value : element;
    if (hasTwin || hasPlainKey || (value && shares(mentions(value))))
      names.push(...namesWithPlaceholders(target.type === 'AssignmentPattern' ? target.left : target));
    return false;
  });
  return names;
}
