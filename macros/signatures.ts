// What users see of the macros: their types and documentation. At run time, each only says that the
// build step is missing.
/// <reference lib="es2015.iterable" preserve="true" />
import type { Case, CaseOptions } from '../src/case/types.js';

export type { Case, CaseName, CaseOptions } from '../src/case/types.js';

function unexpanded<T>(name: string, also = ''): T {
  const fail = (): never => {
    const { process } = globalThis as {
      process?: { versions?: { node?: string; bun?: string }; env?: { JEST_WORKER_ID?: string } };
    };
    const builds =
      "the entry for your tool: 'idents.macro/vite', '/next', '/webpack', '/esbuild', '/metro', '/jest', '/babel' " +
      'or another in idents.macro/docs/builds.md.';
    let remedy = `Add ${builds}`;
    if (process?.versions?.bun) {
      remedy = "Pass the plugin 'idents.macro/bun' to `Bun.plugin` in a preloaded file, or to `Bun.build`.";
    } else if (process?.env?.JEST_WORKER_ID) {
      remedy =
        "Make 'idents.macro/jest' the `transform` of Jest, or add 'idents.macro/babel' to the plugins of Babel.";
    } else if (process?.versions?.node) {
      remedy =
        `Start Node with \`--require idents.macro/register\`, or add ${builds} If this file is in a package that ` +
        "Vite leaves to Node, name the package in `ssr.noExternal`, or in Vitest's `server.deps.inline`.";
    }
    const error = new Error(`${name}() of idents.macro ran without a build step. ${also}${remedy}`);
    throw Object.assign(error, { name: 'MacroError' });
  };
  return Object.assign(fail, { export: fail }) as T;
}

type Part = string | number | bigint | boolean;

/** A value as a template gets it. Data is written out afresh at each use, so it is not `readonly`. */
type Fresh<T> = T extends readonly unknown[]
  ? number extends T['length']
    ? T
    : { -readonly [Index in keyof T]: Fresh<T[Index]> }
  : T extends Record<string, unknown>
    ? { -readonly [Key in keyof T]: Fresh<T[Key]> }
    : T;

type FreshAll<Values extends readonly unknown[]> = {
  -readonly [Index in keyof Values]: Fresh<Values[Index]>;
};

/** Whether an object has keys that are known only once it is expanded. */
type HasOpenKeys<T> = [T] extends [object]
  ? string extends keyof T
    ? true
    : [Extract<keyof T, `${string}$${string}$${string}`>] extends [never]
      ? false
      : true
  : false;

/**
 * What a call must also pass for when no type is wanted of it. As the value of an enum member, TypeScript
 * demands a number. Spread into an object, it gives the keys of its results.
 */
type AlsoServes<Result> = [Result] extends [string | number]
  ? number
  : HasOpenKeys<Result> extends true
    ? Record<string, Result[keyof Result]>
    : unknown;

/** The results as a tuple or as the parts of one object, if that is wanted. Otherwise, one result. */
type Assembled<Result, Wanted> = [Result] extends [Wanted]
  ? Result
  : [Wanted] extends [readonly (infer Element)[]]
    ? [Result] extends [Element | readonly Element[]]
      ? Wanted
      : Result[]
    : HasOpenKeys<Result> extends true
      ? Wanted
      : Result;

/**
 * The value of a call that repeats its template: an array, or one result where a name such as `$x$` holds
 * it. Types cannot see the name, so this goes by the type that the position wants, which TypeScript infers.
 */
type Repeated<Result, Wanted> = unknown extends Wanted
  ? Result[] & AlsoServes<Result>
  : Result[] extends Wanted
    ? Result[]
    : Assembled<Result, Wanted>;

export interface Paste {
  <const Values extends readonly unknown[], Result>(
    ...args: [...values: Values, template: (...values: FreshAll<Values>) => Result]
  ): Result;
  /** As a statement at the top level, also exports each declaration that has a pasted name. */
  export<const Values extends readonly unknown[]>(
    ...args: [...values: Values, template: (...values: FreshAll<Values>) => unknown]
  ): void;
}

/**
 * Expands a template once, with the given values.
 *
 * @example
 * paste('user', (name) => {
 *   function get$Name$() {} // function getUser() {}
 * });
 */
export const paste = unexpanded<Paste>('paste');

