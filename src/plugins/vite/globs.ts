// Keeps the module templates out of `import.meta.glob`, by giving each call an exclusion for them.
import type { TemplateFile } from '../../project/modules/search.js';
import type { ModuleStep } from '../shared/module-step.js';
import type { transformPlugin } from '../shared/rollup-hooks.js';

type Transform = ReturnType<typeof transformPlugin>['transform'];

const GLOB_CALL = /\bimport\.meta\.glob\b/;

/** A call, up to its first pattern. Vite takes only literals there. */
const FIRST_PATTERN = /(\bimport\.meta\.glob\s*(?:<[^]*?>\s*)?\(\s*)(\[|(['"`]).*?\3)/g;

/** The start of a line that has closed each string that it has opened. */
const CLOSED = /^(?:[^'"`]|(['"`])(?:(?!\1).)*\1)*$/;

/** The transform, and after it the exclusions. They are in the expanded code, since a pattern may be generated. */
export function hidingTemplates({ order, filter, handler }: Transform, step: ModuleStep) {
  return {
    order,
    filter: { ...filter, code: new RegExp(`${filter.code.source}|${GLOB_CALL.source}`) },
    handler(this: ThisParameterType<typeof handler>, ...args: Parameters<typeof handler>) {
      const [text, id] = args;
      const expanded = handler.apply(this, args);
      const isCode = filter.id.include.test(id) && !filter.id.exclude.test(id);
      const code = isCode && withoutTemplates(expanded?.code ?? text, step.templates);
      return code ? { map: null, ...expanded, code } : expanded;
    },
  };
}

/** Changes no line number. Gives nothing if there is nothing to change. */
function withoutTemplates(code: string, templates: readonly TemplateFile[]): string | undefined {
  if (templates.length === 0 || !GLOB_CALL.test(code)) return undefined;
  const exclusions = [...new Set(templates.map(({ name }) => JSON.stringify(`!**/${name}`)))].join(', ');
  return code.replace(FIRST_PATTERN, (call, start: string, first: string, _quote, offset: number) => {
    const isInString = !CLOSED.test(code.slice(code.lastIndexOf('\n', offset) + 1, offset));
    if (isInString) return call;
    return first === '[' ? `${start}[${exclusions}, ` : `${start}[${first}, ${exclusions}]`;
  });
}
