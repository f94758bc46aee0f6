import { conditionsAround, type Condition } from '../../conditions/condition';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import {
  isClosed,
  lookUp,
  ownMembers,
  scopeOfPath,
  scopesAround,
  typeOfScope,
  type Resolver,
  type Scope,
} from '../../semantic';
import { indexOf } from '../../syntax/declarations/module-index';
import { isNameWithin } from '../../syntax/dotted-names';
import type { Node } from '../../syntax/tree/nodes';
import { Configurations } from './configurations';
import { isHidden } from './hiding';
import { itemsOf, type ImportItem } from './import-items';
import { mayBeMember, Members } from './members';
import { mixedInAt, type MixedInCode } from './mixed-in-code';
import { Offer, type Holds } from './offers';
import {
  dottedNameFrom,
  excludeEachOther,
  holdsAt,
  MAX_DEPTH,
  pathTo,
  readCode,
  type Position,
  type Use,
  type WrittenCode,
} from './written-code';

/** Code in the reach of an import that may need anything of it: a mixin whose text is not known, or a name that is not found. */
interface UnknownUse {
  readonly form: 'unknown';
  readonly cause: 'mixin' | 'missing name';
  readonly at: Position;
}

export type AnyUse = Use | UnknownUse;

/**
 * Which words of a file each of its imports may serve. A word counts if the module offers it in any configuration,
 * unless it surely means something else. So the resolver can only rule a use out, and its failing to costs no safety.
 */
export class ImportUsage {
  readonly items: readonly ImportItem[];
  readonly configurations: Configurations;
  private readonly offers = new Map<string, Offer>();
  private readonly mixedIn = new Map<Position, MixedInCode | undefined>();
  private readonly members: Members;
  private steps = 0;
  private unexplained: { at: Position; isAbsent: boolean }[] | undefined;

  private constructor(
    readonly resolver: Resolver,
    readonly source: SourceFile,
    readonly code: WrittenCode,
  ) {
    this.items = this.code.imports.flatMap(itemsOf);
    this.configurations = new Configurations(resolver, source);
    this.members = new Members(this.configurations);
  }

  static *of(resolver: Resolver, source: SourceFile): Work<ImportUsage> {
    const usage = new ImportUsage(resolver, source, yield* readCode(resolver.treeOf(source)));
    yield;
    for (const name of new Set(['object', ...usage.items.map(({ module }) => module.name.text)]))
      usage.offers.set(name, yield* Offer.of(resolver, name, source));
    return usage;
  }

  /** What every module imports. */
  get runtime(): Offer {
    return this.offers.get('object') as Offer;
  }

  offerOf({ module }: ImportItem): Offer {
    return this.offers.get(module.name.text) as Offer;
  }

  /** Up to `limit` of the item's uses, the cheapest to find first. A use that `matters` refuses is not looked into. */
  *usesOf(item: ImportItem, matters: (use: AnyUse) => boolean, limit = Infinity): Work<AnyUse[]> {
    const uses: AnyUse[] = [];
    const members: Use[] = [];
    for (const use of this.candidates(item)) {
      if (!use || ++this.steps % USES_BETWEEN_PAUSES === 0) yield;
      if (!use || !(yield* this.configurations.pausing(() => matters(use)))) continue;
      if (use.form !== 'unknown' && (yield* this.members.isMember(use, item, 'as built'))) yield void members.push(use);
      else if (uses.push(use) >= limit) return uses;
    }
    for (const use of members) {
      if (!(yield* this.members.isMember(use, item, 'always')) && uses.push(use) >= limit) break;
      yield;
    }
    return uses;
  }

  /** Whether the item is in sight of the use and may give its word, whatever else does. */
  mayGive(item: ImportItem, use: Use): boolean {
    const hasWord =
      item.form === 'name'
        ? use.word === item.word
        : this.declarersOf(item, use).length > 0 || this.packagesOf(item).has(use.word);
    return hasWord && reaches(item, use.at) && mayLookInto(item, use);
  }

