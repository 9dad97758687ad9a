import type * as t from '@babel/types';
import { fileOf } from '../../support/errors.js';
import { SCRIPT } from '../../support/files.js';
import type { Project } from '../../effects/flow/changes.js';
import type { FlowSource } from '../../effects/flow/source.js';
import type { Inputs } from '../../inputs/inputs.js';
import { specifiersIn } from '../../inputs/specifiers.js';
import { getOrCreate } from '../../support/maps.js';
import type { ModuleLoader } from './module-loader.js';

/** The project as the search for changes sees it: the file being built, and all that it imports. */
export class ProjectFiles implements Project {
  private importers: Map<string, string[]> | undefined;

  constructor(
    private readonly loader: ModuleLoader,
    private readonly inputs: Inputs,
    private readonly entry: () => FlowSource,
  ) {}

  resolve(source: t.StringLiteral, { file }: FlowSource): string | undefined {
    return this.loader.projectFile(source.value, fileOf(source, file));
  }

  open(file: string): FlowSource | undefined {
    const entry = this.entry();
    return file === entry.file.path ? entry : this.loader.sourceOf(file);
  }

  importersOf(file: string): readonly string[] {
    return (this.importers ??= this.scan()).get(file) ?? [];
  }

  /** Goes by the text, since parsing a whole application for each of its macro files would take too long. */
  private scan(): Map<string, string[]> {
    const importers = new Map<string, string[]>();
    const { file } = this.entry();
    const files = new Set(file.path ? [file.path] : []);
    for (const importer of files) {
      const specifiers =
        importer === file.path ? specifiersIn(file.text) : this.inputs.observe('imports', importer);
      for (const specifier of specifiers) {
        const imported = this.loader.projectFile(specifier, { path: importer, text: '' });
        if (!imported) continue;
        getOrCreate(importers, imported, () => []).push(importer);
        if (SCRIPT.test(imported)) files.add(imported);
      }
    }
    return importers;
  }
}
