// The exports of build modules, as values of the realm.
import type * as t from '@babel/types';
import type * as Runs from '../../inputs/build/index.js';
import { toData } from '../../support/data.js';
import { MacroError } from '../../support/errors.js';
import { getOrCreate } from '../../support/maps.js';
import { asLiteral, DATA_KINDS } from './data.js';
import type { CallSite, Evaluation } from './evaluation.js';
import { Frame } from './frame.js';
import { nameOfFile, Refusal, Restart } from './refusal.js';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- a project with no build module pays nothing
const runs = (): typeof Runs => require('../../inputs/build/index.js');

type CallResult = ReturnType<Runs.BuildFunction['call']>;

type CallAtSite = (args: unknown[], site?: CallSite) => unknown;

export class BuildModules {
  /** How many calls of their functions there have been. */
  calls = 0;
  /** From what stands for the promise of an async function, to its value. */
  private readonly promised = new Map<unknown, unknown>();
  private readonly values = new Map<string, unknown>();
  private readonly functions = new Map<unknown, CallAtSite>();
  private readonly ordinals = new WeakMap<Frame, Map<t.Node, Map<string, number>>>();
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly evaluator: Evaluation,
    /** The file that is being built. */
    private readonly user: () => string | undefined,
    /** The site of a call that does not name the import, as in `list.map(nextId)`. */
    private readonly indirectSite: () => CallSite | undefined,
  ) {}

  names(file: string): string[] {
    return [...this.open(file).keys()];
  }

  find(file: string, name: string, frame: Frame): (() => unknown) | undefined {
    const exported = this.open(file).get(name);
    return (
      exported &&
      (() => getOrCreate(this.values, `${name} ${file}`, () => this.valueOf(exported, file, name, frame)))
    );
  }

  /** A function of a build module as one place calls it. Any other value is left as it is. */
  calledAt(value: unknown, site: () => CallSite): unknown {
    const call = this.functions.get(value);
    return call ? (...args: unknown[]) => call(args, site()) : value;
  }

  /** What `await` gives for the result of a call. */
  settled(result: unknown): unknown {
    return this.promised.has(result) ? this.promised.get(result) : result;
  }

  private valueOf(exported: Runs.BuildExport, file: string, name: string, frame: Frame): unknown {
    const { realm } = this.evaluator;
    if (exported.kind === 'no data') throw this.noData(exported, file, frame);
    if (exported.kind === 'data')
      return realm.share(exported, () => asLiteral(realm.copy(exported.value, realm.sharedCopies)), {
        isNameless: true,
      });
    const call: CallAtSite = (args, site) => this.call(exported, { file, name, frame }, args, site);
    const value = (...args: unknown[]): unknown => call(args, this.indirectSite());
    this.functions.set(value, call);
    return value;
  }

  private call(
    exported: Runs.BuildFunction,
    { file, name, frame }: { file: string; name: string; frame: Frame },
    args: unknown[],
    site: CallSite | undefined,
  ): unknown {
    const { codes, compilation, realm } = this.evaluator;
    this.calls++;
    const given = toData(
      args.map((each) => codes.known(each)),
      'arguments',
    );
    const like =
      given.kind === 'data'
        ? `${name} ${file} ${process.getBuiltinModule('node:v8').serialize(given.value).toString('latin1')}`
        : '';
    const result = getOrCreate(compilation.results, `${site ? this.ordinalOf(like, site) : ''} ${like}`, () =>
      this.atUse(() => exported.call(args)),
    ) as CallResult;
    if (result.kind === 'no data') throw this.noData(result, file, frame);
    const value = asLiteral(realm.copy(result.value));
    if (!result.isAsync) return value;
    const promise = codes.unknown(new Refusal(`\`${name}\` is async. Write \`await\` before its call.`));
    this.promised.set(promise, value);
    return promise;
  }

  /**
   * One call may be evaluated more than once, also in a new attempt at the file, and has to give one result. But the
   * two of `[nextId(), nextId()]` are two calls. So each is numbered among those with the same arguments.
   */
  private ordinalOf(like: string, { node, frame, round }: CallSite): number {
    const byNode = getOrCreate(this.ordinals, frame, () => new Map());
    return getOrCreate(
      getOrCreate(byNode, node, () => new Map()),
      `${round} ${like}`,
      () => {
        const ordinal = this.counts.get(like) ?? 0;
        this.counts.set(like, ordinal + 1);
        return ordinal;
      },
    );
  }

  private open(file: string): ReadonlyMap<string, Runs.BuildExport> {
    const { compilation, inputs, limits } = this.evaluator;
    if (compilation.lacks({ kind: 'build module' })) throw new Restart({ kind: 'build module' });
    return this.atUse(() => runs().openBuildModule(file, inputs, { limits, user: this.user() }));
  }

  /** A fault of the module fails the build, whether or not the value is needed. */
  private atUse<T>(task: () => T): T {
    try {
      return task();
    } catch (thrown) {
      throw thrown instanceof runs().BuildModuleError ? this.evaluator.errorAtUse(thrown.message) : thrown;
    }
  }

  private noData({ path, what }: Runs.NoData, file: string, frame: Frame): MacroError {
    return this.evaluator.errorAtUse(
      `Only data can come from the build module ${nameOfFile(file, frame)}, but \`${path}\` is ${what}. ${DATA_KINDS}`,
    );
  }
}
