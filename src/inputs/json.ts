import type * as Jsonc from 'jsonc-parser';
import { MacroError, type Position, type SourceFile } from '../support/errors.js';

/** Parses with the `JSON` of the realm that will use the value. */
export function parseJson(file: SourceFile, json: JSON): unknown {
  try {
    return json.parse(file.text);
  } catch {
    const reason =
      'This is not valid JSON, which has double quotes only, and no comments or trailing commas.';
    throw new MacroError(reason, file, { loc: { start: firstFault(file.text) } });
  }
}

/** Where malformed JSON goes wrong. V8 often does not say, and its wording changes between versions. */
function firstFault(text: string): Position {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs have no error
  const { visit } = require('jsonc-parser') as typeof Jsonc;
  let first: Position | undefined;
  visit(
    text,
    { onError: (_code, _offset, _length, line, column) => void (first ??= { line: line + 1, column }) },
    { disallowComments: true },
  );
  return first ?? { line: 1, column: 0 };
}
