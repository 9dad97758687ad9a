// Keeps expansions between runs. TypeScript 7 checks a project in less time than the engine takes to warm up.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { SourceFile } from '../../errors.js';
import type { Inputs } from '../../inputs/inputs.js';
import type { Limits } from '../../options.js';
import { writeAtomically } from '../sidecar.js';

const hash = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Holds only what follows from a source's own text, so nothing in it can go stale. */
export class Memo {
  /** Installing or building the package anew changes the time of each of its files. */
  private readonly engine: string;

  constructor(
    private readonly folder: string,
    limits: Limits,
  ) {
    this.engine = JSON.stringify([process.version, statSync(__filename).ctimeMs, limits]);
  }

  recall(source: SourceFile): string | undefined {
    try {
      const { key, text } = JSON.parse(readFileSync(this.fileOf(source), 'utf8')) as Record<string, string>;
      return key === this.keyOf(source) ? text : undefined;
    } catch {
      return undefined;
    }
  }

  keep(source: SourceFile, { files, missing, env }: Inputs, text: string): void {
    if (files.size + missing.size + env.size > 0) return;
    try {
      mkdirSync(this.folder, { recursive: true });
      writeAtomically(this.fileOf(source), JSON.stringify({ key: this.keyOf(source), text }));
    } catch {
      // Where nothing can be written, the next run expands again.
    }
  }

  private fileOf(source: SourceFile): string {
    return path.join(this.folder, hash(source.path ?? ''));
  }

  private keyOf(source: SourceFile): string {
    return hash(this.engine + source.text);
  }
}
