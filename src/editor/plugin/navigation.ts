import type * as TypeScript from 'typescript';
import { getOrCreate } from '../../support/maps.js';
import { definitionsAt, type Found, MAX_COPIES, referencesAt } from '../navigation.js';
import { type Hit, type Views, questionsAt, USUAL } from '../server.js';
import { type ProjectViews, type Service, spanOf, textSpanOf } from './project-views.js';

type SpanInFile = Pick<TypeScript.DocumentSpan, 'fileName' | 'textSpan' | 'contextSpan'>;

export function hitOf<T extends SpanInFile>(item: T): Hit<T> {
  return { file: item.fileName, ...spanOf(item.textSpan), item };
}

/** TypeScript's item for a place, moved to the source. One that we found by ourselves has only the place. */
export function itemOf<T extends SpanInFile>(views: ProjectViews, found: Found<T>): T {
  const { file, hit, mode } = found;
  const textSpan = textSpanOf(found);
  const context =
    hit?.file === file && hit.item.contextSpan && views.toSource(mode, file, hit.item.contextSpan);
  const holdsName = context && context.start <= found.start && found.end <= context.start + context.length;
  return { ...hit?.item, fileName: file, textSpan, contextSpan: holdsName ? context : undefined } as T;
}

export function navigationMethods(views: ProjectViews): Partial<Service> {
  const { service, ts } = views;

  function inSource<T extends SpanInFile>(mode: Views, item: T): T[] {
    const textSpan = views.toSource(mode, item.fileName, item.textSpan);
    const contextSpan = item.contextSpan && views.toSource(mode, item.fileName, item.contextSpan);
    return textSpan ? [{ ...item, textSpan, contextSpan }] : [];
  }

  /** What tsserver wants to know of a definition, for a parameter that we found by ourselves. */
  function parameterInfo(place: SpanInFile): TypeScript.ReferencedSymbolDefinitionInfo {
    const { start, end } = spanOf(place.textSpan);
    const name = views.textOf(place.fileName).slice(start, end);
    const { parameterElement: kind, unknown: containerKind } = ts.ScriptElementKind;
    return {
      ...place,
      name,
      kind,
      containerKind,
      containerName: '',
      displayParts: [{ kind: 'parameterName', text: name }],
    };
  }

  function definitions<T extends SpanInFile>(
    file: string,
    offset: number,
    ask: (file: string, offset: number) => readonly T[] | undefined,
  ): T[] {
    const found = views.runDialogue(definitionsAt<T>(views, { file, offset }), (question) =>
      (ask(question.file, question.offset) ?? []).map(hitOf),
    );
    return found.map((each) =>
      each.hit ? itemOf(views, each) : (parameterInfo(itemOf(views, each)) as unknown as T),
    );
  }

  function findReferences(file: string, offset: number): TypeScript.ReferencedSymbol[] | undefined {
    if (views.documents().length === 0) return service.findReferences(file, offset);
    type Entry = TypeScript.ReferencedSymbolEntry & {
      definition?: TypeScript.ReferencedSymbolDefinitionInfo;
    };
    const found = views.runDialogue(referencesAt<Entry>(views, { file, offset }), (question) =>
      (service.findReferences(question.file, question.offset) ?? []).flatMap((symbol) => {
        const [definition] = inSource(question.mode, symbol.definition);
        return symbol.references.map((each) => hitOf({ ...each, definition }));
      }),
    );
    const entries = found.map((each) => itemOf(views, each));
    const symbols = new Map<string, TypeScript.ReferencedSymbol>();
    for (const { definition = parameterInfo(entries[0] as Entry), ...entry } of entries) {
      const key = `${definition.fileName} ${definition.textSpan.start}`;
      getOrCreate(symbols, key, () => ({ definition, references: [] })).references.push(entry);
    }
    return [...symbols.values()];
  }

  function hierarchyItem(mode: Views, item: TypeScript.CallHierarchyItem): TypeScript.CallHierarchyItem {
    const selectionSpan = views.toSource(mode, item.file, item.selectionSpan) ?? { start: 0, length: 0 };
    return { ...item, selectionSpan, span: views.toSource(mode, item.file, item.span) ?? selectionSpan };
  }

  const spansIn = (mode: Views, file: string, spans: readonly TypeScript.TextSpan[]): TypeScript.TextSpan[] =>
    spans.flatMap((span) => views.toSource(mode, file, span) ?? []);

  return {
    getDefinitionAtPosition: (file, offset, ...rest: unknown[]) =>
      definitions(file, offset, (...at) =>
        service.getDefinitionAtPosition(...([...at, ...rest] as typeof at)),
      ),
    getTypeDefinitionAtPosition: (file, offset) =>
      definitions(file, offset, service.getTypeDefinitionAtPosition),
    getImplementationAtPosition: (file, offset) =>
      definitions(file, offset, service.getImplementationAtPosition),

    getDefinitionAndBoundSpan(file, offset) {
      let bound: TypeScript.TextSpan | undefined;
      const found = definitions(file, offset, (...at) => {
        const result = service.getDefinitionAndBoundSpan(...at);
        bound ??= result?.textSpan;
        return result?.definitions;
      });
      const textSpan = bound && views.toSource(questionsAt(views, { file, offset }).mode, file, bound);
      return found.length > 0
        ? { definitions: found, textSpan: textSpan ?? { start: offset, length: 0 } }
        : undefined;
    },

    findReferences,
    getReferencesAtPosition: (file, offset) =>
      findReferences(file, offset)?.flatMap(({ references }) => references),
    getFileReferences: (file) => service.getFileReferences(file).flatMap((each) => inSource(USUAL, each)),
    getNavigateToItems: (...args) =>
      service.getNavigateToItems(...args).flatMap((each) => inSource(USUAL, each)),

    getDocumentHighlights: (file, offset, files) =>
      views.askAt(file, offset, (at, mode) =>
        service.getDocumentHighlights(file, at, files)?.map(({ fileName, highlightSpans }) => {
          const spans = highlightSpans.flatMap((each) => inSource(mode, { ...each, fileName }));
          return {
            fileName,
            highlightSpans: [...new Map(spans.map((each) => [each.textSpan.start, each])).values()],
          };
        }),
      ),

    prepareCallHierarchy: (file, offset) =>
      views.askAt(file, offset, (at, mode) => {
        const items = service.prepareCallHierarchy(file, at);
        return Array.isArray(items)
          ? items.map((each) => hierarchyItem(mode, each))
          : items && hierarchyItem(mode, items);
      }),
    provideCallHierarchyIncomingCalls(file, offset) {
      const { mode, offsets } = questionsAt(views, { file, offset });
      const calls = views.inMode(mode, () =>
        offsets.slice(0, MAX_COPIES).flatMap((at) => service.provideCallHierarchyIncomingCalls(file, at)),
      );
      return calls.map(({ from, fromSpans }) => ({
        from: hierarchyItem(mode, from),
        fromSpans: spansIn(mode, from.file, fromSpans),
      }));
    },
    provideCallHierarchyOutgoingCalls: (file, offset) =>
      views.askAt(file, offset, (at, mode) =>
        service.provideCallHierarchyOutgoingCalls(file, at).map(({ to, fromSpans }) => ({
          to: hierarchyItem(mode, to),
          fromSpans: spansIn(mode, file, fromSpans),
        })),
      ),
  };
}
