import type * as t from '@babel/types';
import { isConfinedEverywhere, type DeclaredObject } from '../../effects/flow/exported.js';
import { importersFrom, projectFileOf } from '../../modules/graph.js';
import type { ExportOrigin } from '../../modules/resolve-export.js';
import { fileOf } from '../../support/errors.js';
import type { FlowProject } from '../../effects/flow/changes.js';
import type { FlowSource } from '../../effects/flow/source.js';
import { specifiersIn } from '../../inputs/specifiers.js';
import { getOrCreate } from '../../support/maps.js';
import type { ModuleLoader } from './module-loader.js';

/** The project as the search for changes sees it: the file being built, and all that it imports. */
export class ProjectFiles implements FlowProject {
  private importers: Map<string, string[]> | undefined;

  constructor(
    private readonly loader: ModuleLoader,
    private readonly entry: () => FlowSource,
  ) {}

  resolve(source: t.StringLiteral, { file }: FlowSource): string | undefined {
    return projectFileOf(source.value, fileOf(source, file).path, this.loader.inputs);
  }

  originOf(file: string, name: string): ExportOrigin | undefined {
    return this.loader.originOf(file, name);
  }

  open(file: string): FlowSource | undefined {
    const entry = this.entry();
    return file === entry.file.path ? entry : this.loader.sourceOf(file);
  }

  importersOf(file: string): readonly string[] {
    return (this.importers ??= this.scan()).get(file) ?? [];
  }

  /** Whether it is proved that no file of the project does more with the object than read it. */
  confines(object: DeclaredObject): boolean {
    return isConfinedEverywhere(object, this.entry(), this.loader.host.read, this.loader.inputs);
  }

  /** The text of the file being built may not be the one on the disk. */
  private scan(): Map<string, string[]> {
    const { inputs } = this.loader;
    const { path, text } = this.entry().file;
    const imported = specifiersIn(text).flatMap((each) => projectFileOf(each, path, inputs) ?? []);
    const importers = importersFrom(
      imported.filter((each) => each !== path),
      inputs,
    );
    for (const each of imported) getOrCreate(importers, each, () => []).unshift(path as string);
    return importers;
  }
}
