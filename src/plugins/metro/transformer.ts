// Runs in Metro's workers: expands a file, and hands it to the transformer that the project had.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { SCRIPT } from '../../support/files.js';
import { versioned } from '../../inputs/cache.js';
import { Inputs } from '../../inputs/inputs.js';
import { PACKAGE } from '../../support/package.js';
import { expandModule } from '../shared/expand-module.js';
import { refuseBuildModule } from '../shared/never-shipped.js';
import { mapToSource } from './positions.js';
import type { WorkerSettings, TransformResult } from './protocol.js';

interface TransformerConfig {
  readonly idents: WorkerSettings;
}

interface Transformer {
  transform(
    config: object,
    root: string,
    name: string,
    data: Buffer,
    options: object,
  ): Promise<TransformResult>;
  getCacheKey?(config: object, ...rest: unknown[]): string;
}

/** The default is a bare name, which under pnpm only Metro can resolve. Metro is what loads this file. */
const metroRequire = createRequire((module.parent ?? module).filename);
const load = ({ transformerPath }: WorkerSettings): Transformer =>
  metroRequire(transformerPath) as Transformer;

export async function transform(
  { idents, ...config }: TransformerConfig,
  root: string,
  name: string,
  data: Buffer,
  options: { type?: string },
): Promise<TransformResult> {
  const path = resolve(root, name);
  const inputs = new Inputs();
  const isCode = options.type !== 'asset' && SCRIPT.test(path) && data.includes(PACKAGE);
  if (isCode) refuseBuildModule({ path, text: data.toString() });
  const output = isCode && expandModule({ path, text: data.toString() }, { limits: idents.limits, inputs });
  if (!output) return load(idents).transform(config, root, name, data, options);

  const result = await load(idents).transform(config, root, name, Buffer.from(output.code), options);
  mapToSource(result, output);
  const { warnings } = output;
  return { ...result, idents: { root: idents.root, source: path, snapshot: inputs.snapshot(), warnings } };
}

export function getCacheKey({ idents, ...config }: TransformerConfig, ...rest: unknown[]): string {
  // Without us, Metro would hash the other transformer's file by itself.
  const code = readFileSync(metroRequire.resolve(idents.transformerPath), 'utf8');
  return versioned(JSON.stringify([load(idents).getCacheKey?.(config, ...rest), code, idents.limits]));
}
