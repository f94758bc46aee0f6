import type { Work } from '../files/work';
import type { Project } from '../project/build';
import type { Workspace } from '../workspace/workspace';

/**
 * For what is offered unasked. Work on a small project is always seen through, however slow the machine; in a large one
 * it is given up after a moment, with no result.
 */
export function* withDeadline<Result>(workspace: Workspace, work: Work<Result>): Work<Result | undefined> {
  const deadline = performance.now() + TIME_BUDGET_MS;
  const projects = yield* discoveryWithDeadline(workspace);
  if (!projects) return undefined;
  const size = projects
    .flatMap(({ builds }) => builds)
    .reduce((sum, { roots, looseFiles }) => sum + roots.length + looseFiles.length, 0);
  return yield* until(size <= SMALL_PROJECT_FILES ? Infinity : deadline, work, 1);
}

/** The projects, unless there is much left to read for them. */
export function discoveryWithDeadline(workspace: Workspace): Work<Project[] | undefined> {
  return until(performance.now() + TIME_BUDGET_MS, workspace.projects(), SMALL_DISCOVERY_STEPS);
}

const TIME_BUDGET_MS = 20;
const SMALL_DISCOVERY_STEPS = 100;
const SMALL_PROJECT_FILES = 200;

function* until<Result>(deadline: number, work: Work<Result>, leastSteps: number): Work<Result | undefined> {
  for (let steps = 0; steps < leastSteps || performance.now() < deadline; steps++) {
    const step = work.next();
    if (step.done) return step.value;
    yield;
  }
  return undefined;
}