export interface Each {
  <const Item, Result, Wanted = unknown>(
    list: Iterable<Item>,
    template: (item: Fresh<Item>, index: number) => Result,
  ): Repeated<Result, Wanted>;
  /** As the value of a `const`, declares a repeating variable. As a `case` label, gives one label for each item. */
  <const Item>(list: Iterable<Item>): Fresh<Item>;
  /** As a statement at the top level, also exports each declaration that has a pasted name. */
  export<const Item>(list: Iterable<Item>, template: (item: Fresh<Item>, index: number) => unknown): void;
}

/**
 * Repeats code once for each item of a list. With no template it declares a repeating variable, which repeats
 * whatever has its placeholder in its name.
 *
 * @example
 * const verb = each(['get', 'post']);
 * export const $verb$ = (path: string) => send(verb, path); // get, post
 *
 * @example
 * export const $KEY$ = each(['up', 'down'], (key, index) => index); // UP = 0, DOWN = 1
 */
export const each = unexpanded<Each>('each');

type Cell<Col, Row, Result> = (col: Fresh<Col>, row: Fresh<Row>, x: number, y: number) => Result;

export interface Board {
  <const Col, const Row, Result, Wanted = unknown>(
    cols: Iterable<Col>,
    rows: Iterable<Row>,
    template: Cell<Col, Row, Result>,
  ): Repeated<Result, Wanted>;
  (cols: Iterable<Part>, rows: Iterable<Part>): void;
  /** As a statement at the top level, also exports each declaration that has a pasted name. */
  export<const Col, const Row>(
    cols: Iterable<Col>,
    rows: Iterable<Row>,
    template?: Cell<Col, Row, unknown>,
  ): void;
}

/**
 * Expands a template once for each cell of a grid, column by column. `x` and `y` count from 0.
 * With no template, it declares `const A1 = [0, 0]` and so on.
 *
 * @example
 * export const $file$$rank$ = board(range('A', 'H'), range(1, 8), (file, rank, x, y) => y * 8 + x);
 */
export const board = unexpanded<Board>('board');

export interface DefinedMacro<Values extends readonly unknown[], Result> {
  (...values: Values): Result;
  /** As a statement at the top level, also exports each declaration that has a pasted name. */
  export(...values: Values): void;
}

/**
 * Makes a macro of a template. If it is exported, any file that imports 'idents.macro' can import and call it.
 *
 * @example
 * const counter = defineMacro((name: string) => {
 *   let $name$Count = 0;
 * });
 * counter('click'); // let clickCount = 0;
 */
export const defineMacro =
  // A package's file of macros is loaded as it is, for the functions that they use. So only a call of the macro fails.
  (() => unexpanded('defineMacro', "Each file that calls a shared macro needs `import 'idents.macro';`. ")) as
    // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a parameter with no type is to be usable
    <Values extends any[], Result>(template: (...values: Values) => Result) => DefinedMacro<Values, Result>;

export interface Fold {
  <Value>(operator: '&&' | '||' | '??', values: readonly Value[], empty?: Value): Value;
  (operator: '+' | '*' | '&' | '|' | '^', values: readonly number[], empty?: number): number;
  (operator: '+' | '*' | '&' | '|' | '^', values: readonly bigint[], empty?: bigint): bigint;
  (operator: '+', values: readonly string[], empty?: string): string;
}

/**
 * Joins the values of a call of `each` with an operator, from the left. With no items it gives `empty`.
 *
 * @example
 * fold('+', each([0, 1], (i) => a[i] * b[i])); // a[0] * b[0] + a[1] * b[1]
 */
export const fold = unexpanded<Fold>('fold');

/**
 * The members of a union of literals, as the project's TypeScript has them. The order is as written, and else by value.
 *
 * @example
 * const field = each(membersOf<keyof User>());
 */
export const membersOf = unexpanded<<Union>() => Union[]>('membersOf');

export interface Range {
  (from: number, to: number, step?: number): number[];
  (from: string, to: string, step?: number): string[];
}

/**
 * The integers or the letters from `from` to `to`, both included. A negative step counts down.
 *
 * @example
 * range('A', 'C'); // ['A', 'B', 'C']
 */
export const range = unexpanded<Range>('range');

/**
 * Converts a text to a case, during the build. For run time, use `idents.macro/case`.
 *
 * @example
 * toCase('firstName', 'kebab'); // 'first-name'
 */
export const toCase = unexpanded<(text: string, to: Case, options?: CaseOptions) => string>('toCase');

/**
 * Computes a value during the build, and writes it here as a literal. Nothing that it was computed from is shipped.
 *
 * @example
 * export const API = inline(parse(read('./settings.yaml')).api); // export const API = '/v1';
 */
