import { truthOf, type Condition } from '../../conditions/condition';
import { isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { finish, type Work } from '../../files/work';
import type { Resolver } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import { isReexport } from '../../syntax/declarations/reexports';
import { firstComponentOf } from '../../syntax/dotted-names';
import { scanOf } from '../../syntax/scan/scan';
import { Configurations } from './configurations';
import { mixedInAt } from './mixed-in-code';
import { readCode } from './written-code';

/** What importing a module may give in any configuration. It errs on the side of more names. */
export class Offer {
  /** The module and those that it imports publicly, with the names that they are imported by. */
  readonly modules = new Map<SourceFile, string>();
  /** The first components of their names. */
  readonly packages = new Set<string>();
  /** False if one of them is not found or is not D. */
  isComplete = true;
  /** The same, but for what the build's own identifiers switch off. */
  private isCompleteAsBuilt = true;
  private readonly indexed: ReadonlySet<string>[] = [];
  private readonly declarers = new Map<string, readonly SourceFile[]>();
  private generated: ReadonlySet<string> | 'unknown' | undefined;

  private constructor(private readonly resolver: Resolver) {}

  static *of(resolver: Resolver, name: string, importer: SourceFile): Work<Offer> {
    const first = resolver.importedModule(name, importer);
    const known = byResolver.get(resolver) ?? new Map<SourceFile | undefined, Offer>();
    byResolver.set(resolver, known);
    let offer = known.get(first);
    if (!offer) yield* (offer = new Offer(resolver)).read(first, name);
    known.set(first, offer);
    return offer;
  }

  get first(): SourceFile | undefined {
    return this.modules.keys().next().value;
  }

  /** Whether a mixin at the top level of one of its modules may declare more than `declarersOf` tells. */
  get hasMixins(): boolean {
    return [...this.modules.keys()].some(hasMixin);
  }

  /** Whether one in the standard library may, which `generatedNames` leaves out. */
  get hasLibraryMixins(): boolean {
    return [...this.modules.keys()].filter(hasMixin).length > this.generators().length;
  }

  /** Whether all its names are written out, as far as it lies outside the standard library. */
  get isPlain(): boolean {
    return this.isCompleteAsBuilt && this.generators().length === 0;
  }

  /** False for most words that it lacks, without a module being parsed. */
  mayDeclare(word: string): boolean {
    return this.indexed.some((names) => names.has(word));
  }

  declarersOf(word: string): readonly SourceFile[] {
    if (!this.mayDeclare(word)) return NONE;
    let declarers = this.declarers.get(word);
    if (!declarers)
      this.declarers.set(word, (declarers = [...this.modules.keys()].filter((each) => this.exports(each, word))));
    return declarers;
  }

  /** Whether that module comes with it for every importer. */
  surelyHas(module: SourceFile, holds: Holds): boolean {
    const reached = new Set(this.first && this.modules.has(module) ? [this.first] : []);
    for (const source of reached) {
      if (source === module) return true;
      for (const { node, condition } of indexOf(source).reexports) {
        const isSure = node.modifiers.visibility === 'public' && holds(condition, source);
        const target = isSure && this.resolver.importedModule(node.name, source);
        if (target && this.modules.has(target)) reached.add(target);
      }
    }
    return false;
  }

  /** The module and name behind the word, through public selective imports. Where that is not certain, its own module. */
  originOf(word: string, holds: Holds, depth = 0): string | undefined {
    const declarers = this.declarersOf(word);
    const isSure = declarers.some((module) => this.surelyHas(module, holds));
    const origin = isSure && this.originIn(declarers[0], word, holds, depth);
    if (origin && declarers.slice(1).every((each) => this.originIn(each, word, holds, depth) === origin)) return origin;
    return this.first && `${this.first.path} ${word}`;
  }

  /** What those mixins may declare, outside the standard library. */
  *generatedNames(): Work<ReadonlySet<string> | 'unknown'> {
    if (this.generated) return this.generated;
    const { resolver } = this;
    const names = new Set<string>();
    for (const source of this.generators()) {
      const node = resolver.treeOf(source);
      const { mixins, stringMixins } = declarationsOf({ node, role: 'body' });
      const topLevel = new Set<unknown>([...mixins, ...stringMixins].map((entry) => entry.node));
      const configurations = new Configurations(resolver, source);
      for (const at of (yield* readCode(node)).mixins.filter((each) => topLevel.has(each.node))) {
        const code = yield* configurations.pausing(() => mixedInAt(at, configurations));
        if (!code || code.hasPublicImport) return (this.generated = 'unknown');
        for (const name of code.declared) names.add(name);
        yield;
      }
    }
    return (this.generated = names);
  }

  private originIn(module: SourceFile, word: string, holds: Holds, depth: number): string {
    const mayForward = depth < MAX_FORWARDINGS && scanOf(module).imports.some(({ isPublic }) => isPublic);
    const entries = (mayForward && declarationsOf(this.resolver.moduleScope(module)).names.get(word)) || [];
    const [{ node, owner, condition } = {}] = entries.length === 1 ? entries : [];
    if (
      node?.kind !== 'importBinding' ||
      owner?.kind !== 'import' ||
      owner.modifiers.visibility !== 'public' ||
      !holds(condition, module)
    )
      return `${module.path} ${word}`;
    const offer = finish(Offer.of(this.resolver, owner.modules[owner.modules.length - 1].name.text, module));
    return offer.originOf(node.name.text, holds, depth + 1) ?? `${module.path} ${word}`;
  }

  private exports(source: SourceFile, word: string): boolean {
    const entries =
      indexOf(source).names.has(word) && declarationsOf(this.resolver.moduleScope(source)).names.get(word);
    return (
      !!entries &&
      entries.some(({ node, owner }) =>
        owner?.kind === 'import'
          ? isReexport(owner)
          : !('modifiers' in node) || node.modifiers.visibility !== 'private',
      )
    );
  }

  private generators(): SourceFile[] {
    const { table } = this.resolver;
    return [...this.modules.keys()].filter((source) => hasMixin(source) && table.ownerOf(source.path) !== 'stdlib');
  }

  private *read(first: SourceFile | undefined, name: string): Work<void> {
    const { resolver, modules } = this;
    const add = (source: SourceFile | undefined, as: string, isOff = (): boolean => false): void => {
      this.packages.add(firstComponentOf(as));
      if (source && isDSource(source.path)) modules.set(source, as);
      else [this.isComplete, this.isCompleteAsBuilt] = [false, this.isCompleteAsBuilt && isOff()];
    };
    add(first, name);
    for (const source of modules.keys()) {
      this.indexed.push(indexOf(source).names);
      for (const { node, condition } of indexOf(source).reexports) {
        const isOff = (): boolean => truthOf(condition, resolver.versionsIn(source, resolver.table.versions)) === 'no';
        add(resolver.importedModule(node.name, source), node.name, isOff);
      }
      yield;
    }
  }
}

/** Whether a condition in that module holds wherever the code in question is compiled. */
export type Holds = (condition: Condition | undefined, module: SourceFile) => boolean;

const MAX_FORWARDINGS = 8;
/** Offers hold for as long as the resolver that has noted their files. */
const byResolver = new WeakMap<Resolver, Map<SourceFile | undefined, Offer>>();
const NONE: readonly SourceFile[] = [];

function hasMixin(source: SourceFile): boolean {
  const { hasStringMixin, hasTemplateMixin } = indexOf(source);
  return hasStringMixin || hasTemplateMixin;
}
