import type { Work } from '../../files/work';
import type { Phase } from '../../syntax/scan/scan';
import { loadedNameOf, rootNameOf, type ImportGraph, type ImportSite, type ModuleNode } from '../graph/import-graph';
import { isIncluded } from '../graph/include-patterns';
import { Registry, type Binding, type Clash, type Load } from './registry';
import { likelihoodOf, type Scenario } from './scenario';

/** An order of the command line and of imports. */
export interface Order {
  readonly roots: readonly ModuleNode[];
  /** Imports moved to the front of their files; the rest stay as written. */
  readonly first?: ReadonlyMap<ModuleNode, readonly ImportSite[]>;
}

export type Failure =
  | { readonly kind: 'unresolved'; readonly binding: Binding }
  /** Each load of the file imports it again, until the compiler crashes. */
  | { readonly kind: 'endless'; readonly binding: Binding; readonly load: Load }
  | { readonly kind: 'clash'; readonly binding: Binding | undefined; readonly load: Load; readonly clash: Clash };

/** What the compiler does in one order. Unlike the compiler, it goes on after a failure. */
export interface Run {
  /** In the order in which they happen. */
  readonly loads: readonly Load[];
  readonly bindings: readonly Binding[];
  readonly failures: readonly Failure[];
  /** Whether a loaded file has an import that the run did not follow. */
  readonly hasSkipped: boolean;
}

/** Follows the compiler's passes: top-level imports depth first, then aggregates, then the bodies of compiled modules. */
export function* replay(graph: ImportGraph, order: Order, scenario: Scenario): Work<Run> {
  const loader = new Loader(graph, order, scenario);
  const roots: Progress[] = [];
  for (const node of order.roots) {
    roots.push(loader.loadRoot(node));
    if (roots.length % STEPS_PER_YIELD === 0) yield;
  }
  for (const root of roots) yield* loader.follow(root, 'module');
  for (const root of roots) yield* loader.follow(root, 'member');
  // The list grows meanwhile.
  for (const isForAll of scenario.follows === 'certain' ? [false] : [false, true]) {
    for (const load of loader.loads) {
      if ((isForAll || load.isCompiled) && load.sites.some(isInBody)) yield* loader.follow(load, 'body');
    }
  }
  const { loads, bindings, failures } = loader;
  let siteCount = 0;
  for (const load of loads) {
    siteCount += load.sites.length;
    // Whoever keeps one binding should not keep the whole run alive.
    load.targets.length = 0;
  }
  return { loads, bindings, failures, hasSkipped: siteCount > bindings.length };
}

interface Progress extends Load {
  /** How many passes have started on it. */
  passes: number;
  readonly sites: readonly ImportSite[];
  /** By position in `sites`. */
  readonly targets: (Progress | undefined)[];
}

interface Frame {
  readonly load: Progress;
  readonly pass: Phase;
  next: number;
}

const PASSES: Record<Phase, number> = { module: 1, member: 2, body: 3 };
const STEPS_PER_YIELD = 2000;
const MAX_LOADS_OF_ONE_FILE = 8;

function isInBody(site: ImportSite): boolean {
  return site.context.phase === 'body';
}

class Loader {
  readonly loads: Progress[] = [];
  readonly bindings: Binding[] = [];
  readonly failures: Failure[] = [];
  private readonly registry = new Registry();
  private readonly reloads = new Map<ModuleNode, number>();
  private steps = 0;

  constructor(
    private readonly graph: ImportGraph,
    private readonly order: Order,
    private readonly scenario: Scenario,
  ) {}

  loadRoot(node: ModuleNode): Progress {
    const load = this.start(node, rootNameOf(node), undefined);
    const clash = this.registry.register(load);
    if (clash) this.failures.push({ kind: 'clash', binding: undefined, load, clash });
    this.loads.push(load);
    return load;
  }

