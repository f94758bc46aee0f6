// What the names inside a template mean in its instances.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Module, Node } from '../../syntax/tree/nodes';
import type { Workspace } from '../../workspace/workspace';
import { resolveIn, type Resolution } from '../lookup/resolve';
import type { Scope } from '../model';
import { Resolver, type ResolverOptions } from '../resolver';
import type { Placement } from './places';
import { InstanceSearch } from './search';
import { Uses } from './uses';

export interface PlacesInInstances {
  readonly places: readonly Placement[];
  /** The workspace makes no other instance. False if a use could not be followed, or the search was cut short. */
  readonly isComplete: boolean;
}

/**
 * Finds the instances that a workspace makes. It pins the trees that it reads, so it outlives no change. With
 * `followsGuesses` it is quick rather than thorough: it stops soon after the first place that is settled.
 */
export class Instances {
  private readonly resolvers = new Map<ModuleTable, Resolver>();
  private readonly trees = new Map<SourceFile, Module>();
  private readonly uses: Uses;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: Pick<ResolverOptions, 'followsGuesses' | 'replacements'> = {},
    /** Gives the files to search for uses, in place of all those of the workspace. */
    only?: () => readonly string[],
  ) {
    this.uses = new Uses(workspace, this.resolverFor, options.replacements, only);
  }

  /** The resolver that the places in that file are read with. */
  readonly resolverFor = (path: string): Resolver => {
    const table = this.workspace.tableFor(path);
    let resolver = this.resolvers.get(table);
    if (!resolver) this.resolvers.set(table, (resolver = new Resolver(table, { ...this.options, trees: this.trees })));
    return resolver;
  };

  /**
   * The end of a path in each instance and each iteration of a loop over a sequence, and under the parameters' defaults
   * and specializations. Where `isSettled` holds with the arguments of an outer template, those of inner ones stay open.
   */
  *placesOf(
    source: SourceFile,
    path: readonly Node[],
    isSettled: (place: Placement) => boolean,
  ): Work<PlacesInInstances> {
    const { followsGuesses = false } = this.options;
    const places = new Map<Scope, Placement>();
    let limit = this.steps + (followsGuesses ? STEPS_TO_GUESS : STEPS_TO_BE_SURE);
    const visit = (place: Placement, isLast: boolean): boolean => {
      const isDone = isSettled(place);
      if (isDone || isLast) places.set(place.scope, place);
      if (isDone && followsGuesses) limit = Math.min(limit, this.steps + STEPS_AFTER_FIRST_GUESS);
      return isDone;
    };
    const search = new InstanceSearch(this.uses, this.resolverFor, followsGuesses, () => limit - this.steps);
    const work = search.run({ source, path, visit });
    let isFinished = false;
    for (; !isFinished && this.steps < limit; this.uses.steps++) {
      isFinished = work.next().done === true;
      yield;
    }
    return { places: [...places.values()], isComplete: isFinished && search.isComplete };
  }

  /** What the word at the end of the path refers to in each of its places. One that is `absent` there is no error. */
  *resolutionsOf(
    source: SourceFile,
    path: readonly Node[],
    isSettled = ({ answer }: Resolution): boolean => answer.kind !== 'unknown',
  ): Work<{ readonly resolutions: readonly Resolution[]; readonly isComplete: boolean }> {
    const resolutions = new Map<Scope, Resolution | undefined>();
    const { places, isComplete } = yield* this.placesOf(source, path, (place) => {
      const resolution = resolveIn(place.path, place.scope);
      resolutions.set(place.scope, resolution);
      return !resolution || isSettled(resolution);
    });
    return { resolutions: places.flatMap(({ scope }) => resolutions.get(scope) ?? []), isComplete };
  }

  /** The work of all searches so far. */
  get steps(): number {
    let { steps } = this.uses;
    for (const { totalSteps } of this.resolvers.values()) steps += totalSteps;
    return steps;
  }
}

const STEPS_TO_BE_SURE = 300_000;
const STEPS_TO_GUESS = 30_000;
const STEPS_AFTER_FIRST_GUESS = 2_000;