  /** The modules behind a whole import that declare the word. */
  declarersOf(item: ImportItem, { word, form, at }: Use): readonly SourceFile[] {
    const declarers = item.form === 'whole' ? this.offerOf(item).declarersOf(word) : [];
    // The standard library's range primitives are for arrays, which `foreach` iterates by itself.
    const isOfLoop = form === 'indirect' && (at.node.kind === 'foreach' || at.node.kind === 'staticForeach');
    return isOfLoop ? declarers.filter(({ path }) => this.resolver.table.ownerOf(path) !== 'stdlib') : declarers;
  }

  /** The modules behind an import that the use may name in full. */
  namedModulesOf(item: ImportItem, use: Use): SourceFile[] {
    const name = dottedNameFrom(use);
    const modules = item.form === 'name' ? [] : [...this.offerOf(item).modules];
    return modules.flatMap(([source, each]) => (isNameWithin(each, name) ? source : []));
  }

  /** Tells which conditions in other modules hold wherever the code at all the positions is compiled. */
  holdsElsewhere(...positions: Position[]): Holds {
    const isGivenByBuild = ({ kind, name }: Condition, module: SourceFile): boolean =>
      kind !== 'static-if' &&
      ![module, this.source].some((each) => indexOf(each).specifications.some((set) => set.name === name));
    return (condition, module) =>
      holdsAt(condition, ...positions) && conditionsAround(condition).every((each) => isGivenByBuild(each, module));
  }

  /** Whether one of the file's mixins may declare the word, or import a module. */
  mayBring(mixin: Node, word: string): boolean {
    const at = this.code.mixins.find(({ node }) => node === mixin);
    const code = at && this.mixedInAt(at);
    return !code || code.hasImport || code.declared.has(word);
  }

  /** Whether the aggregate of that scope around the use may have its word from a base or an `alias this`. */
  mayInherit({ word, at }: Use, { node }: Scope): boolean {
    const path = pathTo(at);
    return !this.configurations.allPass(path.slice(0, path.indexOf(node) + 2), (scope) => {
      const holder = typeOfScope(scope);
      return holder.kind === 'type' && isClosed(holder.type) && ownMembers(holder, word, scope, 'any').length === 0;
    });
  }

  /** Innermost first. Undefined for code that is nested too deep to be worth it. */
  scopesAt(at: Position): [Scope, number][] | undefined {
    if (at.depth > MAX_DEPTH) return undefined;
    return scopesAround(scopeOfPath(this.resolver, this.source, pathTo(at)), at.node.start);
  }

  /** Undefined stands for a pause. */
  private *candidates(item: ImportItem): Generator<AnyUse | undefined, void, undefined> {
    const offer = this.offerOf(item);
    const later: Use[] = [];
    for (const use of this.usesIn(this.code.uses, item)) {
      if (mayBeMember(use, item)) later.push(use);
      else yield use;
    }
    yield* later;
    const written = [this.code.uses];
    for (const at of this.code.mixins.filter((each) => reaches(item, each))) {
      const code = yield* this.configurations.pausing(() => this.mixedInAt(at));
      if (code) written.push(code.uses);
      yield* code ? this.usesIn(code.uses, item) : [{ form: 'unknown', cause: 'mixin', at } as const];
      yield;
    }
    if (item.form !== 'whole') return;
    const generated = offer.isComplete ? yield* offer.generatedNames() : 'unknown';
    if (generated === 'unknown') return yield { form: 'unknown', cause: 'missing name', at: item.at };
    for (const uses of written)
      for (const word of generated) yield* uses.get(word)?.filter((use) => this.isOpenTo(item, use)) ?? [];
    for (const { at, isAbsent } of (this.unexplained ??= yield* this.findUnexplained()))
      if (reaches(item, at) && (isAbsent || offer.hasLibraryMixins))
        yield { form: 'unknown', cause: 'missing name', at };
  }

