// What an import does besides giving names: it links modules in, orders their constructors, and settles misnamed files.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { rootNameOf, type ImportSite, type ModuleNode } from '../../modules/graph/import-graph';
import { isIncluded } from '../../modules/graph/include-patterns';
import type { Analysis } from '../../modules/loader/analysis';
import { mentionsForeignClasses, type Resolver } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { hasOrderDependentImport } from '../code-actions/organise-imports';
import type { ImportItem } from './import-items';
import type { ImportUsage } from './import-usage';
import { holdsAt } from './written-code';

/**
 * Those of the items that can go together without the program losing a module that acts by being linked. The standard
 * library's constructors serve only its own functions.
 */
export function* withoutSideEffects(
  usage: ImportUsage,
  unused: readonly ImportItem[],
  analysis: Analysis,
): Work<ImportItem[]> {
  const { resolver, source } = usage;
  const { graph } = analysis;
  const file = graph.nodes.get(source.path);
  const targetOf = (item: ImportItem): ModuleNode | undefined => graph.nodes.get(usage.offerOf(item).first?.path ?? '');
  const isLibrary = (item: ImportItem): boolean => targetOf(item)?.owner === 'stdlib';
  if (unused.every(isLibrary)) return [...unused];
  if (!file || (graph.suspects.length > 0 && (yield* hasOrderDependentImport(graph, file))))
    return unused.filter(isLibrary);

  const links = new Links(resolver, analysis, file, runsOnlyTests(usage));
  const removed = new Set(unused);
  for (const item of unused.filter((each) => !isLibrary(each))) {
    const target = targetOf(item);
    const ways = usage.items.flatMap((other) => {
      const isSure = other.holder.kind === 'module' || other.holder === item.holder;
      const stays = !removed.has(other) && isSure && !other.isInLoop && holdsAt(other.at.condition, item.at);
      return (stays && targetOf(other)) || [];
    });
    if (target && ways.includes(target)) continue;
    const needed = target && (yield* links.actingBehind(target));
    for (const way of ways) if (needed?.size) for (const node of yield* links.surelyBehind(way)) needed.delete(node);
    if (needed?.size !== 0) removed.delete(item);
  }
  return [...removed];
}

/** The modules that the imports of one file lead to. */
class Links {
  private readonly known: Known;
  private readonly sure = new Map<ModuleNode, ReadonlySet<ModuleNode>>();
  private importers: ReadonlySet<ModuleNode> | undefined;
  /** Those of the importers that have a constructor. */
  private constructing: readonly ModuleNode[] | undefined;
  private isProgram: boolean | undefined;

  constructor(
    private readonly resolver: Resolver,
    private readonly analysis: Analysis,
    private readonly file: ModuleNode,
    private readonly runsOnlyTests: boolean,
  ) {
    const byResolver = runsOnlyTests ? knownForTests : knownForCode;
    this.known = byResolver.get(resolver) ?? { idle: new Set(), acts: new Map(), visits: 0 };
    byResolver.set(resolver, this.known);
  }

  /** The acting modules that the file owes to an import of that one, in any branch. Undefined if there are too many to look at. */
  *actingBehind(start: ModuleNode): Work<Set<ModuleNode> | undefined> {
    const { known } = this;
    const { idle, acts } = known;
    const isSpent = known.visits > MAX_VISITS && acts.size > SMALL_GRAPH;
    const reached = new Set([start]);
    const acting: ModuleNode[] = [];
    for (const node of reached) {
      if (node.owner === 'stdlib' || idle.has(node)) continue;
      if (reached.size > (isSpent ? MAX_MODULES_WHEN_SPENT : MAX_MODULES)) return undefined;
      known.visits++;
      if (!acts.has(node)) yield void acts.set(node, this.hasConstructor(node) || this.isLinkedByImport(node));
      if (acts.get(node)) acting.push(node);
      for (const { target } of node.sites) if (target) reached.add(target);
    }
    if (acting.length === 0) for (const node of reached) idle.add(node);
    else if (isSpent) return undefined;
    yield;
    const owed = new Set<ModuleNode>();
    for (const node of acting) if (node !== this.file && !(yield* this.isLinkedAnyway(node))) owed.add(node);
    return owed;
  }

  /** A way back to the file does not count, since the modules along it may drop their imports by counting on the file's. */
  *surelyBehind(start: ModuleNode): Work<ReadonlySet<ModuleNode>> {
    const known = this.sure.get(start);
    if (known) return known;
    const reached = new Set([start]);
    for (const node of this.importersOfFile().has(start) ? [] : reached) {
      for (const site of node.sites) if (site.target && isUnconditional(site)) reached.add(site.target);
      yield;
    }
    this.known.visits += reached.size;
    this.sure.set(start, reached);
    return reached;
  }

  /** A program's roots are all linked, unlike a library's. The import then matters only to the order of constructors. */
  private *isLinkedAnyway(node: ModuleNode): Work<boolean> {
    const { table, roots } = this.analysis.graph;
    if (!table.isRoot(node.path) || !(this.isProgram ??= roots.some(({ hasMain }) => hasMain))) return false;
    if (!this.constructing) {
      const constructing: ModuleNode[] = [];
      for (const each of this.importersOfFile()) {
        if (this.hasConstructor(each)) constructing.push(each);
        yield;
      }
      this.constructing = constructing;
    }
    return this.constructing.every((each) => each === node);
  }

