// Proves that nothing can change an exported object, by checking that no file which imports it lets it out. Unlike the
// points-to analysis, this has an answer for each imported file, which all the files of a build can share.
import type * as t from '@babel/types';
import { Inputs } from '../../inputs/inputs.js';
import { specifiersIn } from '../../inputs/specifiers.js';
import { importersFrom, openScript, projectFileOf, remember, SourceModule } from '../../modules/graph.js';
import { SCRIPT } from '../../support/files.js';
import { getOrCreate } from '../../support/maps.js';
import { exportsOf, importsOf, requiredBy } from '../../syntax/exports.js';
import { VALUE } from '../../syntax/scope.js';
import { find } from '../../syntax/tree.js';
import { isConfined } from './confinement.js';
import { Shape } from './shape.js';
import type { FlowSource } from './source.js';

/** An object that a project file declares at its top level. */
export interface DeclaredObject {
  readonly path: string;
  /** The name of its constant. Without one, it is the default export, or the content of a JSON file. */
  readonly name: string | undefined;
  readonly shape: Shape;
}

/** Nothing for a file whose macros cannot be read by themselves. */
export type ReadSource = (module: SourceModule) => FlowSource | undefined;

/** The names under which each file exports the object. `*` stands for a namespace that holds it. */
type Carriers = Map<string, readonly string[]>;

/** Whether neither `entry` nor a file that it imports, however indirectly, does more with the object than read it. */
export function isConfinedEverywhere(
  object: DeclaredObject,
  entry: FlowSource,
  read: ReadSource,
  inputs: Inputs,
): boolean {
  const carriers: Carriers = new Map();
  const imported = specifiersIn(entry.file.text).flatMap(
    (each) => projectFileOf(each, entry.file.path, inputs) ?? [],
  );
  for (const root of new Set([object.path, ...imported])) {
    const names = remember(['confined', object.path, object.name, root], inputs, (own) =>
      namesIfConfined(object, root, read, own),
    );
    if (!names) return false;
    carriers.set(root, names);
  }
  return confines(entry, object.shape, carriers, inputs);
}

/** The names under which `root` exports the object, if all that it imports confines it. */
function namesIfConfined(
  object: DeclaredObject,
  root: string,
  read: ReadSource,
  inputs: Inputs,
): readonly string[] | undefined {
  const importers = importersFrom([root], inputs);
  if (root !== object.path && !importers.has(object.path)) return [];
  const sourceAt = (path: string): FlowSource | undefined => {
    const module = openScript(path, inputs);
    return module && read(module);
  };
  const own = object.path.endsWith('.json') ? ['default'] : ownNames(object, sourceAt(object.path));
  if (!own) return undefined;
  const carriers: Carriers = new Map([[object.path, own]]);
  const users = new Map<string, FlowSource | undefined>();
  for (const pending = [object.path]; pending.length > 0;) {
    for (const path of importers.get(pending.pop() as string) ?? []) {
      const source = getOrCreate(users, path, () => sourceAt(path));
      if (!source) return undefined;
      const known = carriers.get(path) ?? [];
      const names = [...new Set([...known, ...handedOn(source, carriers, inputs)])];
      if (names.length === known.length) continue;
      carriers.set(path, names);
      pending.push(path);
    }
  }
  const holds = [...users.values()].every((source) =>
    confines(source as FlowSource, object.shape, carriers, inputs),
  );
  // JSON is an input of the answer too, since its shape is.
  inputs.read(object.path);
  return holds ? (carriers.get(root) ?? []) : undefined;
}

/** The names under which its own file exports the object, if that file confines it otherwise. */
function ownNames({ name, shape }: DeclaredObject, source: FlowSource | undefined): string[] | undefined {
  if (!source) return undefined;
  if (name === undefined) return ['default'];
  const { analysis } = source;
  const binding = analysis.lookup(name, analysis.scope, VALUE);
  const isExport = ({ type }: t.Node): boolean =>
    type === 'ExportSpecifier' || type === 'ExportDefaultDeclaration';
  const nodes = binding?.references.flatMap(({ node, parent }) => (isExport(parent) ? [] : node));
  if (!nodes || !isConfined({ source, nodes }, shape)) return undefined;
  return [...exportsOf((analysis.root as t.Program).body).named].flatMap(([exported, entry]) =>
    entry.kind === 'local' && analysis.binding(entry.node) === binding ? exported : [],
  );
}

function namesFrom(
  source: t.StringLiteral,
  { file }: FlowSource,
  carriers: Carriers,
  inputs: Inputs,
): readonly string[] {
  return carriers.get(projectFileOf(source.value, file.path, inputs) ?? '') ?? [];
}

/** The names under which a file re-exports the object. */
function handedOn(source: FlowSource, carriers: Carriers, inputs: Inputs): string[] {
  const { named, stars } = exportsOf((source.analysis.root as t.Program).body);
  const from = (path: t.StringLiteral): readonly string[] => namesFrom(path, source, carriers, inputs);
  const forwarded = [...named].flatMap(([exported, entry]) => {
    if (entry.kind !== 'forwarded' || from(entry.source).length === 0) return [];
    // Of JSON, any other name is a part.
    if (entry.name === '*' || (entry.name !== 'default' && entry.source.value.endsWith('.json'))) return '*';
    return from(entry.source).flatMap((name) => (name === '*' ? name : name === entry.name ? exported : []));
  });
  return [...forwarded, ...stars.flatMap(from).filter((name) => name !== 'default')];
}

/** Whether the file only reads the object. A namespace or a `require` that leads to it is beyond this proof. */
function confines(source: FlowSource, shape: Shape, carriers: Carriers, inputs: Inputs): boolean {
  const { analysis } = source;
  const nodes: t.Node[] = [];
  const leadsThere = (path: t.Node | undefined): boolean =>
    path?.type === 'StringLiteral' && namesFrom(path, source, carriers, inputs).length > 0;
  const loadsWhole = (node: t.Node): boolean => {
    if (node.type === 'TSExternalModuleReference') return leadsThere(node.expression);
    if (node.type === 'ImportExpression') return leadsThere(node.source);
    return (
      node.type === 'CallExpression' &&
      (node.callee.type === 'Import' || requiredBy(node) !== undefined) &&
      leadsThere(node.arguments[0])
    );
  };
  for (const { local, source: path, name } of importsOf(analysis.root as t.Program)) {
    const names = namesFrom(path, source, carriers, inputs);
    if (names.length === 0) continue;
    const isPartOfJson =
      name !== 'default' && !SCRIPT.test(projectFileOf(path.value, source.file.path, inputs) ?? '');
    if (name === '*' || names.includes('*') || isPartOfJson) return false;
    if (names.includes(name))
      for (const { node } of analysis.binding(local)?.references ?? []) nodes.push(node);
  }
  return !find(analysis.root, loadsWhole) && (nodes.length === 0 || isConfined({ source, nodes }, shape));
}
