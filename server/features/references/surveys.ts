// What is worked out about a place in all its instances, whatever the word. It is kept until any file changes.
import type { Work } from '../../files/work';
import { keyOfLocation, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import type { Program } from './program';

/** The results of one kind of survey. A workspace cannot hold them itself, since its layer knows nothing of this one. */
export class Surveys<Result> {
  private readonly byWorkspace = new WeakMap<Workspace, { revision: number; results: Map<string, Result> }>();

  /** A result is not kept if it is about edited texts, or the limit of the request cut it short. */
  *at(program: Program, place: Omit<Location, 'end'>, survey: () => Work<Result>): Work<Result> {
    const { workspace, replacements } = program;
    if (replacements) return yield* survey();
    const { revision } = workspace;
    let kept = this.byWorkspace.get(workspace);
    if (kept?.revision !== revision) this.byWorkspace.set(workspace, (kept = { revision, results: new Map() }));
    const key = keyOfLocation(place);
    const known = kept.results.get(key);
    if (known !== undefined) return known;
    const hadSteps = program.hasStepsFor('survey');
    const result = yield* survey();
    if (hadSteps) kept.results.set(key, result);
    return result;
  }
}
