// Additions to a configuration file, in the style of the text around them.
import type * as t from '@babel/types';
import { quoted } from '../../syntax/nodes.js';
import { requiredBy } from '../../syntax/exports.js';
import { declaredNames, find } from '../../syntax/tree.js';
import { LineStyle } from '../../text/line-style.js';
import { type ConfigFile, NotUnderstood } from './config-file.js';

/** A range of a text, and what takes its place. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Code as it is, or an array or an object of such, which is laid out like its surroundings. */
export type Value = string | readonly Value[] | { readonly [key: string]: Value };

type ListNode = t.ArrayExpression | t.ObjectExpression | t.CallExpression;

const MODULE_SYNTAX = new Set<t.Node['type']>([
  'ImportDeclaration',
  'ExportDefaultDeclaration',
  'ExportNamedDeclaration',
]);

/** Comments that work only at the top of a file. */
const PRAGMA = /^\/|@ts-(no)?check|@flow|eslint-disable(?!-)|copyright|licen[cs]e/i;

export const insertion = (at: number, text: string): Splice => ({ start: at, end: at, text });
export const startOf = (node: t.Node | t.Comment): number => node.start as number;
export const endOf = (node: t.Node | t.Comment): number => node.end as number;

export function spliced(text: string, splices: readonly Splice[]): string {
  return splices
    .toSorted((a, b) => a.start - b.start)
    .reduceRight((result, { start, end, text }) => result.slice(0, start) + text + result.slice(end), text);
}

export class Splicer {
  private readonly lines: LineStyle;

  constructor(private readonly file: ConfigFile) {
    this.lines = new LineStyle(file.text);
  }

  string(value: string): string {
    const first = find(this.file.root, (node) => node.type === 'StringLiteral');
    const isDouble = first ? this.file.text[startOf(first)] === '"' : this.file.isJson;
    return quoted(value, isDouble ? '"' : "'");
  }

  replace(node: t.Node, text: string): Splice {
    return { start: startOf(node), end: endOf(node), text };
  }

  /**
   * Puts an item first in the list at `keys`, in each of the objects, and adds the keys that are missing.
   * A list that several objects share gets it once.
   */
  addToList(objects: readonly t.ObjectExpression[], keys: readonly string[], item: Value): Splice[] {
    const [key = '', ...rest] = keys;
    const values = objects.map((object) => this.file.valueAt(object, key));
    const present = values.filter((value) => value !== undefined);
    const fresh = rest.reduceRight<Value>((inner, each) => ({ [each]: inner }), [item]);
    const added = objects.flatMap((object, index) => (values[index] ? [] : this.set(object, key, fresh)));
    if (rest.length > 0) {
      const inner = new Set(present.flatMap((value) => this.file.objectsOf(value)));
      return [...added, ...this.addToList([...inner], rest, item)];
    }
    const lists = new Set(present.flatMap((value) => this.file.arraysOf(value)));
    return [...added, ...[...lists].flatMap((list) => this.prepend(list, item))];
  }

  /** Adds a property that the object does not have. */
  set(object: t.ObjectExpression, key: string, value: Value): Splice[] {
    return this.addLast(object, `${this.key(key)}: ${this.print(value)}`);
  }

  append(list: t.ArrayExpression | t.CallExpression, item: Value): Splice[] {
    return this.addLast(list, this.print(item));
  }

  private prepend(list: t.ArrayExpression, item: Value): Splice[] {
    const [first] = itemsOf(list);
    if (!first) return this.append(list, item);
    const next = this.lines.nextLine(startOf(list) + 1);
    const { newline } = this.lines;
    if (next === undefined) return [insertion(startOf(list) + 1, `${this.print(item)}, `)];
    return [insertion(next, `${this.lines.indentAt(startOf(first))}${this.print(item)},${newline}`)];
  }

  private addLast(list: ListNode, code: string): Splice[] {
    const { lines, file } = this;
    const last = itemsOf(list).at(-1);
    if (!last) return [this.addOnly(list, code)];
    if (last.extra?.parenthesized) throw new NotUnderstood();
    const comma = /^\s*,/.exec(file.text.slice(endOf(last)))?.[0];
    const hasOwnLines = lines.startsLine(endOf(list) - 1) && lines.startsLine(startOf(last));
    if (!hasOwnLines) return [insertion(endOf(last), `, ${code}`)];
    // A comment at the end of the last item's line stays there.
    const after = endOf(last) + (comma?.length ?? 0);
    const remark = /^[ \t]*(\/\/.*|\/\*.*\*\/(?=[ \t]*$))/m.exec(
      file.text.slice(after).replace(/\r?\n[^]*/, ''),
    );
    const line = insertion(
      after + (remark?.[0].length ?? 0),
      lines.breakAt(startOf(last)) + code + (comma ? ',' : ''),
    );
    return comma ? [line] : [insertion(endOf(last), ','), line];
  }

