// A module path in a shared macro starts from the file that defines it. The using file needs its own spelling of it.
import path from 'node:path';
import type * as t from '@babel/types';
import type { Facts, LinkedFile } from '../analyze/facts.js';
import { fileOf, isForeign } from '../../support/errors.js';
import { isInstalled, isRelative, resolveModule } from '../../inputs/resolve.js';
import { requiredBy } from '../../syntax/exports.js';
import * as n from '../../syntax/nodes.js';
import { isTypeScript } from '../../syntax/parse.js';
import type { TemplateContext } from '../template/context.js';

/** The path in an `import()` or a `require` of a shared macro is from the file that defines it. */
export function rebasePath(facts: Facts, unit: TemplateContext, node: t.Node): void {
  const linked = facts.links?.files.find(({ file }) => file === fileOf(node, facts.file)) as LinkedFile;
  if (node.type === 'MetaProperty' && node.meta.name === 'import') {
    throw unit.root.error(
      node,
      'In a shared macro, `import.meta` would be that of each file that calls it. Put what you need of it in an exported constant.',
    );
  }
  const isImport = node.type === 'CallExpression' && node.callee.type === 'Import';
  const source =
    node.type === 'ImportExpression' ? node.source : isImport ? node.arguments[0] : requiredBy(node);
  // A path that was passed in is the caller's own.
  if (source?.type !== 'StringLiteral' || typeof source.start !== 'number' || !isForeign(source)) return;
  const specifier = sameModuleFrom(facts, unit, source.value, linked);
  if (!specifier)
    throw unit.root.error(
      source,
      `The file that calls this macro cannot import '${source.value}'. Export a function that does, and call that in the macro.`,
    );
  n.become(source, n.string(source, specifier, unit.quote));
}

/** What the using file has to write for the module that the defining file calls `specifier`. */
export function sameModuleFrom(
  { file }: Facts,
  { evaluator }: TemplateContext,
  specifier: string,
  linked: LinkedFile,
): string | undefined {
  const importer = path.resolve(file.path as string);
  const [theirs, ours] = [linked.file.path, importer].map(
    (from) => resolveModule(specifier, from, 'import', evaluator.inputs)?.path,
  );
  if (theirs === ours && (theirs || !isRelative(specifier))) return specifier;
  const target = isRelative(specifier) ? path.resolve(path.dirname(linked.file.path), specifier) : theirs;
  if (!target || isInstalled(target)) return undefined;
  return isRelative(specifier)
    ? relativePath(importer, target)
    : relativeSpecifier(importer, target, linked.specifier);
}

function relativePath(importer: string, target: string): string {
  const relative = path.relative(path.dirname(importer), target).replaceAll(path.sep, '/');
  return relative.startsWith('../') ? relative : `./${relative}`;
}

/** The extension is spelled as in `like`: as it is, as the compiled file's, or not at all. */
export function relativeSpecifier(importer: string, target: string, like: string): string {
  const relative = relativePath(importer, target);
  if (/\.[cm]?tsx?$/.test(like)) return relative;
  const isOmitted = isTypeScript(target) && !/\.[cm]?jsx?$/.test(like) && isRelative(like);
  return isOmitted ? relative.replace(/\.tsx?$/, '') : relative.replace(/\.([cm]?)tsx?$/, '.$1js');
}
