import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { isTemplated, laterIterations, shortened, type ResolvedInTree } from '../../semantic';
import { detach } from '../../syntax/scan/statements';
import type { Node } from '../../syntax/tree/nodes';
import { touches } from '../../text/span';
import type { Location } from '../../workspace/location';
import type { Area } from './area';
import { classify, classifyIn, mayBeMember, type Classification } from './classification';
import { flippedBuildsOf, otherBuildsOf, placementsUnder } from './configurations';
import type { Declared } from './declared';
import { inheritedImplementations } from './inherited-implementations';
import { templatesAround, visitMixedIn } from './mixin-sites';
import { Program } from './program';
import { RenameGroups } from './rename-groups';

/** One place of the word, with all that it means there taken together. */
export interface Occurrence extends Location, Classification {
  /** It stands in a template, which any module may instantiate with its own types. */
  readonly isGeneric: boolean;
  /** It stands in an `is` or a `__traits(compiles)`, so what it means may decide which code is compiled. */
  readonly isSpeculative: boolean;
  /** Whether template arguments or call arguments follow. */
  readonly follower: '!' | '(' | undefined;
}

/** All occurrences of one word, and which of its declarations must keep the same name. */
export class ReferenceSearch {
  readonly groups = new RenameGroups();
  private readonly byFile = new Map<string, Occurrence[]>();
  /** The names of those that declare the word. */
  private readonly interfaces = new Set<string>();

  private constructor(
    readonly program: Program,
    readonly word: string,
    readonly area: Area,
    private readonly isForEdit: boolean,
  ) {}

  /**
   * With `isForEdit`, a call means all overloads of its declaring scope, and every file is read in its other
   * configurations even if the word has one declaration in sight.
   */
  static *of(program: Program, word: string, area: Area, isForEdit: boolean): Work<ReferenceSearch> {
    const search = new ReferenceSearch(program, word, area, isForEdit);
    const { groups, interfaces } = search;
    for (const source of area.sources) yield* search.addFile(source);
    if (!area.within && (isForEdit || groups.scopeCount > 1 || search.occurrences.some(({ unseen }) => unseen))) {
      for (const source of area.sources)
        if (program.ownerOf(source.path) === 'project') yield* search.addConfigurations(source);
    }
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
    const { isDeclaration } = own;
    const word = path[path.length - 1];
    const at = path.length - (word.kind === 'identifier' ? 1 : 2);
    const [parent, use] = path.slice(at - 1);
    let whole = yield* this.withMixinSites(source, path, own);
    const isLocal = word.kind === 'identifier' && own.meant.at(0)?.extent !== undefined;
    const isInLoop = path.some(({ kind }) => kind === 'foreach' || kind === 'staticForeach');
    if (isInLoop && !isLocal && (word.kind === 'identifier' || use.kind === 'member')) {
      for (const iteration of laterIterations(path, scope())) {
        whole = this.joined(whole, classifyIn(program, path, iteration) ?? whole);
        yield;
      }
    }
    const holder = isDeclaration ? path.findLast((node) => node.kind === 'aggregate') : undefined;
    if (holder?.keyword === 'interface' && holder.name) this.interfaces.add(detach(holder.name.text));
    if (!isDeclaration && parent.kind === 'alias' && parent.target === use && parent.name.text === this.word) {
      const alias = program.declaredAt({ path: source.path, offset: parent.name.start });
      for (const target of whole.unseen ? [] : whole.meant) this.groups.lead(target, alias);
    }
    const isInstantiated = parent.kind === 'instance' && parent.template === use;
    const isCalled = parent.kind === 'call' && parent.callee === use;
    const { meant, overloads, overridden, unseen } = whole;
    return {
      path: source.path,
      start: name.start,
      end: name.end,
      isDeclaration,
      meant,
      overloads,
      overridden,
      unseen,
      isGeneric: isGeneric(path),
      isSpeculative: path.some(
        (node) => node.kind === 'is' || (node.kind === 'traits' && node.name.text === 'compiles'),
      ),
      follower: isInstantiated ? '!' : isCalled ? '(' : undefined,
    };
  }

  /** Inside a mixin template, the places where it is mixed in decide. */
  private *withMixinSites(source: SourceFile, path: readonly Node[], own: Classification): Work<Classification> {
    const templates = templatesAround(path);
    const [parent, word] = path.slice(-2);
    const isInside = ({ path: file, start }: Declared): boolean =>
      file === source.path && templates[0].start < start && start < templates[0].end;
    if (templates.length === 0 || (own.isDeclaration && own.meant[0].place !== 'member')) return own;
    const isName = word.kind === 'identifier' || parent.kind === 'member';
    if (!own.isDeclaration && (!isName || (own.meant.length > 0 && !own.unseen && own.meant.every(isInside))))
      return own;

    const atSites: Classification[] = [];
    yield* visitMixedIn(this.program, source, path, ({ path: inner, scope }) =>
      atSites.push(classifyIn(this.program, inner, scope) ?? own),
    );
    if (atSites.length === 0) return own;
    if (own.isDeclaration || !templates.some(({ isMixin }) => isMixin))
      atSites.unshift(mayBeMember(own) ? own : { ...own, unseen: undefined });
    return atSites.reduce((one, other) => this.joined(one, other));
  }

  /** Two meanings of one word. Where each is bound to one declaring scope, the two are tied. */
  private joined(one: Classification, other: Classification): Classification {
    const union = (key: 'meant' | 'overridden' | 'overloads'): Declared[] => [...new Set([...one[key], ...other[key]])];
    const meant = union('meant');
    if (this.isBound(one) && this.isBound(other)) this.groups.tie(meant);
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

/** Whether types from any module may reach that place. */
export function isGeneric(path: readonly Node[]): boolean {
  const outermost = path.find(({ kind }) => kind === 'lambda' || kind === 'function' || kind === 'specialBlock');
  return outermost?.kind === 'lambda' || path.some(isTemplated);
}
