// What the names inside a template mean in its instances.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Module, Node } from '../../syntax/tree/nodes';
import type { Workspace } from '../../workspace/workspace';
import type { Scope } from '../model';
import { Resolver } from '../resolver';
import type { ResolverOptions } from '../resolver-options';
import type { Placement } from './places';
import { InstanceSearch } from './search';
import { Uses } from './uses';

export interface PlacesInInstances {
  readonly places: readonly Placement[];
  /** The workspace makes no other instance. False if a use could not be followed, or the search was cut short. */
  readonly isComplete: boolean;
}

/** How far a guess searches, by `InstanceSearch.extent`. */
export interface GuessLimits {
  readonly maxExtent?: number;
  /** What a settled place tells. The search goes on a little after each that is news, and longer after a `stand-in`. */
  readonly worthOf?: (place: Placement) => 'nothing new' | 'news' | 'stand-in';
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
    { maxExtent = EXTENT_TO_GUESS, worthOf }: GuessLimits = {},
  ): Work<PlacesInInstances> {
    const { followsGuesses = false } = this.options;
    const places = new Map<Scope, Placement>();
    const limit = this.steps + (followsGuesses ? STEPS_TO_GUESS : STEPS_TO_BE_SURE);
    let end = followsGuesses ? maxExtent : Infinity;
    let isAnswered = false;
    const visit = (place: Placement, isLast: boolean): boolean => {
      const isDone = isSettled(place);
      if (isDone || isLast) places.set(place.scope, place);
      if (!isDone || !followsGuesses) return isDone;
      const worth = worthOf?.(place) ?? (isAnswered ? 'nothing new' : 'news');
      if (worth !== 'nothing new') end = Math.min(maxExtent, search.extent + EXTENT_AFTER[worth]);
      isAnswered = true;
      return isDone;
    };
    const stepsLeft = (): number => Math.min(limit - this.steps, end - search.extent);
    const search: InstanceSearch = new InstanceSearch(this.uses, this.resolverFor, followsGuesses, stepsLeft);
    const work = search.run({ source, path, visit });
    let isFinished = false;
    for (; !isFinished && stepsLeft() > 0; this.uses.steps += followsGuesses ? 0 : 1) {
      isFinished = work.next().done === true;
      yield;
    }
    return { places: [...places.values()], isComplete: isFinished && search.isComplete };
  }

  /** The work of all searches so far. */
  get steps(): number {
    let { steps } = this.uses;
    for (const { totalSteps } of this.resolvers.values()) steps += totalSteps;
    return steps;
  }

  /** The characters of the files whose trees it pins. */
  get pinnedCharacters(): number {
    let characters = 0;
    for (const { length } of this.trees.keys()) characters += length;
    return characters;
  }
}

const STEPS_TO_BE_SURE = 300_000;
/** Only a safety net: a guess ends by its extent, so that it is the same whatever was asked before. */
const STEPS_TO_GUESS = 60_000;
const EXTENT_TO_GUESS = 40_000;
const EXTENT_AFTER = { news: 800, 'stand-in': 6_000 };