  private addOnly(list: ListNode, code: string): Splice {
    const { lines } = this;
    const close = endOf(list) - 1;
    const comma = this.file.isJson ? '' : ',';
    if (lines.startsLine(close))
      return insertion(close, `${lines.unit}${code}${comma}${lines.breakAt(close)}`);
    return insertion(close, list.type === 'ObjectExpression' ? ` ${code} ` : code);
  }

  private print(value: Value): string {
    if (typeof value === 'string') return value;
    if (Array.isArray(value)) return `[${value.map((item: Value) => this.print(item)).join(', ')}]`;
    const members = Object.entries(value).map(([key, item]) => `${this.key(key)}: ${this.print(item)}`);
    return `{ ${members.join(', ')} }`;
  }

  private key(name: string): string {
    return !this.file.isJson && /^\w+$/.test(name) ? name : this.string(name);
  }

  /** The name under which the file has a module, and the import to add, unless it has one that is not used. */
  import(source: string, wanted: string): { name: string; splices: Splice[] } {
    const { root, analysis, text } = this.file;
    if (root.type !== 'Program') throw new NotUnderstood();
    const unused = unusedImport(this.file, source);
    if (unused) return { name: unused, splices: [] };
    const isTaken = (each: string): boolean =>
      analysis.free.has(each) || analysis.bindings.some((binding) => binding.name === each);
    let name = wanted;
    for (let count = 2; isTaken(name); count++) name = `${wanted}${count}`;

    const isModule =
      root.body.some(({ type }) => MODULE_SYNTAX.has(type)) || /\.m[jt]s$/.test(this.file.path);
    const others = root.body.findIndex((statement) => !isImport(statement));
    const last = root.body[others - 1];
    const model = last ?? root.body.findLast(({ type }) => type !== 'FunctionDeclaration');
    const semicolon = model && text[endOf(model) - 1] === ';' ? ';' : '';
    const path = this.string(source);
    const code = (isModule ? `import ${name} from ${path}` : `const ${name} = require(${path})`) + semicolon;
    const { newline } = this.lines;
    if (!last) return { name, splices: [insertion(topOf(root), code + newline + newline)] };
    const remark = /^[ \t]*\/\/.*/.exec(text.slice(endOf(last)))?.[0] ?? '';
    return { name, splices: [insertion(endOf(last) + remark.length, newline + code)] };
  }
}

/** The name that an import of `source` declares, if nothing uses that name. */
export function unusedImport(file: ConfigFile, source: string): string | undefined {
  const { analysis } = file;
  const [path] = file.strings([source]);
  const owner = analysis.closest(
    path,
    ({ type }) => type === 'ImportDeclaration' || type === 'VariableDeclarator',
  );
  const isRequire = owner?.type === 'VariableDeclarator' && requiredBy(owner.init);
  const [id] = isRequire ? declaredNames(owner.id) : [];
  const local = owner?.type === 'ImportDeclaration' ? owner.specifiers[0]?.local : id;
  return local && analysis.binding(local)?.references.length === 0 ? local.name : undefined;
}

function isImport(statement: t.Statement): boolean {
  if (statement.type !== 'VariableDeclaration') return statement.type === 'ImportDeclaration';
  return statement.declarations.every(({ init }) => requiredBy(init));
}

/** Before the first statement and the comments that are about it, but after those that are about the file. */
function topOf({ body }: t.Program): number {
  let top = body[0] as t.Node | t.Comment;
  for (const comment of body[0]?.leadingComments?.toReversed() ?? []) {
    const isApart = (top.loc?.start.line ?? 0) - (comment.loc?.end.line ?? 0) > 1;
    if (isApart || PRAGMA.test(comment.value)) break;
    top = comment;
  }
  return startOf(top);
}

function itemsOf(list: ListNode): t.Node[] {
  if (list.type === 'ObjectExpression') return list.properties;
  return list.type === 'CallExpression' ? list.arguments : list.elements.filter((item) => item !== null);
}
