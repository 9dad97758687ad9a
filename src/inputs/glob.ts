// Finds the files that match globs. picomatch does the matching. The walk is ours, so that each folder that
// it lists becomes an input.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import type Picomatch from 'picomatch';
import type { Inputs } from './inputs.js';
import { unicodeSpellings } from './text-file.js';

/** `./icons/*.svg` has the base `./icons/` and the rest `*.svg`. */
interface Glob {
  /** The folders before the first wildcard. */
  readonly base: string;
  readonly rest: string;
  /** Tests a path below the base. */
  matches(relative: string): boolean;
}

const WILDCARD = /(?<!\\)[*?[{]/;

/** Starts a regular expression for the entries of a folder: no hidden ones, packages or declaration files. */
const ELIGIBLE = String.raw`^(?!\.|node_modules/|.*\.d\.([cm]?|[^.]+\.)ts$)`;

/** What is wrong with a glob, if anything. */
export function faultOfGlob(pattern: string): string | undefined {
  const { rest } = split(pattern.replace(/^!/, ''));
  if (rest === '') return `names no file. End it with a name or a wildcard, as in './icons/*.svg'.`;
  if (/(^|[/{,])\.\.?[/,}]/.test(rest)) {
    return 'has `.` or `..` after a wildcard or in braces. Write a list, with one glob for each folder.';
  }
  return undefined;
}

/** The path from `folder` of each file that matches, as in `./icons/home.svg`: once each, in no set order. */
export function* matchFiles(patterns: readonly string[], folder: string, inputs: Inputs): Iterable<string> {
  const exclusions = patterns
    .filter((pattern) => pattern.startsWith('!'))
    .map((pattern) => exclusionOf(pattern.slice(1), folder));
  const seen = new Set<string>();
  for (const glob of patterns.filter((pattern) => !pattern.startsWith('!')).map(parse)) {
    for (const base of unicodeSpellings(folder, glob.base)) {
      const prefix = prefixOf(folder, base);
      for (const relative of walk(base, glob, inputs)) {
        if (!glob.matches(relative)) continue;
        // `../*/*.svg` leads back into this folder.
        const file = prefix.startsWith('./')
          ? prefix + relative
          : pathFrom(folder, path.join(base, relative));
        // On macOS, each spelling of the base leads to the same folder.
        const key = file.slice(0, prefix.length).normalize() + file.slice(prefix.length);
        if (seen.has(key) || exclusions.some((excludes) => excludes(file))) continue;
        seen.add(key);
        yield file;
      }
    }
  }
}

function split(pattern: string): Pick<Glob, 'base' | 'rest'> {
  const end = pattern.lastIndexOf('/', WILDCARD.exec(pattern)?.index) + 1;
  return { base: unescape(pattern.slice(0, end)), rest: pattern.slice(end) };
}

function unescape(literal: string): string {
  return literal.replace(/\\([^\w\s])/g, '$1');
}

function parse(pattern: string): Glob {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs have no glob
  const picomatch = require('picomatch/posix') as typeof Picomatch;
  const { base, rest } = split(pattern);
  // picomatch would take these for parts of a regular expression, but `logo (2).svg` is a common name.
  const escaped = rest.normalize().replace(/\\.|[()|+"]/g, (text) => (text.length > 1 ? text : `\\${text}`));
  const regExp = picomatch.makeRe(escaped, { dot: true, nonegate: true, posix: true, fastpaths: false });
  return { base, rest, matches: (relative) => regExp.test(relative.normalize()) };
}

/** Makes a test for paths from `folder`. */
function exclusionOf(pattern: string, folder: string): (file: string) => boolean {
  if (!WILDCARD.test(pattern)) {
    const excluded = prefixOf(folder, path.resolve(folder, unescape(pattern))).normalize();
    return (file) => `${file}/`.normalize().startsWith(excluded);
  }
  const glob = parse(pattern);
  if (pattern.startsWith('**')) return (file) => glob.matches(file.replace(/^(\.\.?\/)+/, ''));
  const base = path.resolve(folder, glob.base).normalize();
  return (file) => {
    const relative = pathFrom(base, path.resolve(folder, file).normalize());
    return relative.startsWith('./') && glob.matches(relative.slice(2));
  };
}

function pathFrom(folder: string, file: string): string {
  return prefixOf(folder, file).slice(0, -1);
}

/** The way from one folder to another, as in `./`, `./icons/` or `../`. */
function prefixOf(from: string, to: string): string {
  const relative = path.relative(from, to).replaceAll(path.sep, '/');
  if (relative === '') return './';
  return /^\.\.(\/|$)/.test(relative) ? `${relative}/` : `./${relative}/`;
}

/** The paths below `base` that may match. Only what could change the result is listed, and so watched for. */
function walk(base: string, { rest }: Glob, inputs: Inputs): Iterable<string> {
  const maxDepth = rest.includes('**') ? Infinity : rest.split('/').length - 1;
  const extension = /\.(\w+)$/.exec(rest)?.[1];
  const fileEnd = extension ? `\\.${extension}` : '[^/]';

  function* below(prefix: string, ancestors: readonly string[]): Iterable<string> {
    const folder = path.resolve(base, prefix);
    const end = ancestors.length < maxDepth ? `(/|${fileEnd})` : fileEnd;
    const names = inputs.observe('listing', folder, `${ELIGIBLE}[^]*${end}$`);
    if (names.length === 0) return;
    // A link may lead back to a folder that we are in.
    const real = realpathSync(folder);
    if (ancestors.includes(real)) return;
    for (const name of names) {
      if (name.endsWith('/')) yield* below(prefix + name, [...ancestors, real]);
      else yield prefix + name;
    }
  }
  return below('', []);
}
