// Answers a question about a type. The compiler has to see what macros generate, so it gets the expansion of each
// file that the type may depend on. Those expansions may have questions of their own, which are answered first.
import { MemoryCache } from '../inputs/cache.js';
import { Inputs } from '../inputs/inputs.js';
import { answeringWith } from '../inputs/types/client.js';
import { cacheKeysOf, type TypeAnswer, type TypeQuestion } from '../inputs/types/question.js';
import { readLoosely } from '../project/sources.js';
import { MacroError } from '../support/errors.js';
import { displayPath, SCRIPT } from '../support/files.js';
import type { Limits } from '../support/options.js';
import { mayImportMacros } from '../support/package.js';
import { mayHavePlaceholder } from '../syntax/names.js';
import { expandText } from '../text/index.js';
import { moduleMarkerOf } from '../typescript/build-code.js';
import { membersOfAlias } from './members.js';
import { Sessions } from './session.js';

/** The question goes into its file as `type __identsQuestion = …`. */
const ALIAS = '__identsQuestion';

/**
 * The one member of a list that waits for the answer under way, as that of the question itself does. A type that is
 * made from such a list then has this word in a member, in whatever case.
 */
const UNKNOWN = 'identsunknown';

/** A file as the compiler is to see it. */
interface CheckedText {
  readonly text: string;
  /** Why it is not expanded. */
  readonly fault?: MacroError;
}

export class TypeAnswerer {
  private readonly sessions = new Sessions();
  private readonly answers = new MemoryCache<TypeAnswer>();
  private readonly expansions = new MemoryCache<CheckedText>();
  /** The files that wait for an answer. */
  private readonly asking = new Set<string>();

  async answer(question: TypeQuestion, limits: Limits, inputs: Inputs): Promise<TypeAnswer> {
    this.asking.add(question.file);
    const answer = await this.workOut(question, limits, inputs);
    this.asking.delete(question.file);
    // A refusal may be due to a file that was waiting.
    if ('members' in answer) this.answers.set(...cacheKeysOf(question, limits), inputs.snapshot(), answer);
    return answer;
  }

  private async workOut(question: TypeQuestion, limits: Limits, inputs: Inputs): Promise<TypeAnswer> {
    const { file, text, type, offset } = question;
    const name = nameForCompiler(file);
    const written = `${text.slice(0, offset)}\n;type ${ALIAS} = ${type};\n${text.slice(offset)}`;
    const expanded = await this.expand(file, written, limits, inputs);
    // A block that only the build runs is not in the expansion.
    const own = expanded.text.includes(ALIAS) ? expanded.text : written;
    const texts = new Map([[name, own]]);
    let broken: MacroError | undefined;

    // An expansion may import further files, so this goes on until it meets no new one that has macros.
    for (;;) {
      const session = await this.sessions.open(name, inputs);
      const program = await session.load(new Map(texts));
      const relevant = await session.filesBehind(name, program);
      const sources = [...relevant].filter((each) => !texts.has(each) && mayImportMacros(readLoosely(each)));
      if (sources.length === 0) {
        inputs.include(session.snapshotFor(relevant));
        return judge(await membersOfAlias(program, name, ALIAS), own === written, broken);
      }
      for (const each of sources) {
        const { text, fault } = await this.expand(each, readLoosely(each), limits, inputs);
        texts.set(each, text);
        broken ??= fault;
      }
    }
  }

  private async expand(file: string, text: string, limits: Limits, inputs: Inputs): Promise<CheckedText> {
    const given = new Map<string, TypeAnswer>();
    const keyOf = (question: TypeQuestion): string => cacheKeysOf(question, limits)[1];
    for (;;) {
      const open: TypeQuestion[] = [];
      const answerer = (question: TypeQuestion, own: Inputs): TypeAnswer => {
        const known = !this.asking.has(question.file) && this.answers.find(...cacheKeysOf(question, limits));
        if (known) own.include(known.snapshot);
        else open.push(question);
        return known ? known.result : (given.get(keyOf(question)) ?? { members: [UNKNOWN] });
      };
      const expansion = this.expansions.get(file, JSON.stringify([text, limits]), (own) =>
        answeringWith(answerer, () => expandForCompiler(file, text, limits, own)),
      );
      inputs.include(this.expansions.snapshotOf(file));
      if (open.length > 0) this.expansions.delete(file);

      // The engine cannot await, so it runs again after each answer. A later question may be made from an earlier one.
      const next = open.find((each) => !this.asking.has(each.file) && !given.has(keyOf(each)));
      if (!next) return expansion;
      const own = new Inputs();
      given.set(keyOf(next), await this.answer(next, limits, own));
      inputs.include(own.snapshot());
    }
  }
}

/** The script of a component is given as a file beside it. */
function nameForCompiler(file: string): string {
  return SCRIPT.test(file) ? file : `${file}.ts`;
}

function expandForCompiler(file: string, text: string, limits: Limits, inputs: Inputs): CheckedText {
  try {
    const language = nameForCompiler(file);
    const expanded = expandText({ path: file, text }, { limits, inputs, isChecked: true, language });
    return { text: expanded ? expanded.output.code + moduleMarkerOf(expanded) : text };
  } catch (thrown) {
    if (thrown instanceof MacroError) return { text, fault: thrown };
    throw thrown;
  }
}

/** `broken` is the error of another file, which the compiler therefore saw as it is written. */
function judge(answer: TypeAnswer, isOwnAsWritten: boolean, broken: MacroError | undefined): TypeAnswer {
  const place = broken && `${displayPath(broken.file ?? '')}:${broken.line}`;
  const warning = broken && `The checker has not seen the types that ${place} generates: ${broken.reason}`;
  const refuse = (reason: string): TypeAnswer => ({ refusal: warning ? `${reason}\n${warning}` : reason });
  if ('refusal' in answer) return refuse(answer.refusal);
  const isUnknown = (text: string): boolean =>
    text.toLowerCase().includes(UNKNOWN) ||
    ((isOwnAsWritten || broken !== undefined) && mayHavePlaceholder(text));
  return answer.members.map(String).some(isUnknown)
    ? refuse('it has generated parts that are not known yet. Use the list that they are made from.')
    : { ...answer, warning };
}
