import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { hasInstances, isTemplated, shortened, type ResolvedInTree } from '../../semantic';
import { detach } from '../../syntax/scan/statements';
import { addTo } from '../../text/lists';
import { touches } from '../../text/span';
import { keyOfLocation, type Location } from '../../workspace/location';
import type { Area } from './area';
import { classify, classifyIn, type Classification } from './classification';
import { flippedBuildsOf, otherBuildsOf, placementsUnder } from './configurations';
import type { Declared } from './declared';
import { findInExpansions, type Computed, type Copy } from './expansions';
import { inheritedImplementations } from './inherited-implementations';
import { meaningsInInstances, templatesAround } from './instances';
import { occurrenceAt, useOf, type Occurrence } from './occurrence';
import { Program } from './program';
import { RenameGroups } from './rename-groups';
import type { WrittenMixin } from './string-mixins';

/** All occurrences of one word, and which of its declarations must keep the same name. */
export class ReferenceSearch {
  readonly groups = new RenameGroups();
  /** The names that string mixins compute, each at the keyword of its mixin. They are none of the `occurrences`. */
  computed: readonly Computed[] = [];
  copies: readonly Copy[] = [];
  private readonly byFile = new Map<string, Occurrence[]>();
  /** The names of those that declare the word. */
  private readonly interfaces = new Set<string>();

  private constructor(
    readonly program: Program,
    readonly word: string,
    readonly area: Area,
    readonly mixins: readonly WrittenMixin[],
    private readonly isForEdit: boolean,
  ) {}

  /**
   * With `isForEdit`, a call means all overloads of its declaring scope, and every file is read in its other
   * configurations even if the word has one declaration in sight.
   */
  static *of(
    program: Program,
    word: string,
    area: Area,
    mixins: readonly WrittenMixin[],
    isForEdit: boolean,
  ): Work<ReferenceSearch> {
    const search = new ReferenceSearch(program, word, area, mixins, isForEdit);
    const { groups, interfaces } = search;
    for (const source of area.sources) yield* search.addFile(source);
    if (!area.within && (isForEdit || groups.scopeCount > 1 || search.occurrences.some(({ unseen }) => unseen))) {
      for (const source of area.sources)
        if (program.ownerOf(source.path) === 'project') yield* search.addConfigurations(source);
    }
    yield* search.addExpansions();
    groups.tieInterfaceFiles();
    const methods = groups.declarationsIn().filter(({ kind, place }) => kind === 'function' && place === 'member');
    const group = groups.of(methods.at(0)?.declaringScope ?? '');
    if (methods.some(({ declaringScope }) => !group.has(declaringScope))) {
      for (const meeting of yield* inheritedImplementations(program, interfaces, word)) groups.tie(meeting);
    }
    return search;
  }

  get occurrences(): Occurrence[] {
    return [...this.byFile.values()].flat();
  }

  occurrencesIn(path: string): readonly Occurrence[] {
    return this.byFile.get(path) ?? [];
  }

  occurrenceAt({ path, start }: Location): Occurrence | undefined {
    return this.occurrencesIn(path).find((occurrence) => occurrence.start === start);
  }

  private *addFile(source: SourceFile): Work<void> {
    const { program, word, area } = this;
    const occurrences: Occurrence[] = [];
    this.byFile.set(source.path, occurrences);
    for (const found of program.resolved(source).each({ word, choosesOverloads: !this.isForEdit })) {
      if (!found) {
        yield;
        continue;
      }
      const { name, path } = found;
      const holder = path[path.length - 1].kind === 'name' ? path[path.length - 2].kind : undefined;
      const isInside = !area.within || (source === area.sources[0] && touches(area.within, name.start));
      if (holder === 'namedArgument' || isInside) {
        const occurrence = yield* this.occurrenceOf(source, found);
        const { meant, overridden, overloads, isDeclaration } = occurrence;
        if (isDeclaration) this.groups.tie([...meant, ...overridden]);
        this.groups.note(meant, overloads);
        occurrences.push(occurrence);
      }
      yield;
    }
  }

