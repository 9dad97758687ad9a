// Completion and signature help.
import type * as TypeScript from 'typescript';
import type { Document } from '../document.js';
import { changesInSource } from '../edits.js';
import { engine } from '../engine.js';
import { type Views, typingAt, USUAL } from '../server.js';
import { changesIn, editsOf } from './edits.js';
import { type ProjectViews, type Service, textSpanOf } from './project-views.js';

export function typingMethods(views: ProjectViews): Partial<Service> {
  const { service, ts } = views;

  function whileTyping<T>(file: string, offset: number, ask: (offset: number, mode: Views) => T): T {
    const document = views.documentOf(file);
    if (!document) return ask(offset, USUAL);
    const { mode, offset: at } = typingAt(views, document, offset);
    return views.inMode(mode, () => ask(at, mode));
  }

  /** In a template, the source lacks the generated names. The first copy of the token has them. */
  function generatedEntries(document: Document, offset: number): TypeScript.CompletionEntry[] {
    const at = document.copyForTyping(offset);
    const found = at === undefined ? undefined : service.getCompletionsAtPosition(document.path, at, {});
    return (found?.entries ?? []).filter(
      ({ name, replacementSpan }) => !replacementSpan && !engine().isForHygiene(name),
    );
  }

  return {
    getCompletionsAtPosition(file, offset, ...rest) {
      const document = views.documentOf(file);
      if (!document) return service.getCompletionsAtPosition(file, offset, ...rest);
      const generated = generatedEntries(document, offset);
      const info = whileTyping(file, offset, (at, mode) => {
        const found = service.getCompletionsAtPosition(file, at, ...rest);
        const inSource = (span?: TypeScript.TextSpan) => span && views.toSource(mode, file, span);
        const entries = found?.entries.map((each) =>
          each.replacementSpan ? { ...each, replacementSpan: inSource(each.replacementSpan) } : each,
        );
        return (
          found &&
          entries && { ...found, entries, optionalReplacementSpan: inSource(found.optionalReplacementSpan) }
        );
      });
      const placeholders = engine().placeholderOffers(document, offset);
      const offers = (placeholders?.offers ?? []).map((name) => ({
        name,
        kind: ts.ScriptElementKind.parameterElement,
        sortText: '0',
        replacementSpan: placeholders && textSpanOf(placeholders.span),
      }));
      const own = (info?.entries ?? []).filter(({ name }) => !placeholders?.offers.includes(name));
      const known = new Set([...offers, ...own].map(({ name }) => name));
      const entries = [...offers, ...own, ...generated.filter(({ name }) => !known.has(name))];
      if (!info && entries.length === 0) return undefined;
      const flags = { isGlobalCompletion: false, isMemberCompletion: false, isNewIdentifierLocation: true };
      // The offers depend on what has been typed since the `$`, so the editor has to ask again.
      return { ...flags, ...info, entries, ...(placeholders && { isIncomplete: true as const }) };
    },

    getCompletionEntryDetails(file, offset, ...rest) {
      const details = whileTyping(file, offset, (at, mode) => {
        const found = service.getCompletionEntryDetails(file, at, ...rest);
        const codeActions = found?.codeActions?.flatMap((action) => {
          const changes = changesInSource(views, mode, changesIn(action.changes), 'mend');
          return changes ? { ...action, changes: editsOf(changes, action.changes) } : [];
        });
        return found && { ...found, codeActions };
      });
      const at = details ? undefined : views.documentOf(file)?.copyForTyping(offset);
      return at === undefined ? details : service.getCompletionEntryDetails(file, at, ...rest);
    },

    getSignatureHelpItems: (file, offset, options) =>
      whileTyping(file, offset, (at, mode) => {
        const help = service.getSignatureHelpItems(file, at, options);
        const applicableSpan = help && views.toSource(mode, file, help.applicableSpan);
        return applicableSpan && { ...help, applicableSpan };
      }),
  };
}
