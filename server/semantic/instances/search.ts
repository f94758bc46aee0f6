// Finding the instances of the templates around a place, backwards from their uses.
import { both } from '../../conditions/truth';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Node } from '../../syntax/tree/nodes';
import type { Scope } from '../model';
import type { Resolver } from '../resolver';
import { scopeOfPath } from '../scopes/scopes';
import type { Followed } from './alias-arguments';
import { assumedScope } from './assumptions';
import { isFullyBound, MAX_PLACES, templatesAlong, type Placement } from './places';
import { aliasDeclaredBy, operatorOf, stepsToParse, stepsToSearch, wordsOf, type TemplateAt, type Uses } from './uses';

/** A place whose instances are wanted: the one that the search is for, or a use of a template around another. */
export interface Site {
  readonly source: SourceFile;
  readonly path: readonly Node[];
  /**
   * True if the place is understood, so that the arguments of further templates around it have no bearing. With
   * `isLast`, nothing more will be known about it.
   */
  readonly visit: (place: Placement, isLast: boolean) => boolean;
  /** The long part of `visit`. It is done just before that, with pauses. */
  readonly prepare?: (place: Placement) => unknown;
}

/**
 * A site is read with the arguments of none of the templates around it. If that does not settle it, it waits for the
 * instances of the outermost, then of the next; and the uses of those templates become sites in their turn.
 */
export class InstanceSearch {
  /** False once a use could not be followed. */
  isComplete = true;
  /** What it has read, in steps at a flat rate: unlike the resolver's, they do not depend on what earlier questions left. */
  extent = 0;
  private readonly sources = new Set<SourceFile>();
  private readonly templates = new Map<Node, Wanted>();
  /** Sites to be read in an instance that was just found. They go before all scans. */
  private readonly visits: Work<unknown>[] = [];
  /** They take turns, so that a template with many uses does not starve the others. */
  private readonly scans: Scan[] = [];
  private readonly waiting = new Map<Site, Set<number>>();

  constructor(
    private readonly uses: Uses,
    private readonly resolverFor: (path: string) => Resolver,
    private readonly followsGuesses: boolean,
    private readonly stepsLeft: () => number,
  ) {}

  /** Yields after each small step, so that the caller can stop it. */
  *run(site: Site): Work<void> {
    this.sources.add(site.source);
    yield* this.start(site);
    while (this.visits.length + this.scans.length > 0) {
      yield;
      const visit = this.visits.shift();
      const scan = visit ? undefined : this.scans.shift();
      if (visit) yield* visit;
      let step = scan?.next();
      for (; step?.done === false && !step.value; step = scan?.next()) yield;
      if (scan && !step?.done) this.scans.push(scan);
    }
  }

  private *start(site: Site): Work<void> {
    const { source, path } = site;
    const resolver = this.resolverFor(source.path);
    const module = resolver.moduleScope(source, scopeOfPath(resolver, source, path).versions);
    if (yield* this.read(site, { scope: module, truth: 'yes', uses: [] }, 0)) return;
    this.begin(resolver);
    const assumed = assumedScope(module, path);
    if (assumed) {
      const place: Placement = { path, scope: assumed, truth: 'maybe', uses: [] };
      if (site.prepare) yield* resolver.pausing(() => site.prepare?.(place));
      site.visit(place, false);
    }
    if (resolver.isCutShort) this.extent += STEPS_PER_SITE;
  }

  /** Reads the site in an instance of the `level`th template around it, or for 0 in its module. */
  private *read(site: Site, { scope, truth, uses }: Instance, level: number): Work<boolean> {
    const { resolver } = scope;
    const { path } = site;
    const around = templatesAlong(path);
    this.begin(resolver);
    const places = yield* resolver.pausing(() =>
      this.uses.placesBelow(scope, path, level === 0 ? 0 : around[level - 1]),
    );
    if (resolver.isCutShort) this.extent += STEPS_PER_SITE;
    let isSettled = true;
    for (const place of places) {
      if (this.stepsLeft() <= 0) return (this.isComplete = false);
      this.begin(resolver);
      if (site.prepare) yield* resolver.pausing(() => site.prepare?.(place));
      isSettled = site.visit({ ...place, truth: both(truth, place.truth), uses }, level === around.length) && isSettled;
      this.extent += resolver.isCutShort ? STEPS_PER_SITE : STEPS_PER_PLACE;
      this.isComplete &&= !resolver.isCutShort && places.length < MAX_PLACES;
    }
    // A guess does not wait to see whether the outer template is the one that matters.
    const last = isSettled ? level : this.followsGuesses ? around.length : Math.min(level + 1, around.length);
    for (let next = level + 1; next <= last; next++) {
      if (!this.followsGuesses || mayTellMore(path[around[next - 1]], path)) this.wait(site, next);
    }
    return isSettled;
  }

