// Status constants with their doc comments, and the way back to the phrase, from one JSON file.
import { doc, each } from 'idents.macro';
import statuses from './http-status.json';

each.export(statuses, ({ code, phrase, meaning, deprecated }) => {
  doc(code, ' ', phrase, '. ', meaning, deprecated ? `\n@deprecated ${deprecated}` : '');
  const $PHRASE$ = code;
});

const PHRASES = new Map<number, string>(each(statuses, ({ code, phrase }) => [code, phrase]));

for (const code of [OK, NOT_FOUND, TOO_MANY_REQUESTS]) console.log(code, PHRASES.get(code));
