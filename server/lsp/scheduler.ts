import type { Work } from '../files/work';
import type { Workspace } from '../workspace/workspace';

/**
 * Work that nobody waits for, the most urgent first: what the open documents show, what their next request may need,
 * and all else.
 */
const URGENCIES = ['open documents', 'preparation', 'rest'] as const;
export type Urgency = (typeof URGENCIES)[number];

/** Runs long work in short slices, so that the messages which arrive meanwhile are served in between. */
export class Scheduler {
  private lastRequest = 0;
  /** When each urgency last had a slice. */
  private readonly lastSlices = URGENCIES.map(() => 0);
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
        const step = runSlice(work);
        if (step.done) return step.value;
      }
    } finally {
      this.unanswered--;
      // The answer is written a turn later, and no slice must come between.
      this.noteRequest();
    }
  }

  /**
   * Beside a request or more urgent work, it gets only an occasional slice. It is given up, with no result, as soon as
   * `isObsolete` says so.
   */
  async inBackground<Result>(
    urgency: Urgency,
    work: Work<Result>,
    isObsolete = (): boolean => false,
  ): Promise<Result | undefined> {
    const rank = URGENCIES.indexOf(urgency);
    for (; ; await nextTurn()) {
      for (let pauses = 0; pauses < MAX_PAUSES && this.isBusyAbove(rank) && !isObsolete(); pauses++) {
        await new Promise((resolve) => setTimeout(resolve, PAUSE_MS).unref());
      }
      if (isObsolete()) return undefined;
      const step = runSlice(work);
      this.lastSlices[rank] = performance.now();
      if (step.done) return step.value;
    }
  }

  private isBusyAbove(rank: number): boolean {
    const latest = Math.max(this.lastRequest, ...this.lastSlices.slice(0, rank));
    return this.unanswered > 0 || performance.now() - latest < PAUSE_MS;
  }
}

const SLICE_MS = 8;
const PAUSE_MS = 4;
/** A step may run far past its slice, so in a burst of requests each slice holds one of them up. */
const MAX_PAUSES = 50;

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