  private begin(resolver: Resolver): void {
    resolver.begin(this.followsGuesses ? STEPS_PER_SITE : Math.min(STEPS_PER_SITE, this.stepsLeft()));
  }

  private wait(site: Site, level: number): void {
    const levels = this.waiting.get(site) ?? new Set();
    if (levels.has(level)) return;
    this.waiting.set(site, levels.add(level));
    const path = site.path.slice(0, templatesAlong(site.path)[level - 1] + 1);
    const { instances, readers } = this.wanted({ source: site.source, path });
    const reader = (instance: Instance): void => void this.visits.push(this.read(site, instance, level));
    readers.push(reader);
    instances.forEach(reader);
  }

  private wanted(template: TemplateAt): Wanted {
    const { source, path } = template;
    const node = path[path.length - 1];
    let wanted = this.templates.get(node);
    if (!wanted) {
      this.templates.set(node, (wanted = { ...template, instances: new Map(), readers: [], words: new Set() }));
      this.isComplete &&= !operatorOf(template);
      for (const word of wordsOf(template)) this.addWord(wanted, word);
      if (node.kind === 'lambda') this.visits.push(this.addUse(wanted, source, path));
    }
    return wanted;
  }

  private addWord(wanted: Wanted, word: string): void {
    if (wanted.words.has(word)) return;
    wanted.words.add(word);
    this.scans.push(this.scan(wanted, word));
  }

  private *scan(wanted: Wanted, word: string): Scan {
    for (const use of this.uses.of(wanted, word)) {
      if (use?.kind === 'hidden') this.isComplete = false;
      if (use?.kind === 'searched') this.extent += stepsToSearch(use.source);
      if (use?.kind === 'written') {
        if (!this.sources.has(use.source)) this.extent += stepsToParse(use.source);
        this.sources.add(use.source);
        yield* this.addUse(wanted, use.source, use.path);
      }
      if (wanted.instances.size >= MAX_INSTANCES) return;
      yield use && 'advanced';
    }
  }

  private addUse(wanted: Wanted, source: SourceFile, path: readonly Node[]): Work<void> {
    let made: Followed | undefined;
    const prepare = (place: Placement): unknown => (made = this.uses.instancesAt(wanted, place));
    const visit = (place: Placement, isLast: boolean): boolean => {
      if (!made) return true;
      this.extent += STEPS_PER_USE;
      const isBound = made.instances.every(({ scope }) => isFullyBound(scope));
      const alias = aliasDeclaredBy(place.path);
      if (alias !== undefined && (made.instances.length === 0 || !isBound)) this.addWord(wanted, alias);
      const isSettled = made.isComplete && isBound;
      const isFinal = isSettled || isLast;
      const worthReading = made.instances.filter(
        ({ scope }) => isFinal || (this.followsGuesses && isPartlyBound(scope)),
      );
      for (const { scope, truth } of worthReading)
        this.addInstance(wanted, { scope, truth: both(truth, place.truth), uses: [...place.uses, place] });
      this.isComplete &&= made.isComplete || !isLast;
      return isSettled;
    };
    return this.start({ source, path, prepare, visit });
  }

  private addInstance({ instances, readers }: Wanted, instance: Instance): void {
    if (instances.has(instance.scope) || instances.size >= MAX_INSTANCES) return;
    instances.set(instance.scope, instance);
    this.extent += STEPS_PER_INSTANCE;
    this.isComplete &&= instances.size < MAX_INSTANCES;
    for (const reader of readers) reader(instance);
  }
}

/** Undefined is a pause, which does not end its turn. */
type Scan = Generator<'advanced' | undefined, void, undefined>;

/** With the first use that made it. */
type Instance = Omit<Placement, 'path'>;

interface Wanted extends TemplateAt {
  readonly instances: Map<Scope, Instance>;
  /** The sites inside it, each waiting for its instances. */
  readonly readers: ((instance: Instance) => void)[];
  /** Its name and those of its aliases. */
  readonly words: Set<string>;
}

/** All instances of `f()(…)` are alike, but for the names that it takes from its host if it is mixed in. */
function mayTellMore(template: Node, path: readonly Node[]): boolean {
  return (
    template.kind !== 'function' || template.templateParameters?.length !== 0 || path.at(-1)?.kind === 'identifier'
  );
}

function isPartlyBound({ bindings, site }: Scope): boolean {
  return site !== undefined || [...(bindings?.values() ?? [])].some(({ kind }) => kind !== 'unknown');
}

const MAX_INSTANCES = 200;
const STEPS_PER_SITE = 10_000;
const STEPS_PER_PLACE = 10;
const STEPS_PER_USE = 20;
const STEPS_PER_INSTANCE = 100;
