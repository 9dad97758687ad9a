// The first phase: reads what the source says, and refuses what is malformed. It evaluates nothing.
import { analyzeScopes, withAncestors } from '../../syntax/analysis.js';
import { CommentOwners } from '../../syntax/comments.js';
import { Mutations } from '../../syntax/mutation.js';
import type { Quote } from '../../syntax/nodes.js';
import { Warnings } from '../../support/warnings.js';
import { layoutOf } from '../evaluate/frame.js';
import { findBuildBindings, findBuildUses } from './build-uses.js';
import { findCalls } from './calls.js';
import { bindIntermediateConstants, recordAssignedArguments } from './constants.js';
import { findDemands } from './demands.js';
import { findDirectives } from './directives.js';
import type { Facts, Language, MacroImport, Signature, Source } from './facts.js';
import { findFileChains } from './file-uses.js';
import { findHelperUsers } from './helper-users.js';
import { bareImportOf, findImports } from './macro-imports.js';
import { readPlaceholders } from './placeholder-uses.js';
import { findRepeatedDeclarations } from './repeated-declarations.js';
import { findRepetitions } from './repetitions.js';
import { checkStrayPlaceholders, checkTemplateDirectives, warnOfRecordUnions } from './slips.js';
import { warnOfStrings } from './strings.js';

export function analyze<M extends Signature>(source: Source, { macros, repeatables }: Language<M>): Facts<M> {
  const { file, program } = source;
  const analysis =
    source.analysis ??
    analyzeScopes(
      program,
      source.links?.files.map((linked) => linked.program),
    );
  const imports = findImports(source, analysis);
  const { calls, templates } = findCalls(source, analysis, imports, macros);
  const found = { file, analysis, mutations: new Mutations(analysis), templates, calls };

  const repeatedDeclarations = findRepeatedDeclarations(found);

  const repetitions = findRepetitions(found, {
    repeatables,
    repeatedDeclarations,
    directives: findDirectives(found),
  });
  const pastedNames = readPlaceholders(found, repeatedDeclarations, repetitions);
  bindIntermediateConstants(found);
  recordAssignedArguments(found);
  const warnings = new Warnings(file);
  warnOfStrings(found, repetitions, warnings);
  checkStrayPlaceholders(found, pastedNames, warnings);
  warnOfRecordUnions(repetitions, warnings);
  checkTemplateDirectives(found, imports);
  const comments = new CommentOwners(file.text);
  comments.scan(analysis);
  const expanding = [...calls.values()].flatMap(({ macro, node }) => (macro.kind === 'helper' ? [] : node));
  const buildBindings = findBuildBindings(analysis, source);
  return {
    ...source,
    ...found,
    imports,
    warnings,
    repeatedDeclarations,
    pastedNames,
    comments,
    quote: quoteOf(source, imports),
    // A directive skips the constants that leave no code, which are all known only now.
    directives: findDirectives(found),
    repetitions,
    demands: findDemands(found, pastedNames, repetitions),
    needsExpansion: withAncestors(analysis, [
      ...pastedNames,
      ...expanding,
      ...repetitions.byNode.keys(),
      ...repetitions.declarations.keys(),
    ]),
    helperUsers: findHelperUsers(found),
    fileChains: findFileChains(found),
    buildUses: findBuildUses(found, source, buildBindings),
    buildBindings,
    layout: layoutOf(analysis.bindings),
  };
}

/** The quote around the name of the package. */
function quoteOf({ program, packages }: Source, imports: readonly MacroImport[]): Quote {
  const [bare] = program.body.flatMap((node) => bareImportOf(node, packages) ?? []);
  const source = bare ?? imports[0]?.source;
  return String(source?.extra?.raw).startsWith("'") ? "'" : '"';
}
