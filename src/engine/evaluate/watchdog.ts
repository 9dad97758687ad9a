// Ends an evaluation that takes too long or too much memory.
import type * as t from '@babel/types';
import type { MacroError } from '../../support/errors.js';
import type { Limits } from '../../support/options.js';
import { processorMs, runWithTimeout, Timeout } from '../../support/timeout.js';
import { Compilation } from './compilation.js';
import type { Frame } from './frame.js';
import { HeapBudget } from './heap-budget.js';
import { isStackOverflow, Restart } from './refusal.js';

const MS_PER_HEAP_CHECK = 1;
/** Beyond this, a growing array nears the length at which V8 aborts the process. */
const MAX_GROWTH = 512 * 2 ** 20;
const MAX_LENGTH = 2 ** 22;

export class Watchdog {
  /** The outermost expression under evaluation. */
  private node: t.Node | undefined;
  private frame: Frame | undefined;
  private isTimed = false;
  /** The processor time at the evaluation's first check, and the time of its last. */
  private started: number | undefined;
  private checked: number | undefined;
  private heap: HeapBudget | undefined;

  private readonly limits: Limits;

  constructor(private readonly compilation: Compilation) {
    this.limits = compilation.limits;
  }

  /** The outermost expression under evaluation, if there is one. */
  get outermost(): { readonly node: t.Node; readonly frame: Frame } | undefined {
    return this.node && this.frame && { node: this.node, frame: this.frame };
  }

  /** `mayHang` says that the task might get stuck where it does not tick. */
  watch<T>(node: t.Node, frame: Frame, mayHang: boolean, task: () => T): T {
    const isOutermost = !this.node;
    const startsTimer = mayHang && !this.isTimed;
    if (isOutermost) {
      this.node = node;
      this.frame = frame;
      this.started = this.checked = this.heap = undefined;
    }
    try {
      if (!startsTimer) return task();
      this.isTimed = true;
      return runWithTimeout(task, this.compilation.timerMs);
    } catch (thrown) {
      if (startsTimer && thrown instanceof Timeout) {
        const lack = { kind: 'time', share: thrown.share } as const;
        throw this.compilation.lacks(lack) ? new Restart(lack) : this.timeout();
      }
      if (!isOutermost || !isStackOverflow(thrown)) throw thrown;
      throw this.error(
        'overflowed the stack, as endless recursion does. Give the function a base case, or use a loop: ' +
          'raising `maxDepth` or `timeoutMs` does not help.',
      );
    } finally {
      if (startsTimer) this.isTimed = false;
      if (isOutermost) this.node = this.frame = undefined;
    }
  }

  /** Evaluated code calls this in every function and every turn of a loop. */
  tick(): void {
    if (!this.node) return;
    const now = performance.now();
    if (now - (this.checked ??= now) < MS_PER_HEAP_CHECK) return;
    this.checked = now;
    const usedMs = processorMs();
    if (usedMs - (this.started ??= usedMs) > this.limits.timeoutMs) throw this.timeout();
    if ((this.heap ??= new HeapBudget(1 / 3, MAX_GROWTH)).isSpent()) {
      throw this.error(
        'would run out of memory before `timeoutMs` ends it. Look for an endless loop or iterator; ' +
          `no list longer than \`maxExpansions\` (${this.limits.maxExpansions}) can be expanded.`,
      );
    }
  }

  checkLength(length: unknown): void {
    const { maxExpansions } = this.limits;
    if (typeof length !== 'number' || length <= Math.max(maxExpansions, MAX_LENGTH)) return;
    throw this.error(
      `makes an array of ${length} items, far more than \`maxExpansions\` (${maxExpansions}). ` +
        'Make it shorter, or raise that option.',
    );
  }

  private timeout(): MacroError {
    return this.error(
      `took longer than \`timeoutMs\` (${this.limits.timeoutMs} ms). Look for an endless loop, or raise that option.`,
    );
  }

  private error(what: string): MacroError {
    return (this.frame as Frame).error(this.node as t.Node, `Evaluating this at build time ${what}`);
  }
}
