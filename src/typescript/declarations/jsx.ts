// JSX does not parse in a declaration file, so each element is replaced by its type.
import { createRequire } from 'node:module';
import type { Tsconfig } from '../../project/config.js';
import type { TopLevel } from './top-level.js';

/** The type that TypeScript gives to the JSX elements of a file. */
export function elementTypeOf(
  file: { path: string; text: string },
  topLevel: TopLevel,
  options: Tsconfig['options'],
): string {
  const pragma = (name: string): string | undefined =>
    new RegExp(`@${name}\\s+([^\\s*]+)`).exec(file.text)?.[1];
  const from = (module: string): string => `import(${JSON.stringify(module)}).JSX.Element`;

  const runtime = pragma('jsxRuntime');
  const isAutomatic = runtime === 'automatic' || options.jsx?.startsWith('react-jsx');
  const source = pragma('jsxImportSource') ?? options.jsxImportSource ?? (isAutomatic ? 'react' : undefined);
  if (source && runtime !== 'classic') return from(`${source}/jsx-runtime`);

  const [factory = 'React'] = (pragma('jsx') ?? options.jsxFactory)?.split('.') ?? [];
  for (const node of topLevel.imports) {
    if (node.type !== 'ImportDeclaration' || node.source.value.startsWith('.')) continue;
    if (node.specifiers.some(({ local }) => local.name === factory)) return from(node.source.value);
  }
  return factory === 'React' && hasReactTypes(file.path) ? from('react') : 'JSX.Element';
}

function hasReactTypes(file: string): boolean {
  try {
    return Boolean(createRequire(file).resolve('@types/react/package.json'));
  } catch {
    return false;
  }
}