  /** Directly or not, and with the file itself. */
  private importersOfFile(): ReadonlySet<ModuleNode> {
    if (this.importers) return this.importers;
    const reached = new Set([this.file]);
    for (const { importers } of reached) for (const { file } of importers) reached.add(file);
    this.known.visits += reached.size;
    return (this.importers = reached);
  }

  /** One in a template or a string may become part of any module that imports it. */
  private hasConstructor(node: ModuleNode): boolean {
    const source = this.sourceOf(node);
    if (!source || !node.scan || node.scan.constructors.length > 0 || traitsOf(source).constructorCount > 0)
      return true;
    const lenders = new Set([node]);
    for (const lender of traitsOf(source).hasMixin ? lenders : []) {
      const lent = this.sourceOf(lender);
      const written = lender.scan?.constructors.filter(({ context }) => !context.isSpeculative).length ?? 0;
      if (lent && traitsOf(lent).constructorCount > written) return true;
      for (const { target, list, index } of lender.sites) {
        const isSeen = lender === node || (list === 'imports' && lender.scan?.imports[index]?.isPublic);
        if (target && isSeen && target.owner !== 'stdlib') lenders.add(target);
      }
    }
    return false;
  }

  /** Whether `-i` may be what compiles the module, and it holds something that counts without being named. */
  private isLinkedByImport(node: ModuleNode): boolean {
    const { table } = this.analysis.graph;
    const { build } = table;
    const source = this.sourceOf(node);
    const isByImport =
      build.roots.length === 0 ? node.owner === 'project' : isIncluded(build, rootNameOf(node), node.path);
    if (!source || !isByImport || table.isRoot(node.path)) return false;
    const { hasTests, instructsLinker, hasForeignLinkage } = traitsOf(source);
    if (
      node.hasMain ||
      instructsLinker ||
      (hasTests && (this.runsOnlyTests || (build.unittest && build.roots.length > 0)))
    )
      return true;
    const names = hasForeignLinkage
      ? declarationsOf({ node: this.resolver.treeOf(source), role: 'body' }).names
      : undefined;
    return [...(names?.values() ?? [])].flat().some(({ node: each }) => {
      if (each.kind === 'function') return each.body !== undefined && !each.templateParameters;
      if (each.kind === 'aggregate') return mentionsForeignClasses(source);
      return each.kind === 'variable' && !each.modifiers.storage.includes('enum');
    });
  }

  private sourceOf({ path }: ModuleNode): SourceFile | undefined {
    const source = this.resolver.table.files.source(path);
    if (source) this.resolver.dependencies.addFile(source);
    return source;
  }
}

const MAX_MODULES = 5000;
/** Each file may walk the whole graph. Past this many visits for one resolver, a large one gets only short walks. */
const MAX_VISITS = 30_000;
const SMALL_GRAPH = 2000;
const MAX_MODULES_WHEN_SPENT = 50;
/** What is known holds for as long as the resolver that has noted the files. */
const knownForCode = new WeakMap<Resolver, Known>();
/** For a file that `runsOnlyTests`, a unit test acts too. */
const knownForTests = new WeakMap<Resolver, Known>();

interface Known {
  /** Whether a module acts by being linked. */
  readonly acts: Map<ModuleNode, boolean>;
  /** The modules behind which none does. */
  readonly idle: Set<ModuleNode>;
  visits: number;
}

function isUnconditional({ list, context }: ImportSite): boolean {
  return list === 'imports' && !context.isSpeculative && !context.condition;
}

/** A file with no code of its own but an empty `main` is there to bring others' unit tests together. */
function runsOnlyTests({ code }: ImportUsage): boolean {
  return code.uses.size === 0 && [...code.declared].every((name) => name === 'main');
}

/** By the text, so that strings for mixins count. */
interface Traits {
  readonly constructorCount: number;
  readonly hasMixin: boolean;
  readonly hasTests: boolean;
  readonly instructsLinker: boolean;
  readonly hasForeignLinkage: boolean;
}

const traitsBySource = new WeakMap<SourceFile, Traits>();

function traitsOf(source: SourceFile): Traits {
  let traits = traitsBySource.get(source);
  if (!traits) {
    const { text } = source;
    const constructorCount = text.match(/\bstatic\s+~?\s*this\s*\(|\bcrt_(?:con|de)structor\b/g)?.length ?? 0;
    traits = {
      constructorCount,
      hasMixin: /\bmixin\b/.test(text),
      hasTests: /\bunittest\b/.test(text),
      instructsLinker: /\bpragma\s*\(\s*(?:lib|linkerDirective|startaddress|mangle)\b|^\s*export\b/m.test(text),
      hasForeignLinkage: /\bextern\s*\(\s*(?!D\s*\))/.test(text),
    };
    traitsBySource.set(source, traits);
  }
  return traits;
}
