import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { isTemplated, resolvePath, scopeOfPath, type Resolver } from '../../semantic';
import { detach } from '../../syntax/scan/statements';
import type { Node } from '../../syntax/tree/nodes';
import { touches } from '../../text/span';
import type { Location } from '../../workspace/location';
import type { Area } from './area';
import type { Corpus } from './corpus';
import type { Declared } from './declared';
import { Families } from './families';
import { meetingsBelow } from './inheritance';
import { templatesAround, visitMixedIn } from './mixin-sites';
import { mayBeMember, readingOf, type Reading } from './reading';
import { laterRounds } from './rounds';
import { Variants } from './variants';
import { wordPaths } from './word-paths';

/** One occurrence of the word, with all its readings taken together. */
export interface Sighting extends Location, Reading {
  /** It stands in a template, which any module may instantiate with its own types. */
  readonly isGeneric: boolean;
  /** Whether template arguments or call arguments follow. */
  readonly follower: '!' | '(' | undefined;
}

/** All occurrences of one word, and which of its declarations must keep the same name. */
export class Survey {
  readonly sightings: Sighting[] = [];
  readonly families = new Families();
  private readonly byFile = new Map<string, readonly Sighting[]>();
  /** The names of those that declare the word. */
  private readonly interfaces = new Set<string>();

  private constructor(
    readonly corpus: Corpus,
    readonly word: string,
    readonly area: Area,
    private readonly choosesOverloads: boolean,
  ) {}

  /** Without `choosesOverloads`, a call means all the functions of its home. */
  static *of(corpus: Corpus, word: string, area: Area, choosesOverloads = false): Work<Survey> {
    const survey = new Survey(corpus, word, area, choosesOverloads);
    const variants = new Variants(corpus, area.sources);
    for (const source of area.sources) yield* survey.addFile(source, variants);
    const { families, interfaces } = survey;
    families.tieInterfaceFiles();
    const methods = families.declarationsIn().filter(({ kind, place }) => kind === 'function' && place === 'member');
    const family = families.of(methods.at(0)?.home ?? '');
    if (methods.some(({ home }) => !family.has(home))) {
      for (const meeting of yield* meetingsBelow(corpus, interfaces, word)) families.tie(meeting);
    }
    return survey;
  }

  sightingsIn(path: string): readonly Sighting[] {
    return this.byFile.get(path) ?? [];
  }

  sightingAt({ path, start }: Location): Sighting | undefined {
    return this.sightingsIn(path).find((sighting) => sighting.start === start);
  }

  private *addFile(source: SourceFile, variants: Variants): Work<void> {
    const { corpus, area } = this;
    const own = corpus.resolverFor(source.path);
    const consulted = new Set<SourceFile>();
    const sightings = new Map<number, Sighting>();
    for (const path of this.pathsIn(own, source)) {
      const sighting = yield* this.sight(own, source, path);
      sightings.set(sighting.start, sighting);
      for (const each of own.versionsByModule.keys()) consulted.add(each);
      yield;
    }
    const isVaried = !area.within && corpus.ownerOf(source.path) === 'project';
    for (const table of isVaried ? variants.of(source, own.table, consulted) : []) {
      const resolver = corpus.resolverFor(source.path, table);
      for (const path of this.pathsIn(resolver, source)) {
        const first = sightings.get(path[path.length - 1].start);
        if (!first || first.meant[0]?.place === 'local' || first.meant[0]?.place === 'parameter') continue;
        const other = this.read(resolver, source, path, false);
        if (other.meant.length > 0 && this.isBound(other)) {
          const meant = other.meant.filter(({ home }) => !first.meant.some((known) => known.home === home));
          const doubt = first.doubt === 'not found' ? undefined : first.doubt;
          sightings.set(first.start, { ...first, ...this.joined({ ...first, doubt }, { ...other, meant }) });
        }
        yield;
      }
    }
    this.byFile.set(source.path, [...sightings.values()]);
    for (const sighting of sightings.values()) {
      const { meant, overridden, rivals, isDeclaration } = sighting;
      if (isDeclaration) this.families.tie([...meant, ...overridden]);
      this.families.note([...meant, ...rivals]);
      this.sightings.push(sighting);
    }
  }

  private *pathsIn(resolver: Resolver, source: SourceFile): Generator<readonly Node[]> {
    const { sources, within } = this.area;
    for (const path of wordPaths(resolver, source, this.word)) {
      const [parent, word] = path.slice(-2);
      const holder = word.kind === 'name' ? parent.kind : undefined;
      const isInside = !within || (source === sources[0] && touches(within, word.start));
      if (holder === 'namedArgument' || (isInside && !NO_SYMBOLS.has(holder))) yield path;
    }
  }

