/**
 * The memory that a task may take: a share of what was free when it first asked. The rest is for what follows, such
 * as printing and mapping. A full heap ends the process, and cannot be caught.
 */
export class HeapBudget {
  private ceiling: number | undefined;

  constructor(
    private readonly share = 1 / 3,
    private readonly maxGrowth = Infinity,
  ) {}

  isSpent(): boolean {
    const { used_heap_size: used, heap_size_limit: limit } = process
      .getBuiltinModule('node:v8')
      .getHeapStatistics();
    this.ceiling ??= used + Math.min((limit - used) * this.share, this.maxGrowth);
    return used > this.ceiling;
  }
}
