// Has the compiler check the code that only the build uses, and emit none of it. In a TypeScript module, that
// code goes into the one place in a type that can hold statements: a function as a computed key.
//
//   // @ts-ignore
//   type $build0 = { [(() => { const FIELDS: (keyof User)[] = ['nmae']; })]: 0 };
//
// JavaScript has no types, and a script would have this one among its declarations. There, the function is a
// statement, which outputs.ts takes out of what the compiler emits.
import type * as t from '@babel/types';
import type { Inputs } from '../../inputs/inputs.js';
import { getOrCreate } from '../../support/maps.js';
import type { Binding } from '../../syntax/analysis.js';
import { nameOf } from '../../syntax/exports.js';
import { isOneOf } from '../../syntax/node-types.js';
import { isTypeScript } from '../../syntax/parse.js';
import { find } from '../../syntax/tree.js';
import type { Edit } from '../../text/edits.js';
import type { ExpandedText } from '../../text/index.js';
import { Output } from '../../text/output.js';
import { buildArgumentsOf } from '../build-arguments.js';
import {
  buildStatementsOf,
  editsInside,
  endOf,
  namesOf,
  ownBindings,
  selfContained,
  startOf,
  type BuildCode,
  type BuildStatement,
} from '../build-code.js';
import { checkAt, endOfCode, excerptOfArgument, printExcerpts, type Excerpt } from '../check-text.js';
import { changesProgram, specifiersOf } from './build-imports.js';
import { STATEMENT_FRAME } from './check-marks.js';

/** A compiler that no longer looks inside the function reports that it expected an error here. */
const CANARY = '// @ts-expect-error\nvoid (0 satisfies never);';

const isImport = ({ node }: BuildCode): boolean =>
  isOneOf(node.type, 'ImportDeclaration', 'TSImportEqualsDeclaration');
const isStatement = (code: BuildCode): code is BuildStatement => 'edit' in code;

/** The output, with a check at the end of each block that has lost code. */
export function withBuildChecks(expanded: ExpandedText, inputs: Inputs): Output {
  const { output, expansion, program } = expanded;
  const statements = buildStatementsOf(expanded);
  const blocks = new Map<t.Node, BuildCode[]>();
  for (const each of [...statements, ...buildArgumentsOf(expanded, statements)]) {
    if (specifiersOf(each).length === 0) getOrCreate(blocks, each.parent, () => []).push(each);
  }

  const costs = new Map<BuildCode, boolean>();
  const isCostly = (code: BuildCode): boolean =>
    getOrCreate(costs, code, () => changesProgram(code, expansion.file, inputs));
  const checks: Edit[] = [];
  const imported = new Set<Binding>();
  for (const [block, own] of blocks) {
    const code = codeToCheck(own, reachableFrom(block, statements, expanded), statements, isCostly);
    if (code.length === 0) continue;
    const isMentioned = ({ name }: Binding): boolean => code.some(({ mentions }) => mentions.has(name));
    const imports = code.flatMap((each) => (isImport(each) ? each.bindings.filter(isMentioned) : []));
    const rest = code.filter((each) => !isImport(each));
    checks.push(checkOf(expanded, rest, imports, endOfCode(expanded, block)));
    for (const binding of imports) imported.add(binding);
  }
  if (checks.length === 0) return output;
  if (imported.size > 0 && isTypeScript(expansion.file.path)) {
    const lines = [...imported].flatMap((each) => [each.name, aliasOf(each)].map((as) => importOf(each, as)));
    const imports = lines.map((line) => `// @ts-ignore\nimport type ${line};`);
    checks.push(checkAt(expansion.file, endOfCode(expanded, program), imports));
  }
  const edits = [...output.edits, ...checks].sort((a, b) => a.start - b.start || a.end - b.end);
  return new Output(expansion.file, edits, output.warnings);
}

/** The statements that a check in the block can repeat: those of the top level first, unless a local name hides one. */
function reachableFrom(block: t.Node, statements: BuildStatement[], expanded: ExpandedText): BuildCode[] {
  const { analysis } = expanded.expansion;
  const locals = ownBindings(analysis)
    .filter(({ scope }) => scope.parent && analysis.contains(scope.node, block))
    .map(({ name }) => name);
  const isHidden = (each: BuildCode): boolean =>
    [...namesOf(each), ...each.mentions].some((name) => locals.includes(name));
  return [
    ...statements.filter((each) => each.parent === expanded.program && !isHidden(each)),
    ...statements.filter((each) => each.parent !== expanded.program && each.parent === block),
  ];
}