  private *sight(resolver: Resolver, source: SourceFile, path: readonly Node[]): Work<Sighting> {
    const own = this.read(resolver, source, path, this.choosesOverloads);
    const { isDeclaration } = own;
    const word = path[path.length - 1];
    const at = path.length - (word.kind === 'identifier' ? 1 : 2);
    const [parent, use] = path.slice(at - 1);
    let reading = yield* this.withSites(source, path, own);
    const isLocal = word.kind === 'identifier' && own.meant.at(0)?.extent !== undefined;
    if (!isDeclaration && !isLocal && (word.kind === 'identifier' || use.kind === 'member')) {
      for (const round of laterRounds(resolver, source, path)) {
        reading = this.joined(reading, readingOf(round, this.word, undefined));
        yield;
      }
    }
    const holder = isDeclaration ? path.findLast((node) => node.kind === 'aggregate') : undefined;
    if (holder?.keyword === 'interface' && holder.name) this.interfaces.add(detach(holder.name.text));
    if (!isDeclaration && parent.kind === 'alias' && parent.target === use && parent.name.text === this.word) {
      const alias = this.read(resolver, source, [...path.slice(0, at), parent.name], false);
      for (const target of reading.doubt ? [] : reading.meant) this.families.lead(target, alias.meant[0]);
    }
    const isInstantiated = parent.kind === 'instance' && parent.template === use;
    const isCalled = parent.kind === 'call' && parent.callee === use;
    return {
      path: source.path,
      start: word.start,
      end: word.end,
      isDeclaration,
      meant: shared(reading.meant),
      overridden: shared(reading.overridden),
      rivals: shared(reading.rivals),
      doubt: reading.doubt,
      isGeneric: isGeneric(path),
      follower: isInstantiated ? '!' : isCalled ? '(' : undefined,
    };
  }

  private read(resolver: Resolver, source: SourceFile, path: readonly Node[], choosesOverloads: boolean): Reading {
    const resolving = { resolve: () => resolvePath(resolver, source, path), choosesOverloads };
    return readingOf({ path, scope: scopeOfPath(resolver, source, path) }, this.word, resolving);
  }

  /** Inside a mixin template, the places where it is mixed in decide. */
  private *withSites(source: SourceFile, path: readonly Node[], own: Reading): Work<Reading> {
    const templates = templatesAround(path);
    const [parent, word] = path.slice(-2);
    const isInside = ({ path: file, start }: Declared): boolean =>
      file === source.path && templates[0].start < start && start < templates[0].end;
    if (templates.length === 0 || (own.isDeclaration && own.meant[0].place !== 'member')) return own;
    const isName = word.kind === 'identifier' || parent.kind === 'member';
    if (!own.isDeclaration && (!isName || (own.meant.length > 0 && !own.doubt && own.meant.every(isInside))))
      return own;

    const readings: Reading[] = [];
    yield* visitMixedIn(this.corpus, source, path, (placing) =>
      readings.push(readingOf(placing, this.word, undefined)),
    );
    const isOnlyMixedIn = templates.some(({ isMixin }) => isMixin);
    if (readings.length === 0)
      return isOnlyMixedIn && own.doubt === 'not found' ? { ...own, doubt: 'unknown site' } : own;
    if (own.isDeclaration || !isOnlyMixedIn) readings.unshift(mayBeMember(own) ? own : { ...own, doubt: undefined });
    return readings.reduce((one, other) => this.joined(one, other));
  }

  /** Two readings of one word. Where each is bound to one home, the two homes are tied. */
  private joined(one: Reading, other: Reading): Reading {
    const union = (key: 'meant' | 'overridden' | 'rivals'): Declared[] => [...new Set([...one[key], ...other[key]])];
    const meant = union('meant');
    if (this.isBound(one) && this.isBound(other)) this.families.tie(meant);
    return { ...one, meant, overridden: union('overridden'), rivals: union('rivals'), doubt: one.doubt ?? other.doubt };
  }

  private isBound({ meant, doubt }: Reading): boolean {
    return !doubt && this.families.areTied(meant);
  }
}

/** Whether types from any module may reach that place. */
export function isGeneric(path: readonly Node[]): boolean {
  const outermost = path.find(({ kind }) => kind === 'lambda' || kind === 'function' || kind === 'specialBlock');
  return outermost?.kind === 'lambda' || path.some(isTemplated);
}

/** Most lists have one entry or none, and a search may keep several for each of a million words. */
function shared(list: readonly Declared[]): readonly Declared[] {
  if (list.length !== 1) return list.length === 0 ? NONE : list;
  const known = singles.get(list[0]) ?? list;
  singles.set(list[0], known);
  return known;
}

const NONE: readonly Declared[] = [];
const singles = new WeakMap<Declared, readonly Declared[]>();

/** The nodes whose names are no symbols. */
// prettier-ignore
const NO_SYMBOLS = new Set<Node['kind'] | undefined>([
  'moduleName', 'traits', 'scopeGuard', 'conditionalBranch', 'conditionSpecification',
]);
