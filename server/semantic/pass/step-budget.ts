import type { Resolver } from '../resolver';

/** Bounds one run over a file: one that asks for far more work than its size explains gets little for each further name. */
export class StepBudget {
  private limit: number;

  constructor(private readonly resolver: Resolver) {
    this.limit = resolver.totalSteps + STEPS_PER_FILE;
  }

  /** Starts the question about the next name. */
  beginName(): void {
    this.resolver.begin(this.resolver.totalSteps > this.limit ? STEPS_PER_NAME : undefined);
    this.limit += STEPS_PER_NAME;
  }
}

const STEPS_PER_FILE = 500_000;
const STEPS_PER_NAME = 100;
