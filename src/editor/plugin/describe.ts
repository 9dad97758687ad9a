// Answers the VS Code extension.
import { engine } from '../engine.js';
import type { Description, Inquiry } from '../vscode/requests.js';
import type { ProjectViews } from './project-views.js';

export function describe(views: ProjectViews, inquiry: Inquiry): Description | undefined {
  const { file, cursor = 0, wantsTyping, knownHash } = inquiry;
  const document = views.documentOf(file);
  if (!document) return undefined;
  if (wantsTyping) return { isTyping: engine().placeholderOffers(document, cursor) !== undefined };
  const { placeholders } = document;
  if (knownHash === undefined) return { placeholders };
  const preview = views.workspace.previewOf(document);
  const { hash, text } = preview;
  return {
    placeholders,
    expansion: { hash, ...(hash !== knownHash && { text }), ...preview.rangeAt(cursor) },
  };
}
