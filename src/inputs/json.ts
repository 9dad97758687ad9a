import { MacroError, type SourceFile } from '../errors.js';

const TOKEN = String.raw`"(?:[^"\\\u0000-\u001f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|[[\]{}:,]`;

/** Parses with the `JSON` of the realm that will use the value. */
export function parseJson(file: SourceFile, json: JSON): unknown {
  try {
    return json.parse(file.text);
  } catch {
    const before = file.text.slice(0, faultOffset(file.text)).split(/\r\n?|\n/);
    const start = { line: before.length, column: before.at(-1)?.length ?? 0 };
    const reason =
      'This is not valid JSON, which has double quotes only, and no comments or trailing commas.';
    throw new MacroError(reason, file, { loc: { start } });
  }
}

/** Where malformed JSON goes wrong. V8 often does not say, and its wording changes between versions. */
function faultOffset(text: string): number {
  const tokens = new RegExp(String.raw`([ \t\r\n]*)(${TOKEN})?`, 'y');
  const open: string[] = [];
  // The tokens that may come next: `v` is any value, and `k` a key.
  let expected = 'v';
  for (;;) {
    const { 1: space = '', 2: token, index } = tokens.exec(text) as RegExpExecArray;
    const first = token?.[0] ?? '';
    const kind = /[\]}:,]/.test(first) ? first : first === '"' && expected.includes('k') ? 'k' : 'v';
    if (!token || !expected.includes(kind)) return index + space.length;
    if (first === '[' || first === '{') open.push(first === '[' ? ']' : '}');
    if (first === ']' || first === '}') open.pop();
    const close = open.at(-1) ?? '';
    const item = close === '}' ? 'k' : 'v';
    if (first === '[' || first === '{') expected = item + close;
    else expected = kind === 'k' ? ':' : kind === ':' ? 'v' : kind === ',' ? item : close && `,${close}`;
  }
}