  /** Depth first with a stack of its own, since import chains can be longer than the call stack. */
  *follow(start: Progress, startPass: Phase): Work<void> {
    const stack: Frame[] = [{ load: start, pass: startPass, next: -1 }];
    for (let frame; (frame = stack.at(-1));) {
      if (++this.steps % STEPS_PER_YIELD === 0) yield;
      const { load, pass } = frame;
      if (frame.next < 0) {
        frame.next = load.passes >= PASSES[pass] ? load.sites.length : 0;
        load.passes = Math.max(load.passes, PASSES[pass]);
      }
      const position = frame.next++;
      if (position >= load.sites.length) {
        stack.pop();
        continue;
      }
      if (load.sites[position].context.phase === pass) load.targets[position] = this.bind(load, load.sites[position]);
      const target = load.targets[position];
      if (!target) continue;
      if (pass !== 'module' && target.passes < PASSES.member) stack.push({ load: target, pass: 'member', next: -1 });
      if (target.passes < PASSES.module) stack.push({ load: target, pass: 'module', next: -1 });
    }
  }

  private bind(importer: Progress, site: ImportSite): Progress | undefined {
    const likelihood = likelihoodOf(site, importer.isCompiled, this.scenario);
    if (!likelihood) return undefined;
    const isCertain = likelihood === 'certain' && (importer.via?.isCertain ?? true);
    const binding: Binding = { site, importer, isCertain, target: undefined };
    this.bindings.push(binding);
    binding.target = this.targetOf(binding);
    return binding.target as Progress | undefined;
  }

  private targetOf(binding: Binding): Load | undefined {
    const known = this.registry.moduleNamed(binding.site.name);
    if (known) return known;
    const slot = this.registry.open(binding);
    if (slot.entry?.load) return slot.entry.load;
    const { target: node, name } = binding.site;
    if (!node) return void this.failures.push({ kind: 'unresolved', binding });

    const load = this.start(node, loadedNameOf(node, name), binding);
    let clash = this.registry.register(load);
    if (slot.entry?.kind === 'package' && !node.isPackageFile) {
      clash ??= { kind: 'package', name, plain: load, cause: slot.entry.cause };
    }
    if (slot.stop && this.losesItsSymbols(slot.stop.plain as Progress))
      clash ??= { kind: 'package', ...slot.stop, cause: binding };
    if (clash) this.failures.push({ kind: 'clash', binding, load, clash });
    if (clash?.kind === 'taken' && clash.other.node === node) return clash.other;
    if ((clash || (slot.entry && load.name !== name)) && this.isRunaway(binding, load, clash)) {
      load.passes = PASSES.body;
      return load;
    }
    slot.alias(load);
    this.loads.push(load);
    return load;
  }

  /** A root that serves as a package before its own first pass ends up with no symbols, and any use of one fails. */
  private losesItsSymbols({ node, passes }: Progress): boolean {
    const counts = (site: ImportSite): boolean => likelihoodOf(site, true, this.scenario) !== undefined;
    const isUsed = (site: ImportSite): boolean => counts(site) && this.order.roots.includes(site.file);
    return (
      passes === 0 &&
      (node.sites.some((site) => site.context.phase === 'module' && counts(site)) || node.importers.some(isUsed))
    );
  }

  /** For a load that leaves its import's name unbound, so that the next such import loads the file again. */
  private isRunaway(binding: Binding, load: Load, clash: Clash | undefined): boolean {
    const count = (this.reloads.get(load.node) ?? 0) + 1;
    this.reloads.set(load.node, count);
    if (count === 1) return false;
    if (clash || count > MAX_LOADS_OF_ONE_FILE) return true;
    for (let earlier = binding.importer.via; earlier; earlier = earlier.importer.via) {
      if (earlier.site !== binding.site) continue;
      this.failures.push({ kind: 'endless', binding, load });
      return true;
    }
    return false;
  }

  private start(node: ModuleNode, name: string, via: Binding | undefined): Progress {
    const first = this.order.first?.get(node);
    const sites = first ? [...new Set([...first, ...node.sites])] : node.sites;
    const isCompiled = !via || isIncluded(this.graph.table.build, name, node.path);
    return { node, name, via, isCompiled, passes: 0, sites, targets: [] };
  }
}
