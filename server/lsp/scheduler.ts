import type { Work } from '../files/work';
import type { Workspace } from '../workspace/workspace';

/** Runs long work in short slices, so that the messages which arrive meanwhile are served in between. */
export class Scheduler {
  private lastRequest = 0;
  private lastSlice = 0;
  private unanswered = 0;

  constructor(private readonly workspace: Workspace) {}

  /** Background work stands back for a moment, since requests come in bursts. */
  noteRequest(): void {
    this.lastRequest = performance.now();
  }

  /** Work for a request. It starts over when the workspace changes under it. `check` runs before each slice, and throws to end it. */
  async answer<Result>(start: () => Work<Result>, check: () => void): Promise<Result> {
    let work = start();
    this.unanswered++;
    try {
      for (let revision: number | undefined; ; revision = this.workspace.revision, await nextTurn()) {
        check();
        if (revision !== undefined && revision !== this.workspace.revision) work = start();
        const step = this.noteSlice(runSlice(work));
        if (step.done) return step.value;
      }
    } finally {
      this.unanswered--;
      // The answer is written a turn later, and no slice must come between.
      this.noteRequest();
    }
  }

  /**
   * Work that nobody waits for. Beside a request it gets only an occasional slice. It is given up, with no result, as
   * soon as `isObsolete` says so.
   */
  async inBackground<Result>(work: Work<Result>, isObsolete = (): boolean => false): Promise<Result | undefined> {
    for (; ; await nextTurn()) {
      for (let pauses = 0; pauses < MAX_PAUSES_FOR_REQUESTS && this.isWaitedFor(); pauses++) {
        await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      }
      if (isObsolete()) return undefined;
      const step = this.noteSlice(runSlice(work));
      if (step.done) return step.value;
    }
  }

  /** Work that may never be needed. While any other is going on, it gets only an occasional slice. */
  async whenIdle(work: Work<unknown>, isObsolete = (): boolean => false): Promise<void> {
    const isBusy = (): boolean => performance.now() - Math.max(this.lastRequest, this.lastSlice) < IDLE_AFTER_MS;
    for (; ; await nextTurn()) {
      for (let pauses = 0; pauses < MAX_PAUSES && isBusy(); pauses++) {
        await new Promise((resolve) => setTimeout(resolve, IDLE_AFTER_MS));
      }
      if (isObsolete() || runSlice(work).done) return;
    }
  }

  private isWaitedFor(): boolean {
    return this.unanswered > 0 || performance.now() - this.lastRequest < PAUSE_MS;
  }

  private noteSlice<Step>(step: Step): Step {
    this.lastSlice = performance.now();
    return step;
  }
}

const SLICE_MS = 8;
const PAUSE_MS = 4;
const IDLE_AFTER_MS = 10;
const MAX_PAUSES = 8;
/** A step may run far past its slice, so in a burst of requests each slice holds one of them up. */
const MAX_PAUSES_FOR_REQUESTS = 50;

function runSlice<Result>(work: Work<Result>): IteratorResult<undefined, Result> {
  const deadline = performance.now() + SLICE_MS;
  for (;;) {
    const step = work.next();
    if (step.done || performance.now() >= deadline) return step;
  }
}

/** Two turns: the protocol library reads a message in one and dispatches it in the next. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}
