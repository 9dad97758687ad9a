// `idents expand FILE`
import { existsSync } from 'node:fs';
import path from 'node:path';
import { readBytes, UserError } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { mayImportMacros } from '../support/package.js';
import { printWarnings } from '../plugins/shared/print-warnings.js';
import { mapComment } from '../plugins/shared/source-maps.js';
import { expandText, type ExpandedText } from '../text/index.js';
import { decodeLoosely, decodeSource, encodeLike, EXTENSIONS } from '../project/sources.js';
import { parseArguments } from './arguments.js';
import { EXIT, UsageError } from './errors.js';
import { expandFolder } from './expand-folder.js';

export function expand(args: string[], limits: Limits): number {
  const { values, positionals } = parseArguments(args, {
    'source-map': { type: 'boolean' },
    'out-dir': { type: 'string' },
  });
  if (values['out-dir'] !== undefined) {
    if (positionals.length === 0 || values['out-dir'] === '')
      throw new UsageError(
        '`--out-dir` takes a folder, and the paths to expand, as in `idents expand src --out-dir out`.',
      );
    return expandFolder(positionals, {
      outDir: path.resolve(values['out-dir']),
      hasMaps: values['source-map'] ?? false,
      limits,
    });
  }
  const [name] = positionals;
  if (name === undefined || positionals.length > 1)
    throw new UsageError('`idents expand` takes one file, or any paths with `--out-dir`.');

  const file = path.resolve(name);
  const bytes = readBytes(file);
  if (!bytes && existsSync(file))
    throw new UsageError('A folder needs `--out-dir`, as in `idents expand src --out-dir out`.');
  if (!bytes) throw new UserError(`${name}: There is no such file.`);
  if (!EXTENSIONS.includes(path.extname(file))) {
    throw new UserError(`${name}: The extension has to name the language: ${EXTENSIONS.join(', ')}.`);
  }
  if (!mayImportMacros(decodeLoosely(bytes))) return print(bytes);

  const text = decodeSource(file, bytes, { keepMark: true });
  const expanded = expandText({ path: file, text }, { limits });
  if (!expanded) return print(bytes);
  const { output, expansion } = expanded;
  if (expansion.repetitions.module)
    console.error(
      `${name} is a module template, and this is its first module. \`idents sync\` writes them all.`,
    );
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
