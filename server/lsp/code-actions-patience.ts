import type { Work } from '../files/work';

/**
 * For what is offered unasked. Work on a small project is always seen through, however slow the machine; in a large one
 * that is still being read it is given up, with no result.
 */
export function* briefly<Result>(work: Work<Result>): Work<Result | undefined> {
  const deadline = performance.now() + BRIEF_MS;
  for (let steps = 0; steps < BRIEF_STEPS || performance.now() < deadline; steps++) {
    const step = work.next();
    if (step.done) return step.value;
    yield;
  }
  return undefined;
}

const BRIEF_STEPS = 400;
const BRIEF_MS = 40;