  private *usesIn(uses: WrittenCode['uses'], item: ImportItem): Generator<Use, void> {
    const offer = this.offerOf(item);
    for (const word of item.word !== undefined ? [item.word] : item.form === 'whole' ? uses.keys() : []) {
      if (item.form === 'whole' && !offer.mayDeclare(word)) continue;
      for (const use of uses.get(word) ?? []) {
        if (!encloses(item.reach, use.at.node)) continue;
        if ((item.form === 'name' || this.declarersOf(item, use).length > 0) && this.isOpenTo(item, use)) yield use;
      }
    }
    for (const word of this.packagesOf(item)) {
      for (const use of uses.get(word) ?? []) {
        if (!this.isOpenTo(item, use)) continue;
        // A package that is named alone, or a module that no import gives, is reached through any import of that package.
        const names = (each: ImportItem): boolean => reaches(each, use.at) && this.namedModulesOf(each, use).length > 0;
        const isOwn = isNameWithin(this.resolver.table.nameOf(this.source), dottedNameFrom(use));
        if (names(item) || !(isOwn || this.items.some(names))) yield use;
      }
    }
  }

  private packagesOf(item: ImportItem): ReadonlySet<string> {
    return item.form === 'name' ? NO_PACKAGES : this.offerOf(item).packages;
  }

  /** Whether the use is in the item's reach, and no declaration that is written around it hides the item. */
  private isOpenTo(item: ImportItem, use: Use): boolean {
    if (!reaches(item, use.at) || !mayLookInto(item, use)) return false;
    if (use.form === 'indirect' || !this.code.declared.has(use.word)) return true;
    // A selective name is a declaration itself, and so is a package.
    const isDeclaration = item.form === 'name' || this.packagesOf(item).has(use.word);
    return !isHidden(use, this.scopesAt(use.at) ?? [], isDeclaration ? item.at.node : undefined);
  }

  private mixedInAt(at: Position): MixedInCode | undefined {
    if (!this.mixedIn.has(at))
      this.mixedIn.set(at, at.depth > MAX_DEPTH ? undefined : mixedInAt(at, this.configurations));
    return this.mixedIn.get(at);
  }

  /** The names that nothing in sight declares. Another release of a library may, or a mixin of one. */
  private *findUnexplained(): Work<{ at: Position; isAbsent: boolean }[]> {
    const { code, items, resolver, source } = this;
    const offers = [...this.offers.values()];
    const imported = new Set(items.flatMap((item) => item.word ?? [...this.packagesOf(item)]));
    const unexplained = [];
    for (const [word, uses] of code.uses) {
      if (code.declared.has(word) || imported.has(word) || word.startsWith('__')) continue;
      const plain = uses.filter(({ form, at }) => form === 'plain' && at.depth <= MAX_DEPTH);
      if (plain.length === 0 || offers.some((offer) => offer.mayDeclare(word))) continue;
      const { at } = plain[0];
      const scope = scopeOfPath(resolver, source, pathTo(at));
      const answer = yield* resolver.pausing(() => lookUp(word, scope, at.node.start));
      const isAbsent = answer.kind === 'absent' || (answer.kind === 'unknown' && answer.reason === 'C++ namespace');
      if (answer.kind !== 'found' || answer.symbols.some(({ supplier }) => supplier))
        for (const use of plain) unexplained.push({ at: use.at, isAbsent });
      yield;
    }
    return unexplained;
  }
}

export function reaches(item: ImportItem, at: Position): boolean {
  return encloses(item.reach, at.node) && !excludeEachOther(item.at, at);
}

export function encloses(outer: Node, inner: Node): boolean {
  return outer.kind === 'module' || (outer.start <= inner.start && inner.end <= outer.end);
}

/** From outside an aggregate, its whole imports serve only derived classes, and its selective names also follow a dot. */
function mayLookInto({ holder, form }: ImportItem, use: Use): boolean {
  if (holder.kind !== 'aggregate' || form === 'name' || encloses(holder, use.at.node)) return true;
  for (let at: Position | undefined = use.at; at; at = at.parent) {
    const { node } = at;
    if ((node.kind === 'aggregate' && node.bases.length > 0) || (node.kind === 'guarded' && node.keyword === 'with'))
      return true;
  }
  return use.form === 'indirect';
}

const USES_BETWEEN_PAUSES = 5;
const NO_PACKAGES: ReadonlySet<string> = new Set();
