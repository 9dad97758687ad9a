// Ordinary types, each with its members in the order that `membersOf` has to give. The lists are model-labelled, and
// members.test.js has each compiler prove that they are complete.
const FILES = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      ...{ strict: true, noEmit: true, skipLibCheck: true, resolveJsonModule: true, types: [] },
      ...{ module: 'preserve', target: 'es2022', lib: ['es2022', 'dom'], paths: { '@/*': ['./src/*'] } },
    },
    include: ['src'],
  }),
  'src/model.ts': `
    export type Level = 'warn' | 'debug' | 'info';
    export interface Base { id: number; created: Date }
    export interface User extends Base { name: string; role: 'owner' | 'guest'; nick?: 'x' | 'b'; save(): void }
    export type Action = { type: 'open'; at: 1 } | { type: 'close'; at: 2; force: boolean } | { type: 'move'; at: 3 };
    export enum Colour { Red = 'r', Green = 'g', Blue = 'b' }
    export enum Ink { Rust = 'r', Black = 'k' }
    export enum Flag { Write = 1 << 2, Read = 1, None = 0 }
    export const SIZES = ['s', 'm', 'l'] as const;
    export const MORE_SIZES = ['xs', ...SIZES] as const;
    export const CODES = { ok: 200, gone: 410, created: 201 } as const;
    export const ROUTES = [{ path: '/z', id: 2 }, { path: '/a', id: 1 }] as const;
    export const THEME = { space: { wide: 8, narrow: 2 }, font: 'serif' };
    export const { space } = THEME;
    export const FROZEN = Object.freeze({ up: 1, down: 2 });
    export const WIDE = [THEME.font, 'mono'] as const;
    export class Shape { sides = 0; protected cache = 0; area() { return 0; } }
    export class Circle extends Shape { radius = 1; static unit = 1; }
    export function useForm(mode: 'lazy' | 'eager') { return { submit() {}, dirty: mode === 'lazy' }; }
    export async function load() { return { rows: [0], count: 0 }; }
    export namespace Api { export type Verb = 'put' | 'get'; }
    export interface components { schemas: { State: 'paid' | 'open'; Pet: { tag: string; age: number } } }
    export type KeysOfType<T, V> = { [K in keyof T]-?: T[K] extends V ? K : never }[keyof T];
    export type Paths<T> = { [K in keyof T & string]: T[K] extends object ? \`\${K}.\${Paths<T[K]>}\` : K }[keyof T & string];
    export type AllKeys<T> = T extends unknown ? keyof T : never;
    export type Params<S> = S extends \`\${string}:\${infer P}/\${infer R}\` ? P | Params<R> : S extends \`\${string}:\${infer P}\` ? P : never;`,
  'src/events.ts': `
    export interface Events { start: void; end: void }
    export enum Phase { Draft = 'draft' }
    export class Store { get() {} }`,
  'src/a-plugin.ts': `
    import 'kit';
    declare module './events' {
      interface Events { sync: void }
      enum Phase { Archived = 'archived' }
      interface Store { dump(): void }
    }
    declare module 'kit' { interface Slots { aside: 1 } }
    declare global { interface Flags { beta: boolean } }`,
  'src/globals.d.ts': `interface Flags { dark: boolean }\ntype Env = 'prod' | 'dev';`,
  'src/shapes.ts':
    'export const square = 1, circle = 2;\nexport function area() {}\nexport type NoValue = 1;',
  'src/en.json': '{ "title": "Hello", "body": { "text": "", "more": "" } }',
  'src/schema.ts': `
    import { z } from 'zod';
    export const Role = z.enum(['writer', 'admin', 'reader']);
    export const Account = z.object({ mail: z.string(), age: z.number().optional(), role: Role });`,
  'src/generated.ts': `
    import { each } from 'idents.macro';
    const column = each(['total', 'amount']);
    export interface Row { key: string; $column$: number }
    export const get$Column$ = (row: Row) => row[column];
    export type Column = typeof column;`,
  'node_modules/kit/package.json': '{ "name": "kit", "types": "index.d.ts" }',
  'node_modules/kit/index.d.ts': `export type Tone = 'loud' | 'calm';\nexport interface Slots { main: 1; foot: 1 }`,
};

const IMPORTS = `
  import type { Action, AllKeys, Api, Circle, CODES, Colour, components, Flag, FROZEN, Ink, KeysOfType, Level } from './model';
  import type { load, MORE_SIZES, Params, Paths, ROUTES, Shape, SIZES, space, THEME, useForm, User, WIDE } from './model';
  import type * as model from '@/model';
  import type { Events, Phase, Store } from './events';
  import type { Account, Role } from './schema';
  import type { Row } from './generated';
  import type { Slots, Tone } from 'kit';
  import type { z } from 'zod';
  import type en from './en.json';`;

const words = (text) => text.split(' ');