/**
 * What can be checked of a block's own code, with the statements that it needs. An import that changes the
 * program is made only for the sake of a type that the user has written.
 */
function codeToCheck(
  own: readonly BuildCode[],
  reachable: readonly BuildCode[],
  all: readonly BuildCode[],
  isCostly: (code: BuildCode) => boolean,
): BuildCode[] {
  const lost = new Set(all.flatMap(namesOf));
  const usable = selfContained([...new Set([...reachable, ...own])], lost);
  const declarations = usable.filter(isStatement);
  const withNeeds = (roots: readonly BuildCode[]): BuildCode[] => {
    const needed = new Set(roots);
    for (const { mentions } of needed) {
      for (const each of declarations) if (namesOf(each).some((name) => mentions.has(name))) needed.add(each);
    }
    return usable.filter((each) => needed.has(each));
  };
  const isWorthIt = (code: BuildCode): boolean => statesType(code) || !withNeeds([code]).some(isCostly);
  return withNeeds(own.filter((each) => usable.includes(each) && isWorthIt(each)));
}

function statesType({ node, bindings }: BuildCode): boolean {
  const isType = ({ type }: t.Node): boolean => isOneOf(type, 'TSSatisfiesExpression', 'TSTypeAnnotation');
  const owners = bindings.flatMap(({ declarations }) => declarations.map(({ owner }) => owner));
  return [node, ...owners].some((each) => find(each, isType));
}

function checkOf(expanded: ExpandedText, code: BuildCode[], imports: Binding[], at: number): Edit {
  const { file, imports: macros } = expanded.expansion;
  const statements = code.filter(isStatement);
  const excerpts = printExcerpts(
    file,
    code.flatMap((each) => (isStatement(each) ? excerptsOf(each, expanded) : excerptOfArgument(file, each))),
    editsInside(expanded, statements),
  );
  const names = [...imports.map(({ name }) => name), ...statements.flatMap(namesOf)];
  // A type import gives the types of a name, and a constant of the same name its value.
  if (!isTypeScript(file.path)) {
    const values = imports.flatMap((each) => [
      `// @ts-ignore\n/** @import ${importOf(each, aliasOf(each))} */`,
      `// @ts-ignore\n/** @type {typeof ${aliasOf(each)}} */ const ${each.name} = 0;`,
    ]);
    const [open, close] = STATEMENT_FRAME;
    return checkAt(file, at, [open, ...values, ...excerpts, `void [${names.join(', ')}];`, close]);
  }
  const values = imports.map(
    (each) => `// @ts-ignore\nconst ${each.name} = null! as typeof ${aliasOf(each)};`,
  );
  const uses = `// @ts-ignore\ntype $uses = [${names.map((name) => `typeof ${name}, ${name}`).join(', ')}];`;
  const [open, close] = macros.every(({ style }) => style === 'esm')
    ? [`// @ts-ignore\ntype $build${at} = { [(() => {\n${CANARY}`, '})]: 0 };']
    : STATEMENT_FRAME;
  return checkAt(file, at, [open, ...values, ...excerpts, uses, close]);
}

/** The source of what is lost: the statement with its comments, or those of its declarators. */
function excerptsOf(statement: BuildStatement, { editor }: ExpandedText): Excerpt[] {
  const { node, edit, bindings } = statement;
  // The build has followed this `require`, and TypeScript need not be able to.
  const excuse = specifiersOf(statement).length > 0 ? '// @ts-ignore\n' : '';
  if (node.type !== 'VariableDeclaration' || editor.current(node).length === 0)
    return [{ start: edit.start, end: endOf(node), before: excuse, after: ';' }];
  const declarators = new Set(bindings.map(({ declarations }) => declarations[0].owner));
  const before = `${excuse}${node.kind} `;
  return [...declarators].map((each) => ({ start: startOf(each), end: endOf(each), before, after: ';' }));
}

/** What follows `import type`, to import the binding under a name. */
function importOf({ declarations: [{ owner, parent }] }: Binding, local: string): string {
  const source = JSON.stringify(specifiersOf({ node: owner, bindings: [] })[0]);
  if (owner.type === 'TSImportEqualsDeclaration') return `${local} = require(${source})`;
  if (parent.type === 'ImportNamespaceSpecifier') return `* as ${local} from ${source}`;
  const name = parent.type === 'ImportSpecifier' ? nameOf(parent.imported) : 'default';
  return `{ ${name} as ${local} } from ${source}`;
}

function aliasOf({ name }: Binding): string {
  return `$imported${name}`;
}
