// Finds the code that may change a build-time value, in its own file and in the project's files around it.
//
// The value is put into the points-to graph as an object of its own, at the variable that holds it. So the writes
// that built the value do not count, and those that get at it through that variable do:
//
//   const LIST = build();          // `build` may push to its array
//   const config = { list: LIST }; config.list.push('b');   // a change
import type * as t from '@babel/types';
import type { ExportOrigin } from '../../modules/resolve-export.js';
import { getOrCreate } from '../../support/maps.js';
import { Constraints } from './constraints.js';
import { evalsThatMayChange } from './eval.js';
import { Graph, Signal, type AbstractObject, type Cell, type Place } from './graph.js';
import { Library } from './library.js';
import { IMPLICIT, PlainObject } from './objects.js';
import type { Shape } from './shape.js';
import type { Exposure, FlowSource } from './source.js';

/** The files that the build can read. */
export interface FlowProject {
  /** The path of the project file that an import names. */
  resolve(source: t.StringLiteral, from: FlowSource): string | undefined;
  /** The file that declares an export of `path`, and its name there. */
  originOf(path: string, name: string): ExportOrigin | undefined;
  /** Nothing for JSON, and for a file that cannot be parsed. */
  open(path: string): FlowSource | undefined;
  /** Of the files that the one being built imports, however indirectly, those that import `path`. */
  importersOf(path: string): readonly string[];
}

export interface Mutation extends Place {
  /** The objects of which one may be changed. */
  readonly objects: readonly object[];
  /** Set if only this property is. */
  readonly key: string | undefined;
  /** Set if the search gave up, because the value gets into too much code. */
  readonly isGuess?: boolean;
}

/** A few seconds of work. */
const MAX_STEPS = 4_000_000;

interface FlowModule {
  readonly exports: PlainObject;
  readonly whole: Cell;
  readonly source: FlowSource | undefined;
  constraints?: Constraints;
}

export class ChangeFinder {
  private readonly graph = new Graph();
  private readonly library = new Library(this.graph);
  private readonly modules = new Map<string, FlowModule>();
  /** The imports that wait for each file to be read. Until then, they give an unknown object. */
  private readonly imports = new Map<string, { cell: Cell; isRequired: boolean }[]>();
  private readonly aliases = new Map<FlowSource, string>();

  constructor(private readonly project: FlowProject) {}

  find(exposure: Exposure, shape: Shape): Mutation[] {
    const { source, nodes, exported } = exposure;
    const { graph } = this;
    const changes = evalsThatMayChange(exposure, shape).map((place): Mutation => ({
      ...place,
      objects: shape.objects,
      key: undefined,
    }));
    const root = this.track(shape, changes);
    const constraints = source && this.constraintsOf(source);
    const cells = new Set(nodes.flatMap((node) => constraints?.cellOf(node) ?? []));
    for (const cell of cells) graph.add(cell, root);
    const implicit = shape.withImplicitCode();
    if (source && nodes[0] && implicit)
      this.runImplicitCode([...cells], this.track(implicit, changes), { node: nodes[0], file: source.file });
    if (exported) {
      const { exports, whole } = this.read(exported.path, source);
      graph.add(exported.name ? exports.field(exported.name) : whole, root);
    }
    if (graph.solve(graph.steps + MAX_STEPS)) return changes;
    return [
      {
        node: nodes[0] ?? ({} as t.Node),
        file: source?.file ?? { path: exported?.path, text: '' },
        objects: shape.objects,
        key: undefined,
        isGuess: true,
      },
    ];
  }

  /** A getter or a `toString` of the value, or of a part of it, may run wherever the value goes. */
  private runImplicitCode(cells: readonly Cell[], self: AbstractObject, place: Place): void {
    const { graph } = this;
    const parts = graph.union(cells);
    graph.flow(graph.load(parts), parts);
    graph.call(graph.load(parts, IMPLICIT), {
      ...place,
      receiver: graph.cell(self),
      args: [],
      result: graph.cell(),
    });
  }

  /** Code that was generated only to be evaluated is a module of its own, which nothing imports. */
  private constraintsOf(source: FlowSource): Constraints | undefined {
    const path = source.file.path ?? '';
    const isFile =
      source.analysis.root.type === 'Program' && (this.modules.get(path)?.source ?? source) === source;
    const name = isFile ? path : getOrCreate(this.aliases, source, () => `${path}#${this.aliases.size}`);
    return this.read(name, source).constraints;
  }

  private open(path: string): void {
    if (!this.modules.has(path)) this.read(path, this.project.open(path));
  }

  private track(shape: Shape, changes: Mutation[], known = new Map<Shape, AbstractObject>()): AbstractObject {
    return getOrCreate(known, shape, () => {
      const { graph, library } = this;
      const object: AbstractObject = {
        load: (key, into) => {
          if (key === IMPLICIT) return;
          if (key !== undefined && shape.hasBuiltIn(key)) graph.add(into, library.methodOf(key));
          const part = shape.part(key);
          if (part) graph.add(into, this.track(part, changes, known));
        },
        store: (key, _from, { node, file, keepsKeys, isDeletion }) => {
          const what = shape.isInside ? { key: undefined } : { key, keepsKeys, isDeletion };
          changes.push({ node, file, objects: shape.objects, ...what });
        },
        call() {},
        hasBuiltIn: (name) => shape.hasBuiltIn(name),
        hot: new Signal(graph),
      };
      object.hot.set();
      return object;
    });
  }

  private read(path: string, source: FlowSource | undefined): FlowModule {
    const known = this.modules.get(path);
    if (known) return known;
    const { graph, library, project } = this;
    const exports = new PlainObject(graph);
    const module: FlowModule = { exports, source, whole: graph.cell(new PlainObject(graph)) };
    this.modules.set(path, module);
    // An `import` of CommonJS or JSON sees the whole as the default, and its properties by name.
    exports.inherit(module.whole);
    exports.store('default', module.whole);
    exports.hot.on(() => project.importersOf(path).forEach((importer) => this.open(importer)));
    for (const { cell, isRequired } of this.imports.get(path) ?? []) this.link(module, cell, isRequired);
    if (!source) return module;

    const load = (target: string | undefined, isRequired: boolean): Cell => {
      const cell = graph.cell(library.unknown());
      if (target !== undefined) cell.wanted.on(() => this.open(target));
      const linked = target === undefined ? undefined : this.modules.get(target);
      if (linked) this.link(linked, cell, isRequired);
      else if (target !== undefined) getOrCreate(this.imports, target, () => []).push({ cell, isRequired });
      return cell;
    };
    const loaded = new Map<t.Node, Cell>();
    const whole = (specifier: t.StringLiteral, isRequired: boolean): Cell =>
      getOrCreate(loaded, specifier, () => load(project.resolve(specifier, source), isRequired));
    module.constraints = new Constraints(source, graph, library, {
      ...module,
      load: whole,
      // Through a barrel, each of its modules would be asked for each name.
      loadExport(specifier, name) {
        const target = project.resolve(specifier, source);
        const origin = target === undefined ? undefined : project.originOf(target, name);
        if (!origin || origin.name === '*') return graph.load(whole(specifier, false), name);
        return graph.load(load(origin.path, false), origin.name);
      },
    });
    module.constraints.read();
    return module;
  }

  private link({ exports, whole }: FlowModule, cell: Cell, isRequired: boolean): void {
    this.graph.add(cell, exports);
    if (isRequired) this.graph.flow(whole, cell);
  }
}
