// What the text of a glob means, with no look at the disk.
import type * as Braces from 'brace-expansion';
import type Picomatch from 'picomatch';

export const ANY_FOLDERS = '**';

const WILDCARD = /(?<!\\)([*?[|]|[@+]\()/;

/** Parentheses with the sign before them. They may hold one more level. */
const GROUP = /[@+?*]?\((?:[^()]|\([^()]*\))*\)/;

/** What a wildcard passes over, unless its part of the glob spells it too. A folder's name ends in `/`. */
const SPELLED_ONLY = [
  { name: /\./, spelling: /^(\[|[@+?*]?\((.*\|)?)?\./ },
  { name: /node_modules\//, spelling: /node_modules/ },
  { name: /.*\.d\.([cm]?|[^.]+\.)ts$/, spelling: /(^|\.)d\./ },
].map(({ name, spelling }) => ({ name: new RegExp(`^${name.source}`), spelling }));

/** What cannot work, in a glob without its braces. */
const FAULTS: readonly (readonly [RegExp, string])[] = [
  [/\\\w/, 'has a `\\`, which escapes the next character. Write `/` between folders.'],
  [/[*?[].*\/\.\.?\//, 'has `.` or `..` after a wildcard. Write a list, with one glob for each folder.'],
  [/(?<!\\)!\(.*\)/, "has `!(…)`. Write a list with an exclusion, as in `['./*.js', '!./*.test.js']`."],
  [
    /(^|\/)([^(/]|\([^()/]*\))*(?<!\\)\|(?![^/]*\))/,
    'has a `|` outside the parentheses of one name. Write `{a,b}`.',
  ],
];

/** What works, and is probably not meant. */
const DOUBTS: readonly (readonly [RegExp, string])[] = [
  [
    /[^/{,!\\]\*\*|\*\*[^/},]/,
    'has `**` as a part of a name, where it enters no folder. Write `**/*.svg`, or one `*`.',
  ],
  [/(?<!\\)\{\.?\w+\}/, 'has braces with no comma, which are plain text. Leave them out, or write `\\\\{`.'],
  [/(?<!\\)\{[^}]*, [^}]*\}/, 'has a space after a comma, which is a part of the name. Write `{a,b}`.'],
];

/** What is wrong with a glob, if anything. It goes on from the glob's text. */
export function faultOfGlob(pattern: string): string | undefined {
  if (/^!?$|^[^!].*\/$/s.test(pattern))
    return `names no file. End it with a name or a wildcard, as in './icons/*.svg'.`;
  const alternatives = withoutBraces(pattern.replace(/^!/, ''));
  return FAULTS.find(([fault]) => alternatives.some((each) => fault.test(each)))?.[1];
}

export function doubtOfGlob(pattern: string): string | undefined {
  return DOUBTS.find(([doubt]) => doubt.test(pattern))?.[1];
}

/** `*.{js,ts}` gives `*.js` and `*.ts`. */
export function withoutBraces(pattern: string): string[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most globs have no braces
  return pattern.includes('{') ? (require('brace-expansion') as typeof Braces).expand(pattern) : [pattern];
}

/** `./icons/*.svg` has the base `./icons/`, which is the folders before the first wildcard, and the rest `*.svg`. */
export function splitGlob(pattern: string): { base: string; rest: string } {
  const end = pattern.lastIndexOf('/', WILDCARD.exec(pattern)?.index) + 1;
  return { base: unescapeGlob(pattern.slice(0, end)), rest: pattern.slice(end) };
}

export function escapeGlob(text: string): string {
  return text.replace(/[*?[\]()|]/g, '\\$&');
}

function unescapeGlob(text: string): string {
  return text.replace(/\\([^\w\s])/g, '$1');
}

/** How far a path has come in a glob: the indexes of the parts that may match its next name. */
type GlobPositions = readonly number[];

/** A glob with no braces, which matches a path name by name. */
export class Glob {
  readonly isLiteral: boolean;
  /** The path that a literal glob names. */
  readonly text: string;
  readonly start: GlobPositions;
  private readonly parts: readonly string[];
  private readonly tests: readonly ((name: string) => boolean)[];

  constructor(pattern: string) {
    this.isLiteral = !WILDCARD.test(pattern);
    this.text = unescapeGlob(pattern);
    const parts = pattern.normalize().split(/\/+/);
    this.parts = parts.at(-1) === ANY_FOLDERS ? [...parts, '*'] : parts;
    this.tests = this.parts.map(testOf);
    this.start = this.from(0);
  }

  /** Goes past an entry of a folder. The name of a subfolder ends in `/`. */
  step(positions: GlobPositions, entry: string): GlobPositions {
    const hiding = SPELLED_ONLY.filter(({ name }) => name.test(entry));
    const open = positions.filter((at) => hiding.every(({ spelling }) => this.spells(at, spelling)));
    return this.past(open, entry.replace(/\/$/, ''));
  }

  isEnd(positions: GlobPositions): boolean {
    return positions.includes(this.parts.length);
  }

  goesOn(positions: GlobPositions): boolean {
    return positions.some((at) => at < this.parts.length);
  }

  /** Whether it matches a path, or a folder on the way there. Here, wildcards match hidden names too. */
  covers(names: readonly string[]): boolean {
    let positions = this.start;
    return names.some((name) => this.isEnd((positions = this.past(positions, name))));
  }

  /** A regular expression for the entries of a folder that may matter. A change of any other is of no interest. */
  filterAt(positions: GlobPositions): string {
    const last = this.parts.length - 1;
    const hidden = SPELLED_ONLY.filter(({ spelling }) => !positions.some((at) => this.spells(at, spelling)));
    const extension = /\.\w+$/.exec(this.parts[last] as string)?.[0];
    const endings = [
      ...(positions.some((at) => at < last) ? ['/'] : []),
      ...(positions.includes(last) ? [extension ? `\\${extension}` : '[^/]'] : []),
    ];
    return `^${hidden.map(({ name }) => `(?!${name.source})`).join('')}[^]*(${endings.join('|')})$`;
  }

  private spells(at: number, spelling: RegExp): boolean {
    return spelling.test(this.parts[at] ?? '');
  }

  private past(positions: GlobPositions, name: string): GlobPositions {
    const composed = name.normalize();
    const matching = positions.filter((at) => this.tests[at]?.(composed));
    return [...new Set(matching.flatMap((at) => this.from(this.parts[at] === ANY_FOLDERS ? at : at + 1)))];
  }

  /** `**` may stand for no folder at all. */
  private from(at: number): GlobPositions {
    return this.parts[at] === ANY_FOLDERS ? [at, ...this.from(at + 1)] : [at];
  }
}

/** A part also matches the name that is spelled as it is, such as `[...slug]` or `c++(1).txt`. */
function testOf(part: string): (name: string) => boolean {
  const literal = unescapeGlob(part);
  if (!WILDCARD.test(part)) return (name) => name === literal;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs have no glob
  const picomatch = require('picomatch/posix') as typeof Picomatch;
  const options = { dot: true, nobrace: true, nonegate: true, posix: true, fastpaths: false };
  const regExp = picomatch.makeRe(withPlainParentheses(part), options);
  return (name) => name === literal || regExp.test(name);
}

/** picomatch takes any parentheses for a group, but `logo (2).svg` is a common name. */
function withPlainParentheses(part: string): string {
  return part.replace(new RegExp(String.raw`\\.|${GROUP.source}|[()+"]`, 'g'), (text) => {
    if (/^\\|^[@+?]\(/.test(text)) return text;
    if (text.includes('|')) return text.replace(/^\(/, '@(');
    return text.replace(/[()+"]/g, '\\$&');
  });
}
