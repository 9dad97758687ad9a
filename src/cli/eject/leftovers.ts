// What the user has yet to remove after `idents eject`.
import { statSync } from 'node:fs';
import path from 'node:path';
import { dependenciesOf } from '../../inputs/snapshot.js';
import { importedFiles } from '../../project/imports.js';
import { mayHoldCode, readLoosely } from '../../project/sources.js';
import { displayPath } from '../../support/files.js';
import { LINE_BREAK } from '../../support/lines.js';
import { usesMacros } from '../expanded-file.js';
import type { EjectPlan } from './plan.js';

/** The package, its command, its declaration files, its lint rules, its options and its extension. */
const MENTION =
  /idents[.-]macro|\bidents (tsc|types|exec|sync|lsp|expand|init)\b|\.idents\.d\.ts|\bidents[/(.](expand|warnings|configs|[{)])|"idents":|idents-ignore/;
/** Lockfiles follow package.json, and prose and build output are not set-up. */
const PASSED_OVER = /(^|[.-])lock(\.\w+)?$|shrinkwrap|^\.pnp\.|\.(md|map|log|tsbuildinfo)$/;
const SETTINGS = /^(package|[jt]sconfig.*)\.json$/;
const MAX_BYTES = 2 ** 20;
const MAX_LISTED = 10;

/** It goes by the plan, so a dry run says the same. */
export function describeLeftovers({ rewrites, inputs, chosen, others }: EjectPlan): string[] {
  const texts = new Map<string, string>();
  for (const file of [...chosen, ...others]) {
    const rewrite = rewrites.get(file);
    const isRead = !rewrite && !PASSED_OVER.test(path.basename(file)) && statSync(file).size < MAX_BYTES;
    const text = isRead ? readLoosely(file) : rewrite?.text;
    if (text !== undefined) texts.set(file, text);
  }
  const variables = inputs
    .snapshot()
    .flatMap(({ kind, args: [name = ''] }) => (kind === 'variable' ? name : []));
  const frozen = section(
    'The build read these variables. Check that the code now holds no secret of theirs:',
    [...new Set(variables)],
  );
  const users = [...texts.keys()].filter((file) => !rewrites.has(file) && usesMacros(file));
  if (users.length > 0)
    return [
      ...frozen,
      ...section(
        'These files still use the macros, so keep the package and its set-up:',
        users.map(displayPath),
      ),
    ];

  const mentions = [...texts].flatMap(([file, text]) =>
    (MENTION.test(text) ? text.split(LINE_BREAK) : []).flatMap((line, index) =>
      MENTION.test(line) ? `${displayPath(file)}:${index + 1}: ${line.trim().slice(0, 100)}` : [],
    ),
  );
  const read = dependenciesOf(inputs.snapshot()).files.filter(
    (file) => texts.has(file) && !rewrites.has(file) && !SETTINGS.test(path.basename(file)),
  );
  const imported = new Set(
    read.length > 0
      ? [...texts].flatMap(([file, text]) => (mayHoldCode(file) ? importedFiles(file, text) : []))
      : [],
  );
  return [
    ...frozen,
    ...section('Left to remove:', mentions, Infinity),
    ...section(
      'The build read these, and nothing imports them now:',
      read.filter((file) => !imported.has(file)).map(displayPath),
    ),
  ];
}

export function section(title: string, lines: readonly string[], max = MAX_LISTED): string[] {
  const more = lines.length > max ? [`and ${lines.length - max} more`] : [];
  return lines.length > 0 ? ['', title, ...[...lines.slice(0, max), ...more].map((line) => `  ${line}`)] : [];
}
