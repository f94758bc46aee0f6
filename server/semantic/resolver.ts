import { withSpecifications } from '../conditions/condition';
import { withIdentifier, type VersionSet } from '../conditions/version-set';
import type { SourceFile } from '../files/source-file';
import type { Work } from '../files/work';
import type { ModuleTable } from '../modules/lookup/module-table';
import type { Owner } from '../project/build';
import { indexOf } from '../syntax/declarations/module-index';
import { treeOf } from '../syntax/tree-cache';
import type { Module } from '../syntax/tree/nodes';
import { Cycles } from './cycles';
import type { Scope, Subject } from './model';
import { Dependencies } from './pass/dependencies';
import type { ResolverOptions } from './resolver-options';

/**
 * The scopes and meanings that one request, or one run over a file, works out. It pins the trees that it reads and
 * knows nothing of later edits, so it outlives no change: see `ResolvedFile` for what does.
 */
export class Resolver {
  readonly followsGuesses: boolean;
  readonly dependencies: Dependencies;
  readonly onCondition: ResolverOptions['onCondition'];
  readonly cycles = new Cycles();
  /** The work of all questions so far. */
  totalSteps = 0;
  /** How many evaluations have used up a full allowance by running code, which no earlier question would have spared. */
  endlessEvaluations = 0;
  readonly replacements: ResolverOptions['replacements'];
  private readonly onInstance: ResolverOptions['onInstance'];
  private readonly trees: Map<SourceFile, Module>;
  private readonly imported = new Map<string, SourceFile | undefined>();
  private readonly owners = new Map<string, Owner>();
  private readonly byVersions = new Map<VersionSet, UnderVersions>();
  /** The meanings that a limit may have left incomplete. */
  private readonly incomplete: [Scope, Subject][] = [];
  private scopeCount = 0;
  private depth = 0;
  private steps = 0;
  private allowance = MAX_STEPS;
  private wasTooDeep = false;
  /** The steps that compile-time evaluations may still take for the present question. */
  private evaluationSteps = EVALUATIONS_PER_QUESTION * MAX_STEPS;
  private readonly maxEvaluationSteps: number;
  private isEvaluating = false;
  /** The steps of the present evaluation that a pause would lose. */
  private runningSteps = 0;
  /** The `effort` at which the work that `pausing` runs is broken off. */
  private pauseAt = Infinity;
  /** The `totalSteps` at which that work started again, until it gets to something new. */
  private resumedAt: number | undefined;
  private readingSteps = 0;

  constructor(
    readonly table: ModuleTable,
    {
      followsGuesses = false,
      replacements,
      onCondition,
      onInstance,
      trees,
      evaluationSteps = Infinity,
      dependencies = new Dependencies(),
    }: ResolverOptions = {},
  ) {
    this.followsGuesses = followsGuesses;
    this.replacements = replacements;
    this.maxEvaluationSteps = evaluationSteps;
    this.onCondition = onCondition;
    this.onInstance = onInstance;
    this.trees = trees ?? new Map<SourceFile, Module>();
    this.dependencies = dependencies;
  }

  /** Whether the present question ran into a limit, so that parts of its answer are missing. */
  get isCutShort(): boolean {
    return this.wasTooDeep || this.steps > this.allowance;
  }

  /** `totalSteps` with the reading of modules, as a measure of the time that has passed. */
  get effort(): number {
    return this.totalSteps + this.readingSteps;
  }

  /** Whether the work in hand serves some other part of the question, and is not the question itself. */
  get isNested(): boolean {
    return this.depth > 0;
  }

  /** Starts a question, which may take that many steps. */
  begin(allowance = MAX_STEPS): void {
    this.forgetIncomplete(0);
    this.steps = 0;
    this.allowance = allowance;
    this.wasTooDeep = false;
    this.evaluationSteps = Math.min(EVALUATIONS_PER_QUESTION * allowance, this.maxEvaluationSteps);
  }