const FINITE = [
  ['Level', words('warn debug info')],
  [`Level | 'fatal' | -1 | 2n | true`, ['warn', 'debug', 'info', 'fatal', -1, 2n, true]],
  [`'z' | null | 'a' | undefined`, ['z', null, 'a', undefined]],
  ['boolean', [false, true]],
  ['never', []],
  [`Exclude<Level, 'debug'>`, words('warn info')],
  ['Extract<Level, `${string}n${string}`>', words('warn info')],
  ['model.Level', words('warn debug info')],
  [`import('./model').Level`, words('warn debug info')],
  ['Api.Verb', words('put get')],
  ['`on_${Level}`', words('on_warn on_debug on_info')],
  ['`on${Capitalize<Level>}`', words('onDebug onInfo onWarn')],
  ['Uppercase<Level>', words('DEBUG INFO WARN')],
  [`Params<'/u/:user/p/:post'>`, words('post user')],
  [`User extends { id: number } ? 'yes' | 'maybe' : 'no'`, words('yes maybe')],
  ['keyof User', words('id created name role nick save')],
  [`keyof Omit<User, 'save' | 'id'>`, words('created name role nick')],
  [`keyof Pick<User, 'id' | 'name'>`, words('id name')],
  ['keyof Partial<User>', words('id created name role nick save')],
  [`keyof Record<Level, 1>`, words('warn debug info')],
  ['keyof Record<Colour, 1>', words('r g b')],
  [
    'keyof { [K in keyof User as `get${Capitalize<K>}`]: 1 }',
    words('getCreated getId getName getNick getRole getSave'),
  ],
  ['keyof { 2: 0; 1: 0; "x-y": 0 }', [2, 1, 'x-y']],
  ['KeysOfType<User, string>', words('name role')],
  [`User['role']`, words('owner guest')],
  [`User['nick']`, ['x', 'b', undefined]],
  [`NonNullable<User['nick']>`, words('x b')],
  [`Required<User>['nick']`, words('x b')],
  [`Action['type']`, words('open close move')],
  [`Exclude<Action, { at: 2 }>['type']`, words('open move')],
  [`keyof Extract<Action, { type: 'close' }>`, words('type at force')],
  [`keyof (Action & { type: 'close' })`, words('type at force')],
  ['keyof Action', words('type at')],
  ['AllKeys<Action>', words('type at force')],
  ['Colour', words('r g b')],
  ['`${Colour}`', words('r g b')],
  ['keyof typeof Colour', words('Red Green Blue')],
  ['Exclude<Colour, Colour.Green>', words('r b')],
  ['Exclude<Colour | Ink, Colour>', words('r k')],
  ['Flag', [4, 1, 0]],
  ['(typeof SIZES)[number]', words('s m l')],
  ['(typeof MORE_SIZES)[number]', words('xs s m l')],
  [`(typeof ROUTES)[number]['path']`, words('/z /a')],
  ['keyof typeof CODES', words('ok gone created')],
  ['(typeof CODES)[keyof typeof CODES]', [200, 410, 201]],
  ['keyof typeof THEME.space', words('wide narrow')],
  ['keyof typeof space', words('wide narrow')],
  ['keyof typeof FROZEN', words('up down')],
  ['Paths<typeof THEME>', words('font space.narrow space.wide')],
  ['keyof Shape', words('sides area')],
  ['keyof Circle', words('sides area radius')],
  ['keyof ReturnType<typeof useForm>', words('submit dirty')],
  ['Parameters<typeof useForm>[0]', words('lazy eager')],
  ['keyof Awaited<ReturnType<typeof load>>', words('rows count')],
  [`components['schemas']['State']`, words('paid open')],
  [`keyof components['schemas']['Pet']`, words('tag age')],
  [`keyof typeof import('./shapes')`, words('square circle area')],
  ['keyof typeof en', words('title body')],
  [`keyof (typeof en)['body']`, words('text more')],
  ['keyof Events', words('start end sync')],
  ['Phase', words('draft archived')],
  ['keyof Store', words('get dump')],
  ['keyof Flags', words('dark beta')],
  ['Env', words('prod dev')],
  ['Tone', words('loud calm')],
  ['keyof Slots', words('main foot aside')],
  ['keyof (Events & Slots)', words('start end sync main foot aside')],
  ['keyof z.infer<typeof Account>', words('mail age role')],
  ['z.infer<typeof Role>', words('writer admin reader')],
  ['ScrollBehavior', words('auto instant smooth')],
  [`Document['readyState']`, words('complete interactive loading')],
  ['keyof DOMRectInit', words('height width x y')],
  ['Extract<keyof HTMLElementEventMap, `key${string}`>', words('keydown keypress keyup')],
];

/** The proof cannot have these: a brand is no literal to it, and the files of the others have macros. */
const UNPROVED = [
  [`Level & { brand?: 1 }`, words('warn debug info')],
  ['keyof Row', words('key total amount')],
  [`keyof typeof import('./generated')`, words('getTotal getAmount')],
  [`Exclude<import('./generated').Column, never>`, words('total amount')],
];

/** Each with a part of its error. */
const OPEN = [
  ['string', 'it has `string`'],
  ['Level | (string & {})', 'it has `string & {}`'],
  ['(typeof WIDE)[number]', 'it has `string`'],
  ['keyof Record<string, 1>', 'it has `string`'],
  ['keyof Map<1, 1>', 'which is no literal'],
  ['keyof ({ k: 1 } & { k: 2 })', '`number | string | symbol`'],
  ['User', 'it has `User`'],
  ['Level | Gone', 'if a name cannot be found'],
  ['keyof Gone', 'if a name cannot be found'],
];

module.exports = { FILES, FINITE, IMPORTS, OPEN, UNPROVED };
