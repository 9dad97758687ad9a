// Has the compiler check the code that only the build uses, and emit none of it. That code goes into the one
// place in a type that can hold statements: a function as a computed key.
//
//   // @ts-ignore
//   type $build0 = { [(() => { const FIELDS: (keyof User)[] = ['nmae']; })]: 0 };
import type * as t from '@babel/types';
import { decode } from '@jridgewell/sourcemap-codec';
import { getOrCreate } from '../../maps.js';
import { PACKAGE } from '../../package.js';
import type { Binding } from '../../syntax/analysis.js';
import { nameOf } from '../../syntax/exports.js';
import { find } from '../../syntax/tree.js';
import type { Edit } from '../../text/edits.js';
import type { ExpandedText } from '../../text/index.js';
import { Output } from '../../text/output.js';
import {
  type BuildStatement,
  buildStatementsOf,
  editsInside,
  endOf,
  namesOf,
  selfContained,
  startOf,
} from '../build-code.js';

/** Stands where a message about generated code names the item. */
const LABEL = 'code that only the build uses';

/** A compiler that no longer looks inside the function reports that it expected an error here. */
const CANARY = '// @ts-expect-error\nvoid (0 satisfies never);\n';

/** The output of a TypeScript module, with the checks added. */
export function withBuildChecks(expanded: ExpandedText): Output {
  const { output, expansion } = expanded;
  const all = buildStatementsOf(expanded);
  const lost = new Set(all.flatMap(namesOf));
  const imports = all.filter(({ node }) => node.type === 'ImportDeclaration');
  const lists = new Map<t.Node, BuildStatement[]>();
  for (const each of all) {
    if (!/^(TS)?Import/.test(each.node.type)) getOrCreate(lists, each.parent, () => []).push(each);
  }

  const end = endOfCode(expanded);
  const edits = [...output.edits];
  const imported = new Set<Binding>();
  for (const [parent, list] of lists) {
    const statements = worthChecking(selfContained([...imports, ...list], lost), imports);
    if (statements.length === 0) continue;
    const isMentioned = ({ name }: Binding): boolean => statements.some(({ mentions }) => mentions.has(name));
    const needed = imports.flatMap(({ bindings }) => bindings).filter(isMentioned);
    for (const binding of needed) imported.add(binding);
    const { edit } = statements.at(-1) as BuildStatement;
    edits.push(checkOf(expanded, statements, needed, parent.type === 'Program' ? end : edit.end));
  }
  if (edits.length === output.edits.length) return output;
  const text = [...imported].map((binding) => `\n// @ts-ignore\n${typeImportOf(binding)}`).join('');
  edits.push({ start: end, end, printed: { text: `${text}\n` } });
  edits.sort((a, b) => a.start - b.start || a.end - b.end);
  return new Output(expansion.file, edits, output.warnings);
}

/**
 * An import adds its file to the program, which can change what is emitted and where. So a statement that
 * needs one is checked only for the sake of a type that the user has written.
 */
function worthChecking(statements: BuildStatement[], imports: readonly BuildStatement[]): BuildStatement[] {
  const own = statements.filter((each) => !imports.includes(each));
  const foreign = imports.filter(({ node }) => (node as t.ImportDeclaration).source.value !== PACKAGE);
  const local = selfContained(own, new Set([...own, ...foreign].flatMap(namesOf)));
  const wanted = new Set([...local, ...own.filter(statesType)]);
  for (const { mentions } of wanted) {
    for (const each of own) if (namesOf(each).some((name) => mentions.has(name))) wanted.add(each);
  }
  return own.filter((each) => wanted.has(each));
}

function statesType({ bindings }: BuildStatement): boolean {
  const isType = ({ type }: t.Node): boolean => /^TS(TypeAnnotation|SatisfiesExpression)$/.test(type);
  return bindings.some(({ declarations }) => declarations.some(({ owner }) => find(owner, isType)));
}

/** The place after the last statement. Comments before a type are not emitted, so those at the end stay below. */
function endOfCode({ expansion: { analysis, file }, program, output }: ExpandedText): number {
  const last = program.body.findLast((statement) => analysis.has(statement));
  const end = last ? endOf(last) : 0;
  const beside = /^[ \t]*\/\/.*/.exec(file.text.slice(end))?.[0] ?? '';
  return Math.max(end + beside.length, output.edits.at(-1)?.end ?? 0);
}

function checkOf(expanded: ExpandedText, statements: BuildStatement[], imports: Binding[], at: number): Edit {
  const { file } = expanded.expansion;
  const kept = statements.flatMap((statement) => partsOf(statement, expanded));
  const edits = editsInside(expanded, statements).filter((edit) =>
    kept.some(({ start, end }) => start <= edit.start && edit.end <= end),
  );
  // `import type` gives the types of a name, and this its value.
  const values = imports.map(
    (each) => `const ${each.name} = null! as typeof ${aliasOf(each)}; ${each.name};`,
  );
  let text = `\n// @ts-ignore\ntype $build${at} = { [(() => { ${values.join(' ')}\n${CANARY}`;
  let done = 0;
  for (const { start, end, before } of kept) {
    edits.push({ start: done, end: start, printed: { text: text + before } });
    [text, done] = [';\n', end];
  }
  const names = statements.flatMap(namesOf);
  const uses = names.map((name) => `typeof ${name}, ${name}`).join(', ');
  const closing = `\n// @ts-ignore\ntype $uses = [${uses}];\n})]: 0 };\n`;
  edits.push({ start: done, end: file.text.length, printed: { text: closing } });

  const check = new Output(
    file,
    edits.sort((a, b) => a.start - b.start || a.end - b.end),
  );
  const items = [encodeURIComponent(LABEL)];
  return { start: at, end: at, printed: { text: check.code, mappings: decode(check.map().mappings), items } };
}

/** The source of what is lost: the statement with its comments, or those of its declarators. */
function partsOf(
  { node, edit, bindings }: BuildStatement,
  { editor }: ExpandedText,
): { start: number; end: number; before: string }[] {
  if (node.type !== 'VariableDeclaration' || editor.current(node).length === 0)
    return [{ start: edit.start, end: endOf(node), before: '' }];
  const declarators = new Set(bindings.map(({ declarations }) => declarations[0].owner));
  return [...declarators].map((each) => ({
    start: startOf(each),
    end: endOf(each),
    before: `${node.kind} `,
  }));
}

/** Under its own name and under an alias, since the constant for its value hides the first. */
function typeImportOf(binding: Binding): string {
  const { owner, parent } = binding.declarations[0];
  const source = JSON.stringify((owner as t.ImportDeclaration).source.value);
  const name = parent.type === 'ImportSpecifier' ? nameOf(parent.imported) : 'default';
  const clauseFor = (local: string): string =>
    parent.type === 'ImportNamespaceSpecifier' ? `* as ${local}` : `{ ${name} as ${local} }`;
  return [binding.name, aliasOf(binding)]
    .map((local) => `import type ${clauseFor(local)} from ${source};`)
    .join(' ');
}

function aliasOf({ name }: Binding): string {
  return `$imported${name}`;
}
