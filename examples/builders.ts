// An interface and a typed builder for each kind of node, with required and optional parameters.
import { each, type OptionalIf } from 'idents.macro';

interface Field {
  key: string;
  type: string;
  optional?: boolean;
  fallback?: unknown;
  help?: string;
}

const NODES: Record<string, { bases: string[]; fields: Field[] }> = {
  text: {
    bases: ['Inline'],
    fields: [
      { key: 'value', type: 'string' },
      { key: 'bold', type: 'boolean', optional: true, fallback: false },
    ],
  },
  link: {
    bases: ['Inline', 'Parent'],
    fields: [
      { key: 'url', type: 'string', help: 'Where the link leads.' },
      { key: 'children', type: 'TextNode[]' },
      { key: 'title', type: 'string', optional: true, help: 'Shown on hover.' },
    ],
  },
};

export interface Inline {
  lang?: string;
}

export interface Parent {
  children: DocumentNode[];
}

const [kind, node] = each(Object.entries(NODES));
const base = each(node.bases);
const { key, type, optional, fallback, help } = each(node.fields);

export interface $Kind$Node extends $base$ {
  kind: typeof kind;
  /** $help$ */
  $key$: OptionalIf<typeof optional, $type$>;
}

export type DocumentNode = $Kind$Node;

/** Builds a $kind$ node. */
export function $kind$($key$: OptionalIf<typeof optional, $type$> = fallback): $Kind$Node {
  return { kind, $key$ };
}

console.log(JSON.stringify(link('/docs', [text('Read'), text('this', true)])));
