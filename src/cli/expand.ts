// `idents expand FILE`
import path from 'node:path';
import { readBytes, UserError } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { mayImportMacros } from '../support/package.js';
import { printWarnings } from '../plugins/shared/print-warnings.js';
import { mapComment } from '../plugins/shared/source-maps.js';
import { expandText, type ExpandedText } from '../text/index.js';
import { decodeLoosely, decodeSource, EXTENSIONS } from '../project/sources.js';
import { parseArguments } from './arguments.js';
import { EXIT, UsageError } from './errors.js';

export function expand(args: string[], limits: Limits): number {
  const { values, positionals } = parseArguments(args, { 'source-map': { type: 'boolean' } });
  const [name] = positionals;
  if (name === undefined || positionals.length > 1) throw new UsageError('`idents expand` takes one file.');

  const file = path.resolve(name);
  const bytes = readBytes(file);
  if (!bytes) throw new UserError(`${name}: There is no such file.`);
  if (!EXTENSIONS.includes(path.extname(file))) {
    throw new UserError(`${name}: The extension has to name the language: ${EXTENSIONS.join(', ')}.`);
  }
  if (!mayImportMacros(decodeLoosely(bytes))) return print(bytes);

  const text = decodeSource(file, bytes, { keepMark: true });
  const output = expandText({ path: file, text }, { limits })?.output;
  if (!output) return print(bytes);
  printWarnings(output.warnings);
  return print(encodeLike(bytes, output.code + (values['source-map'] ? inlineMap(output, name) : '')));
}

function print(content: string | Buffer): number {
  process.stdout.write(content);
  return EXIT.success;
}

function inlineMap(output: ExpandedText['output'], source: string): string {
  const lead = output.code.endsWith('\n') ? '' : '\n';
  return `${lead}${mapComment(output.map(source))}\n`;
}

/** Untouched text is to keep its bytes, so UTF-16 stays UTF-16. */
function encodeLike([first, second]: Buffer, text: string): Buffer {
  if (first === 0xff || second === 0) return Buffer.from(text, 'utf16le');
  if (first === 0xfe || first === 0) return Buffer.from(text, 'utf16le').swap16();
  return Buffer.from(text);
}
