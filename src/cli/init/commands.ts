// Finds the programs that a script of package.json starts. It reads as much of a shell's syntax as scripts use.

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  /** Where the program's name starts in the script, and where its last argument ends. */
  readonly start: number;
  readonly end: number;
}

interface Word {
  readonly text: string;
  readonly offset: number;
}

/** An operator, a redirection, or a word. */
const TOKEN = /[;&|()\n]+|\d?[<>]+&?\s*[^\s;&|()]+|(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s;&|()])+/g;

/** What may stand before the name of a program: a variable, or a program that starts another. */
const PREFIX =
  /^(\w+=\S*|(npx|bunx|cross-env|env|time|(pnpm|yarn|npm) exec|dotenv( \S+)*? --)( --?[\w-]*)*) /;

/** `scripts` are the names that `yarn NAME` would run in the place of a program. */
export function commandsOf(script: string, scripts: readonly string[] = [], shift = 0): Command[] {
  const groups: Word[][] = [[]];
  for (const { 0: text, index } of script.matchAll(TOKEN)) {
    if (/^[;&|()\n]/.test(text)) groups.push([]);
    else if (!/^\d?[<>]/.test(text)) groups.at(-1)?.push({ text, offset: index + shift });
  }
  return groups.flatMap((words) => {
    const [first, ...rest] = withoutPrefixes(words, scripts);
    if (!first) return [];
    const last = rest.at(-1) ?? first;
    if (first.text !== 'concurrently')
      return [
        {
          program: first.text,
          args: rest.map(({ text }) => unquoted(text)),
          start: first.offset,
          end: last.offset + last.text.length,
        },
      ];
    const quoted = rest.filter(({ text }) => text !== unquoted(text));
    return quoted.flatMap(({ text, offset }) => commandsOf(unquoted(text), scripts, offset + 1));
  });
}

function withoutPrefixes(words: readonly Word[], scripts: readonly string[]): readonly Word[] {
  const texts = words.map(({ text }) => text.replaceAll(/\s/g, '_'));
  const [first = '', second = ''] = texts;
  const prefix = PREFIX.exec(texts.join(' '))?.[1];
  if (prefix) return withoutPrefixes(words.slice(prefix.split(' ').length), scripts);
  return ['yarn', 'pnpm'].includes(first) && !scripts.includes(second) ? words.slice(1) : words;
}

const unquoted = (word: string): string => word.replace(/^(["'])(.*)\1$/s, '$2');
