import { definitionsAt, type Found, referencesAt } from '../navigation.js';
import { type Hit, type Views, type Question, USUAL } from '../server.js';
import type { Location, LocationLink, PositionParams, LspRange } from './protocol.js';
import {
  askAtCursor,
  type Handler,
  type Handlers,
  runDialogue,
  paramsAt,
  type LspRequest,
} from './request.js';
import { fileOf, type Snapshot } from './snapshot.js';

type Target = Location | LocationLink;

/** An item of the call hierarchy. The editor hands it back, and `data` then tells which copy of a template it was. */
interface HierarchyItem extends Location {
  readonly data?: { readonly inView?: HierarchyItem };
}

interface HierarchyCall {
  readonly from?: HierarchyItem;
  readonly to?: HierarchyItem;
  readonly fromRanges: LspRange[];
}

/** Asks a method whose answer is a list of locations. */
export async function askForTargets(
  { files, ask }: LspRequest,
  params: object,
  question: Question,
  method?: string,
): Promise<Hit<Target>[]> {
  const answer = await ask<Target | Target[]>(question.mode, paramsAt(files, params, question), method);
  return [answer ?? []].flat().map((item) => {
    const { uri, range } = 'uri' in item ? item : { uri: item.targetUri, range: item.targetSelectionRange };
    return { file: fileOf(uri), ...files.spanOf(fileOf(uri), range, question.mode), item };
  });
}

function targetOf(files: Snapshot, origin: string, found: Found<Target>): Target {
  const { file, hit, mode } = found;
  if (!hit) return files.locationOf(found);
  const { item } = hit;
  if ('uri' in item) return files.documentOf(file) ? files.locationOf(found) : item;
  const originSelectionRange =
    item.originSelectionRange && files.rangeInSource(mode, origin, item.originSelectionRange);
  if (!files.documentOf(file)) return { ...item, originSelectionRange };
  const { uri: targetUri, range } = files.locationOf(found);
  return { ...item, originSelectionRange, targetUri, targetRange: range, targetSelectionRange: range };
}

const searchWith =
  (search: typeof definitionsAt): Handler =>
  async (request, params: PositionParams) => {
    const cursor = request.files.cursorOf(params);
    const found = await runDialogue(request, search<Target>(request.files, cursor), (question) =>
      askForTargets(request, params, question),
    );
    return found.map((each) => targetOf(request.files, cursor.file, each));
  };

const highlights: Handler = async (request, params: PositionParams) => {
  const { mode, file, answer } = await askAtCursor<object[]>(request, params);
  const inSource = request.files.inSource(mode, file, answer) ?? [];
  return [...new Map(inSource.map((each) => [JSON.stringify(each), each])).values()];
};

function hierarchyItem(files: Snapshot, mode: Views, item: HierarchyItem): HierarchyItem | undefined {
  const inSource = files.inSource(mode, fileOf(item.uri), item);
  return inSource && { ...inSource, data: { inView: item } };
}

const calls: Handler = async ({ files, ask }, params: { item: HierarchyItem }) => {
  const item = params.item.data?.inView ?? params.item;
  return (await ask<HierarchyCall[]>(USUAL, { ...params, item }))?.flatMap(({ from, to, fromRanges }) => {
    const other = hierarchyItem(files, USUAL, (from ?? to) as HierarchyItem);
    const ranges = files.inSource(USUAL, fileOf((from ?? item).uri), fromRanges);
    return other ? { [from ? 'from' : 'to']: other, fromRanges: ranges } : [];
  });
};

export const navigationHandlers: Handlers = {
  'textDocument/definition': searchWith(definitionsAt),
  'textDocument/typeDefinition': searchWith(definitionsAt),
  'textDocument/implementation': searchWith(definitionsAt),
  'custom/textDocument/sourceDefinition': searchWith(definitionsAt),
  'textDocument/references': searchWith(referencesAt),
  'textDocument/documentHighlight': highlights,
  'custom/textDocument/multiDocumentHighlight': highlights,
  'workspace/symbol': async ({ files, ask }, params: object) =>
    files.inSource(USUAL, '', await ask(USUAL, params)),
  'textDocument/prepareCallHierarchy': async (request, params: PositionParams) => {
    const { mode, answer } = await askAtCursor<HierarchyItem[]>(request, params);
    return (answer ?? []).flatMap((item) => hierarchyItem(request.files, mode, item) ?? []);
  },
  'callHierarchy/incomingCalls': calls,
  'callHierarchy/outgoingCalls': calls,
};
