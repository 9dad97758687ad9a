// The exports of build modules, as values of the realm.
import { serialize } from 'node:v8';
import type * as Runs from '../../inputs/build/index.js';
import { toData } from '../../support/data.js';
import { MacroError } from '../../support/errors.js';
import { getOrCreate } from '../../support/maps.js';
import { asLiteral, DATA_KINDS } from './data.js';
import type { Evaluation } from './evaluation.js';
import { Frame } from './frame.js';
import { nameOfFile, Refusal, Restart } from './refusal.js';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- a project with no build module pays nothing
const runs = (): typeof Runs => require('../../inputs/build/index.js');

type CallResult = ReturnType<Runs.BuildFunction['call']>;

export class BuildModules {
  /** How many calls of their functions there have been. */
  calls = 0;
  /** From what stands for the promise of an async function, to its value. */
  private readonly promised = new Map<unknown, unknown>();
  private readonly values = new Map<string, unknown>();

  constructor(
    private readonly evaluator: Evaluation,
    /** The file that is being built. */
    private readonly user: () => string | undefined,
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

  /** What `await` gives for the result of a call. */
  settled(result: unknown): unknown {
    return this.promised.has(result) ? this.promised.get(result) : result;
  }

  private valueOf(exported: Runs.BuildExport, file: string, name: string, frame: Frame): unknown {
    const { realm } = this.evaluator;
    if (exported.kind === 'no data') throw this.noData(exported, file, frame);
    if (exported.kind === 'data')
      return realm.share(exported, () => asLiteral(realm.copy(exported.value)), { isNameless: true });
    return (...args: unknown[]): unknown => {
      const { codes, compilation } = this.evaluator;
      this.calls++;
      const given = toData(
        args.map((each) => codes.known(each)),
        'arguments',
      );
      // A call may be evaluated more than once, and has to give one result.
      const key = given.kind === 'data' ? `${name} ${file} ${serialize(given.value).toString('latin1')}` : '';
      const result = getOrCreate(compilation.results, key, () =>
        this.atUse(() => exported.call(args)),
      ) as CallResult;
      if (result.kind === 'no data') throw this.noData(result, file, frame);
      const value = asLiteral(realm.copy(result.value));
      if (!result.isAsync) return value;
      const promise = codes.unknown(new Refusal(`\`${name}\` is async. Write \`await\` before its call.`));
      this.promised.set(promise, value);
      return promise;
    };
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
