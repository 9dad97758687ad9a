import { parse, type ParserOptions, type ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';
import { MacroError, messageOf, type Position, type SourceFile } from '../support/errors.js';
import { mayImportMacros } from '../support/package.js';

export function isTypeScript(path: string | undefined): boolean {
  return /\.[cm]?tsx?$/.test(path ?? '');
}

/** TypeScript accepts these, or reports them itself. Unlike most faults, they survive being printed. */
const LEFT_TO_TYPESCRIPT = new Set(['UnsupportedParameterDecorator', 'OverrideNotInSubClass']);

/** An export may name what is yet to be generated. CommonJS and Astro's frontmatter may return. */
const LENIENCE = { allowUndeclaredExports: true, allowReturnOutsideFunction: true };

/** Parses a source file in the language that the extension of `name` stands for. */
export function parseFile(file: SourceFile, name = file.path): t.Program {
  const isDeclaration = /\.d\.([^./\\]+\.)?[cm]?ts$/.test(name ?? '');
  const language: ParserPlugin[] = isTypeScript(name) ? [['typescript', { dts: isDeclaration }]] : [];
  // `f<T>(x)` is a call in a file that says `@flow`, and two comparisons in any other. The parser sees to that.
  if (!isTypeScript(name) && /@(no)?flow\b/.test(file.text)) language.push('flow');
  // In a .ts file, `<T>x` is a type assertion.
  if (!/\.[cm]?ts$/.test(name ?? '')) language.push('jsx');
  language.push('decoratorAutoAccessors', 'deferredImportEvaluation', 'sourcePhaseImports');

  const attempts: ParserOptions[] = [
    { sourceType: 'module', plugins: [...language, 'decorators'] },
    { sourceType: 'module', plugins: [...language, 'decorators-legacy', 'deprecatedImportAssert'] },
    { sourceType: 'script', plugins: language },
  ];
  // Decorators after `export` and on parameters, in one file, fit neither of the parser's dialects.
  if (isTypeScript(name)) attempts.push({ ...attempts[0], errorRecovery: true });
  // React Native takes Flow's types in any file.
  else attempts.push({ sourceType: 'module', plugins: [...language, 'flow', 'decorators-legacy'] });
  // The parser wants a shebang at the very start. A comment of the same length keeps the positions.
  const text = file.text.startsWith('\ufeff#!') ? `\ufeff//${file.text.slice(3)}` : file.text;
  let furthest: { pos: number; loc: Position; reasonCode: string } | undefined;
  for (const options of attempts) {
    try {
      const { program, errors } = parse(text, { ...options, ...LENIENCE });
      const fault = errors?.find(({ reasonCode }) => !LEFT_TO_TYPESCRIPT.has(reasonCode));
      if (fault) throw fault;
      return program;
    } catch (error) {
      const failure = error as Partial<typeof furthest>;
      if (!failure?.loc || failure.pos === undefined) throw error;
      if (!furthest || failure.pos > furthest.pos) furthest = failure as typeof furthest;
    }
  }
  if (
    furthest?.reasonCode === 'UnexpectedImportExport' &&
    text.startsWith('export', furthest.pos) &&
    mayImportMacros(text)
  ) {
    const advice =
      '`export` may stand only at the top level. In a template, leave it out and call `each.export(…)`, which exports the pasted names.';
    throw new MacroError(`Syntax error: ${advice}`, file, { loc: { start: furthest.loc } });
  }
  const reason = messageOf(furthest).replace(/\.? \(\d+:\d+\)$/, '');
  throw new MacroError(`Syntax error: ${reason}.`, file, { loc: furthest && { start: furthest.loc } });
}