  private *addConfigurations(source: SourceFile): Work<void> {
    const { program, area } = this;
    const occurrences = this.byFile.get(source.path) ?? [];
    const varied = occurrences.flatMap(({ isDeclaration, meant, start }, index) =>
      (isDeclaration && meant[0].place !== 'member') || meant.at(0)?.extent ? [] : { index, start },
    );
    const starts = varied.map(({ start }) => start);
    const flipped = yield* flippedBuildsOf(program, source, starts);
    for (const configuration of [...otherBuildsOf(program, source, area.sources), ...flipped]) {
      const placementAt = placementsUnder(program, source, configuration);
      for (const { index, start } of varied) {
        const { path, scope } = placementAt(start);
        const [first, other] = [occurrences[index], classifyIn(program, path, scope)];
        yield;
        if (!other || other.meant.length === 0 || !this.isBound(other)) continue;
        const isNew = (each: Declared): boolean =>
          !first.meant.some(({ declaringScope }) => declaringScope === each.declaringScope);
        const own = {
          ...first,
          unseen: first.unseen === 'import' || first.unseen === 'mixin' ? undefined : first.unseen,
        };
        occurrences[index] = { ...first, ...this.joined(own, { ...other, meant: other.meant.filter(isNew) }) };
        if (first.isDeclaration) this.groups.tie([...first.meant, ...other.overridden]);
        this.groups.note(other.meant);
      }
    }
  }

  private *occurrenceOf(source: SourceFile, { name, path: live, scope }: ResolvedInTree): Work<Occurrence> {
    const { program } = this;
    const path = shortened(live);
    const own = classify(program, name, path, scope);
    const meanings = this.area.within ? [own] : yield* meaningsInInstances(program, source, path, own);
    // For references, the types that one template is given have nothing to do with each other.
    const ties = this.isForEdit || !hasInstances(path) || templatesAround(path).some(({ isMixin }) => isMixin);
    const whole = meanings.reduce((one, other) => this.joined(one, other, ties));
    const holder = own.isDeclaration ? path.findLast((node) => node.kind === 'aggregate') : undefined;
    if (holder?.keyword === 'interface' && holder.name) this.interfaces.add(detach(holder.name.text));
    const [parent, use] = useOf(path);
    if (!own.isDeclaration && parent.kind === 'alias' && parent.target === use && parent.name.text === this.word) {
      const alias = program.declaredAt({ path: source.path, offset: parent.name.start });
      for (const target of whole.unseen ? [] : whole.meant) this.groups.lead(target, alias);
    }
    const occurrence = occurrenceAt({ path: source.path, start: name.start, end: name.end }, path, whole);
    if (!own.unseen || whole.unseen) return occurrence;
    const names = path
      .filter(isTemplated)
      .flatMap((node) => ('name' in node && node.name ? detach(node.name.text) : []));
    return { ...occurrence, templates: names };
  }

  /** A word in a literal is one occurrence, however many mixins compile it. */
  private *addExpansions(): Work<void> {
    const { written, computed, copies } = yield* findInExpansions(this.program, this.word, this.mixins, this.groups);
    [this.computed, this.copies] = [computed, copies];
    const byPlace = new Map<string, Occurrence>();
    for (const occurrence of written) {
      const key = keyOfLocation(occurrence);
      const first = byPlace.get(key);
      byPlace.set(key, first ? { ...first, ...this.joined(first, occurrence, this.isForEdit) } : occurrence);
    }
    for (const { meant, overloads } of [...written, ...computed]) this.groups.note(meant, overloads);
    for (const occurrence of byPlace.values()) addTo(this.byFile, occurrence.path, occurrence);
  }

  /** Two meanings of one word. Where each is bound to one declaring scope, the two are tied. */
  private joined(one: Classification, other: Classification, ties = true): Classification {
    const union = (key: 'meant' | 'overridden' | 'overloads'): Declared[] => [...new Set([...one[key], ...other[key]])];
    const meant = union('meant');
    if (ties && this.isBound(one) && this.isBound(other)) this.groups.tie(meant);
    const unseen = one.unseen ?? other.unseen;
    return {
      isDeclaration: one.isDeclaration,
      meant,
      overridden: union('overridden'),
      overloads: union('overloads'),
      unseen,
    };
  }

  private isBound({ meant, unseen }: Classification): boolean {
    return !unseen && this.groups.areTied(meant);
  }
}
