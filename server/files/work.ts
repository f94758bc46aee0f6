/**
 * A long computation that can be paused wherever it yields. The command line runs it through; the server runs it in
 * slices, between requests. Yield at least every few milliseconds.
 */
export type Work<Result> = Generator<undefined, Result, undefined>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** One piece of work that several callers may drive: each continues where the last one paused. */
export class SharedWork<Result> {
  private outcome: { readonly value: Result } | { readonly error: unknown } | undefined;

  constructor(private readonly work: Work<Result>) {}

  /** Undefined until the work is done. */
  get result(): Result | undefined {
    return this.outcome && 'value' in this.outcome ? this.outcome.value : undefined;
  }

  *wait(): Work<Result> {
    while (!this.outcome) {
      this.step();
      if (!this.outcome) yield;
    }
    if ('error' in this.outcome) throw this.outcome.error;
    return this.outcome.value;
  }

  /**
   * Works for about that much processor time, and gives the result if that was enough. So a busy machine gets as far as
   * an idle one, unless that takes ten times as long.
   */
  advance(milliseconds: number): Result | undefined {
    if (this.outcome) return this.result;
    const [deadline, usage] = [performance.now() + 10 * milliseconds, process.cpuUsage()];
    const hasTime = (): boolean => {
      const { user, system } = process.cpuUsage(usage);
      return user + system < milliseconds * 1000 && performance.now() < deadline;
    };
    while (!this.outcome && hasTime()) this.step();
    return this.result;
  }

  private step(): void {
    try {
      const step = this.work.next();
      if (step.done) this.outcome = { value: step.value };
    } catch (error) {
      this.outcome = { error };
    }
  }
}
