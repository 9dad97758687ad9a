import { parse, type ParserOptions, type ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';
import { MacroError, messageOf, type Position, type SourceFile } from '../errors.js';

export function isTypeScript(path: string | undefined): boolean {
  return /\.[cm]?tsx?$/.test(path ?? '');
}

/** TypeScript accepts these, or reports them itself and lets `@ts-expect-error` excuse them. */
function isForTypeChecker(error: { reasonCode: string; syntaxPlugin?: string | undefined }): boolean {
  return error.syntaxPlugin === 'typescript' || error.reasonCode === 'UnsupportedParameterDecorator';
}

/** Parses a source file in the language that the extension of `name` stands for. */
export function parseFile(file: SourceFile, name = file.path): t.Program {
  const language: ParserPlugin[] = isTypeScript(name) ? ['typescript'] : [];
  // In a .ts file, `<T>x` is a type assertion.
  if (!/\.[cm]?ts$/.test(name ?? '')) language.push('jsx');
  language.push('decoratorAutoAccessors', 'deferredImportEvaluation', 'sourcePhaseImports');

  const attempts: ParserOptions[] = [
    { sourceType: 'module', plugins: [...language, 'decorators'] },
    { sourceType: 'module', plugins: [...language, 'decorators-legacy', 'deprecatedImportAssert'] },
    { sourceType: 'script', plugins: language, allowReturnOutsideFunction: true },
  ];
  // Decorators after `export` and on parameters, in one file, fit neither of the parser's dialects.
  if (isTypeScript(name)) attempts.push({ ...attempts[0], errorRecovery: true });
  let furthest: { pos: number; loc: Position } | undefined;
  for (const options of attempts) {
    try {
      const { program, errors } = parse(file.text, { ...options, allowUndeclaredExports: true });
      const fault = errors?.find((error) => !isForTypeChecker(error));
      if (fault) throw fault;
      return program;
    } catch (error) {
      const failure = error as Partial<typeof furthest>;
      if (!failure?.loc || failure.pos === undefined) throw error;
      if (!furthest || failure.pos > furthest.pos) furthest = failure as typeof furthest;
    }
  }
  const reason = messageOf(furthest).replace(/\.? \(\d+:\d+\)$/, '');
  throw new MacroError(`Syntax error: ${reason}.`, file, { loc: furthest && { start: furthest.loc } });
}
