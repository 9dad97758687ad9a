// The state of one file's expansion that outlives an attempt at it.
import { Inputs } from '../../inputs/inputs.js';
import { loadPackage, type LoadedPackage, type PackageFault } from '../../inputs/packages.js';
import { Registry } from '../../inputs/packages/registry.js';
import type { Limits } from '../../support/options.js';
import { Realm } from './realm.js';
import type { Lack } from './refusal.js';

/** The most that a timer is stretched for a busy machine. */
const MAX_STRETCH = 20;

export class Compilation {
  /** The packages that needed values have asked for, by entry file. No other is loaded. */
  readonly packages = new Map<string, LoadedPackage | PackageFault>();
  /** What the functions of build modules have returned, by their arguments. */
  readonly results = new Map<string, unknown>();
  private ownRealm: Realm | undefined;
  private registry: Registry | undefined;
  private stretch = 1;
  private waitMs = 0;

  constructor(
    readonly limits: Limits,
    readonly inputs: Inputs,
  ) {}

  /** Packages may change their realm in any way, so no other file gets it. */
  takeRealm(): Realm {
    return this.ownRealm ?? Realm.take();
  }

  /** How long the clock may run in an evaluation. `timeoutMs` itself counts processor time. */
  get timerMs(): number {
    return this.limits.timeoutMs * this.stretch + this.waitMs;
  }

  /** Whether another attempt would have more than this one. */
  lacks(lack: Lack): boolean {
    if (lack.kind === 'package') return !this.packages.has(lack.file);
    if (lack.kind === 'build module') return this.waitMs === 0;
    // With next to no time at all, the code waits for something, and is not merely slow.
    const usedMs = lack.share * this.timerMs;
    return (
      usedMs < this.limits.timeoutMs * 0.8 && lack.share > 1 / (2 * MAX_STRETCH) && this.stretch < MAX_STRETCH
    );
  }

  supply(lack: Lack): void {
    if (lack.kind === 'package') this.load(lack.file);
    else if (lack.kind === 'build module') this.waitMs = this.limits.buildTimeoutMs;
    else this.stretch = Math.min(MAX_STRETCH, 2 / lack.share);
  }

  private load(file: string): void {
    this.ownRealm ??= new Realm({ hasPackages: true });
    this.registry ??= new Registry(this.inputs, this.ownRealm.context);
    const outcome = loadPackage(this.registry, file, this.timerMs);
    this.packages.set(file, outcome);
    if (!('fault' in outcome) || outcome.share === undefined) return;
    // A timeout runs no `catch` or `finally`, and so leaves modules half loaded.
    this.registry = undefined;
    const lack = { kind: 'time', share: outcome.share } as const;
    if (!this.lacks(lack)) return;
    this.supply(lack);
    this.load(file);
  }
}
