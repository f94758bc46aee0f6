import { isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Resolver } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import { firstComponentOf } from '../../syntax/dotted-names';
import { Configurations } from './configurations';
import { mixedInAt } from './mixed-in-code';
import { readCode } from './written-code';

/** What importing a module may give in any configuration. It errs on the side of more names. */
export class Offer {
  /** The module and those that it imports publicly, with the names that they are imported by. */
  readonly modules = new Map<SourceFile, string>();
  /** Those of `modules` that come with it in every configuration and for every importer. */
  readonly certain = new Set<SourceFile>();
  /** The first components of their names. */
  readonly packages = new Set<string>();
  /** False if one of them is not found or is not D. */
  isComplete = true;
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

  /** Whether all its names are written out, as far as it lies outside the standard library. */
  get isPlain(): boolean {
    return this.isComplete && this.generators().length === 0;
  }

  declarersOf(word: string): readonly SourceFile[] {
    let declarers = this.declarers.get(word);
    if (!declarers) {
      declarers = NONE;
      for (const source of this.modules.keys()) if (indexOf(source).names.has(word)) declarers = [...declarers, source];
      this.declarers.set(word, declarers);
    }
    return declarers;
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
      for (const at of readCode(node).mixins.filter((each) => topLevel.has(each.node))) {
        const code = mixedInAt(at, configurations);
        if (!code || code.hasPublicImport) return (this.generated = 'unknown');
        for (const name of code.declared) names.add(name);
        yield;
      }
    }
    return (this.generated = names);
  }

  private generators(): SourceFile[] {
    const { table } = this.resolver;
    return [...this.modules.keys()].filter((source) => hasMixin(source) && table.ownerOf(source.path) !== 'stdlib');
  }

  private *read(first: SourceFile | undefined, name: string): Work<void> {
    const { resolver, modules, certain } = this;
    const add = (source: SourceFile | undefined, as: string): void => {
      this.packages.add(firstComponentOf(as));
      if (source && isDSource(source.path)) modules.set(source, as);
      else this.isComplete = false;
    };
    add(first, name);
    for (const source of modules.keys()) {
      for (const { node } of indexOf(source).reexports) add(resolver.importedModule(node.name, source), node.name);
      yield;
    }
    if (this.first) certain.add(this.first);
    for (const source of certain) {
      for (const { node, condition } of indexOf(source).reexports) {
        const target = !condition && node.modifiers.visibility === 'public' && resolver.importedModule(node.name, source);
        if (target && modules.has(target)) certain.add(target);
      }
    }
  }
}

/** Offers hold for as long as the resolver that has noted their files. */
const byResolver = new WeakMap<Resolver, Map<SourceFile | undefined, Offer>>();
const NONE: readonly SourceFile[] = [];

function hasMixin(source: SourceFile): boolean {
  const { hasStringMixin, hasTemplateMixin } = indexOf(source);
  return hasStringMixin || hasTemplateMixin;
}