export const inline = unexpanded<<Value>(value: Value) => Value>('inline');

/**
 * As the type of a repeated member or parameter, makes it optional for the items whose condition is `true`.
 *
 * @example
 * interface User { $key$: OptionalIf<typeof optional, $type$> } // id: number; nick?: string
 */
export type OptionalIf<Condition extends boolean | null | undefined, Type> = Condition extends true
  ? Type | undefined
  : Type;

export interface Env {
  (name: string, fallback?: string): string;
  <Fallback>(name: string, fallback: Fallback): string | Fallback;
}

/** An environment variable of the build. If it is unset and there is no fallback, the build fails. */
export const env = unexpanded<Env>('env');

/** A name that the file uses nowhere else, the same on every build. Paste it like any value. */
export const gensym = unexpanded<(hint?: string) => string>('gensym');

/* eslint-disable @typescript-eslint/no-explicit-any -- the name, and so its type, is known only once expanded */
export interface Ident {
  <T = any>(...parts: Part[]): T;
  <T = any>(text: TemplateStringsArray, ...parts: Part[]): T;
}

/**
 * A reference to the variable whose name the parts make.
 *
 * @example
 * ident('day', 1); // day1
 * ident`day${1}`; // day1
 */
export const ident = unexpanded<Ident>('ident');

/** Joins its parts into the JSDoc of the next declaration. */
export const doc = unexpanded<(...parts: Part[]) => void>('doc');

export interface RenameOptions {
  /** Split into words, and recased. */
  name: string | readonly (string | number)[];
  /** By default `pascal` for classes and types, `camel` for functions and variables, `constant` for constants. */
  case?: Case;
  /** Added as it is, after recasing. */
  prefix?: string;
  /** Added as it is, after recasing. */
  suffix?: string;
}

/**
 * Renames the next declaration, and the references to it.
 *
 * @example
 * rename({ name: 'http client' });
 * export class Placeholder {} // export class HttpClient {}
 */
export const rename = unexpanded<(options: RenameOptions) => void>('rename');

/** A reference to the name that `rename` gives with the same options. */
export const renamed = unexpanded<<T = any>(options: RenameOptions & { case: Case }) => T>('renamed');

export interface StructOptions {
  /** Adds `setA(value)` for each field that is not `readonly`. */
  setters?: boolean;
  /** The case of the accessors, `'camel'` by default. The fields keep their names. */
  case?: Case;
  /** Makes the fields `#private`. */
  private?: boolean;
}

export interface Struct {
  <Fields = any>(
    name: string,
    fields: Iterable<keyof Fields & string>,
    options?: StructOptions,
  ): new (fields: Fields) => any;
  <Fields>(name: string, options?: StructOptions): new (fields: Fields) => any;
  <Fields>(name: string, fields: undefined, options?: StructOptions): new (fields: Fields) => any;
}

/**
 * Declares a class with the fields, a constructor that takes them as one object, and a getter for each.
 *
 * @example
 * makeStructAndGetters.export('Point', ['x', 'y']);
 * makeStructAndGetters<{ width: number; label?: string }>('Box', { setters: true });
 */
export const makeStructAndGetters = unexpanded<Struct & { /** Also exports the class. */ export: Struct }>(
  'makeStructAndGetters',
);

/**
 * The text of a file, read during the build. The path starts from the file that holds the call, an alias or a package.
 * The text has `\n` line ends, and no byte-order mark.
 *
 * @example
 * export const $NAME$ = each(read('./names.txt').trim().split('\n'), (name, index) => index);
 */
export const read = unexpanded<(path: string) => string>('read');

export interface MatchedFile {
  /** The base name without its extension: `home`. */
  readonly name: string;
  /** The name of the folder that holds it: `icons`. */
  readonly folder: string;
  /** The path from the file that holds the call, `./icons/home.svg`, or from its package: `kit/home.svg`. */
  readonly path: string;
  /** The path as an import spells it: `./pages/home.js` for `./pages/home.ts`. */
  readonly importPath: string;
  /** As `read` gives it. The file is read only if this is used. */
  readonly text: string;
}

/**
 * The files that match a glob, or a list of globs with `!` exclusions, sorted by their paths.
 *
 * @example
 * export const $Name$Icon = each(files('./icons/*.svg'), ({ name, text }) => text);
 */
export const files = unexpanded<(pattern: string | readonly string[]) => MatchedFile[]>('files');