  /**
   * Does part of the present question with pauses. The work is broken off for each and started again, and gets further
   * each time since the meanings that it finished are kept. So it must change nothing else before its end.
   */
  *pausing<Result>(work: () => Result): Work<Result> {
    for (let pauses = 0; ; pauses++) {
      this.pauseAt = this.effort + STEPS_BETWEEN_PAUSES + pauses * STEPS_TO_RESUME;
      this.resumedAt = pauses > 0 ? this.totalSteps : undefined;
      try {
        return work();
      } catch (thrown) {
        if (thrown !== PAUSE) throw thrown;
      } finally {
        this.pauseAt = Infinity;
      }
      this.steps -= Math.min(this.steps, STEPS_TO_RESUME);
      yield;
    }
  }

  /** Call it where something lasting has just been done. */
  mayPause(): void {
    if (this.isCutShort) return;
    if (this.resumedAt !== undefined) {
      // It does at least as much new work as it had to repeat, so that pauses at most double the whole.
      this.pauseAt = Math.max(this.pauseAt, this.effort + this.totalSteps - this.resumedAt);
      this.resumedAt = undefined;
    }
    if (this.effort <= this.pauseAt) return;
    // An evaluation starts over, so it must have run little code, and have its full allowance again.
    const canStartOver = this.runningSteps < STEPS_TO_RESUME && this.evaluationSteps - this.steps >= 3 * MAX_STEPS;
    if (!this.isEvaluating || canStartOver) throw PAUSE;
  }

  /** Marks the present question as one that ran into a limit. */
  cutShort(): void {
    this.wasTooDeep = true;
  }

  /** Every recursion that the source text can drive goes through here. Past a limit it gives the fallback. */
  bounded<Result>(fallback: Result, work: () => Result): Result {
    if (this.depth >= MAX_DEPTH) this.wasTooDeep = true;
    // The answer is lost by then, and all the work on the way back would be done again. A guess may still gain from it.
    if (this.wasTooDeep && this.depth >= SHALLOW_DEPTH && !this.followsGuesses) return fallback;
    // A question that has used up its steps can still look its own name up.
    const allowance = this.depth < SHALLOW_DEPTH ? 2 * this.allowance : this.allowance;
    if (this.depth >= MAX_DEPTH || ++this.steps > allowance) return fallback;
    this.depth++;
    this.totalSteps++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  /** Does a compile-time evaluation on steps of its own, so that one which never ends leaves the question its own. */
  evaluating<Result>(work: () => Result | undefined): Result | undefined {
    if (this.isEvaluating) return this.bounded(undefined, work);
    if (this.isCutShort) return undefined;
    const [steps, allowance, first] = [this.steps, this.allowance, this.incomplete.length];
    [this.steps, this.allowance, this.isEvaluating] = [0, Math.min(MAX_STEPS, this.evaluationSteps), true];
    this.runningSteps = 0;
    try {
      const result = this.bounded(undefined, work);
      const isSpent = this.isCutShort;
      if (isSpent && this.runningSteps > 0.9 * MAX_STEPS) this.endlessEvaluations++;
      // With less than the full allowance, or deep in other work, it had no fair chance.
      this.wasTooDeep = this.wasTooDeep ? this.depth > MAX_DEPTH / 4 : isSpent && this.allowance < MAX_STEPS;
      if (!this.wasTooDeep) this.forgetIncomplete(first);
      return isSpent ? undefined : result;
    } finally {
      this.evaluationSteps -= this.steps;
      [this.steps, this.allowance, this.isEvaluating] = [steps, allowance, false];
    }
  }

  /** Counts work that is no recursion. False if the steps are used up. */
  spend(steps: number): boolean {
    this.totalSteps += steps;
    this.runningSteps += steps;
    return (this.steps += steps) <= this.allowance;
  }

  canAfford(steps: number): boolean {
    return this.steps + steps <= this.allowance;
  }

  /** Has the next question work the node out again, if this one ran into a limit. */
  forgetIfCutShort(scope: Scope, node: Subject): void {
    if (this.isCutShort) this.incomplete.push([scope, node]);
  }

  /** The same tree for as long as this resolver lives. */
  treeOf(source: SourceFile): Module {
    let tree = this.trees.get(source);
    if (tree) return tree;
    this.trees.set(source, (tree = treeOf(source)));
    this.noteReading(source, CHARACTERS_PARSED_PER_STEP);
    return tree;
  }

  /** `versions` must be the table's own or come from `assuming`. */
  moduleScope(source: SourceFile, versions = this.table.versions): Scope {
    const { moduleScopes } = this.under(versions);
    let scope = moduleScopes.get(source);
    if (!scope) {
      const node = this.treeOf(source);
      scope = this.newScope({
        source,
        versions,
        node,
        role: 'body',
        parent: undefined,
        isInstance: false,
        isExact: true,
      });
      moduleScopes.set(source, scope);
    }
    return scope;
  }

  newScope(parts: Omit<Scope, 'id' | 'resolver' | 'declarations' | 'children' | 'meanings' | 'lookups'>): Scope {
    const { source, versions, node, role, parent, bindings, site, isInstance, isExact } = parts;
    if (bindings && role === 'template') this.onInstance?.(node, source);
    return {
      id: this.scopeCount++,
      resolver: this,
      source,
      versions,
      node,
      role,
      parent,
      bindings,
      site,
      isInstance,
      isExact,
      declarations: undefined,
      children: undefined,
      meanings: undefined,
      lookups: undefined,
    };
  }

  /** The version set with one identifier set or unset. Equal questions give the same object. */
  assuming(versions: VersionSet, keyword: keyof VersionSet, name: string, holds: boolean): VersionSet {
    const { variants } = this.under(versions);
    const key = `${keyword} ${name} ${holds}`;
    let variant = variants.get(key);
    if (!variant) variants.set(key, (variant = withIdentifier(versions, keyword, name, holds)));
    return variant;
  }

  /** The version set with what the module sets itself. */
  versionsIn(source: SourceFile, versions: VersionSet): VersionSet {
    const { byModule } = this.under(versions);
    let own = byModule.get(source);
    if (!own) byModule.set(source, (own = withSpecifications(versions, indexOf(source).specifications)));
    return own;
  }

  importedModule(name: string, importer: SourceFile): SourceFile | undefined {
    const key = this.table.build.importBindings ? `${name} ${importer.path}` : name;
    let source = this.imported.get(key);
    if (source || this.imported.has(key)) return source;
    source = this.table.resolve(name, importer);
    source &&= this.replacements?.get(source.path) ?? source;
    if (source) this.dependencies.addFile(source);
    this.imported.set(key, source);
    if (source) this.noteReading(source, CHARACTERS_INDEXED_PER_STEP);
    return source;
  }

  /** `ModuleTable.ownerOf`, which is too slow to ask at every lookup. */
  ownerOf(path: string): Owner {
    let owner = this.owners.get(path);
    if (!owner) this.owners.set(path, (owner = this.table.ownerOf(path)));
    return owner;
  }

  private noteReading({ length }: SourceFile, charactersPerStep: number): void {
    this.readingSteps += Math.ceil(length / charactersPerStep);
    this.mayPause();
  }

  private forgetIncomplete(first: number): void {
    if (this.incomplete.length <= first) return;
    for (const [scope, node] of this.incomplete.splice(first)) scope.meanings?.delete(node);
  }

  private under(versions: VersionSet): UnderVersions {
    let known = this.byVersions.get(versions);
    if (!known) {
      known = { moduleScopes: new Map(), byModule: new Map(), variants: new Map() };
      this.byVersions.set(versions, known);
    }
    return known;
  }
}

/** The program as it reads under one version set. */
interface UnderVersions {
  readonly moduleScopes: Map<SourceFile, Scope>;
  readonly byModule: Map<SourceFile, VersionSet>;
  readonly variants: Map<string, VersionSet>;
}

const MAX_STEPS = 20_000;
const EVALUATIONS_PER_QUESTION = 5;
const MAX_DEPTH = 200;
const SHALLOW_DEPTH = 2;
const STEPS_BETWEEN_PAUSES = 400;
/** About what it takes to get back to where the work was broken off. */
const STEPS_TO_RESUME = 40;
const CHARACTERS_PARSED_PER_STEP = 250;
const CHARACTERS_INDEXED_PER_STEP = 1000;
const PAUSE = new Error('paused');
