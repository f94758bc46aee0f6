import { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Owner } from '../../project/build';
import { Instances, ResolvedFile, resolvedFile, Resolver, targetOf, type DSymbol, type SymbolId } from '../../semantic';
import type { Placement, Target } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import { ownerOfFile } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { describeDeclarationAt, describeGenerated, type Declared } from './declared';

/** The files that one request searches, as they are or as they would be after an edit. Only `instances` pins trees. */
export class Program {
  readonly instances: Instances;
  private readonly stepsLeft: Record<Purpose, number> = { word: STEPS.word.all, survey: STEPS.survey.all };
  private readonly declarations = new Map<string, Map<number, Declared>>();
  /** Most uses share their list of targets, and a search may keep several for each of a million words. */
  private readonly lists = new WeakMap<readonly Target[], readonly Declared[]>();

  constructor(
    readonly workspace: Workspace,
    /** The file of the cursor, which may belong to no project. */
    private readonly origin: string | undefined,
    /** Of every build, the other configurations included. */
    readonly tables: readonly ModuleTable[],
    readonly replacements?: ReadonlyMap<string, SourceFile>,
  ) {
    this.instances = new Instances(workspace, { replacements });
  }

  static *around(workspace: Workspace, origin?: string): Work<Program> {
    return new Program(workspace, origin, yield* workspace.index.tables(origin));
  }

  /** The same files, with other texts for some. */
  with(replacements: ReadonlyMap<string, SourceFile>): Program {
    return new Program(this.workspace, this.origin, this.tables, replacements);
  }

  ownerOf(path: string): Owner {
    return ownerOfFile(this.workspace, path);
  }

  source(path: string): SourceFile | undefined {
    return this.replacements?.get(path) ?? this.workspace.files.source(path);
  }

  /** The files of those owners whose text has the pattern. */
  *holding(pattern: RegExp, owners: readonly Owner[]): Work<SourceFile[]> {
    const found: SourceFile[] = [];
    const byOwner = yield* this.workspace.index.list(this.origin);
    for (const path of owners.flatMap((owner) => byOwner[owner])) {
      const source = this.source(path);
      if (source && pattern.test(source.text)) found.push(source);
      yield;
    }
    return found;
  }

  /** A new one on each call, since it pins the trees that it reads. */
  resolverFor(path: string): Resolver {
    return new Resolver(this.workspace.tableFor(path), { replacements: this.replacements });
  }

  hasStepsFor(purpose: Purpose): boolean {
    return this.stepsLeft[purpose] > 0;
  }

  /** `Instances.placesOf`, within the limits for that purpose. A search that takes long would end incomplete anyway. */
  *placesOf(
    purpose: Purpose,
    source: SourceFile,
    path: readonly Node[],
    isSettled: (place: Placement) => boolean,
  ): ReturnType<Instances['placesOf']> {
    const seen: Placement[] = [];
    const work = this.instances.placesOf(source, path, (place) => seen.push(place) > 0 && isSettled(place));
    const resolver = this.instances.resolverFor(source.path);
    const floor = Math.max(0, this.stepsLeft[purpose] - STEPS[purpose].each);
    while (this.stepsLeft[purpose] > floor) {
      const before = resolver.totalSteps;
      const step = work.next();
      this.stepsLeft[purpose] -= 1 + resolver.totalSteps - before;
      if (step.done) return step.value;
      yield;
    }
    return { places: seen, isComplete: false };
  }

  /** What is found about edited texts is not kept. */
  resolved(source: SourceFile): ResolvedFile {
    const table = this.workspace.tableFor(source.path);
    return this.replacements ? new ResolvedFile(table, source, this.replacements) : resolvedFile(table, source);
  }

  describe(symbols: readonly DSymbol[]): readonly Declared[] {
    return this.describeTargets(symbols.map(targetOf));
  }

  /** The declarations that a word is bound to: for each target, an alias or a renaming import on the way, else itself. */
  describeTargets(targets: readonly Target[]): readonly Declared[] {
    let list = this.lists.get(targets);
    const boundOf = (target: Target): Declared =>
      target.via?.map((step) => this.declaredAt(step)).find(({ renames }) => renames) ?? this.declaredAt(target);
    if (!list) this.lists.set(targets, (list = targets.map(boundOf)));
    return list;
  }

  /** The same object for one declaration. */
  declaredAt({ path, offset, generated, kind = 'variable' }: SymbolId & Partial<Pick<Target, 'kind'>>): Declared {
    const known = this.declarations.get(path) ?? new Map<number, Declared>();
    this.declarations.set(path, known);
    let declared = known.get(offset);
    if (!declared) {
      const source = this.source(path) ?? new SourceFile(path, '');
      const module = this.workspace.tableFor(path).nameOf(source);
      declared = generated
        ? describeGenerated(source, offset, module, kind, generated)
        : describeDeclarationAt(source, offset, module);
      known.set(offset, declared);
    }
    return declared;
  }
}

const STEPS = { word: { each: 50_000, all: 300_000 }, survey: { each: 8_000, all: 120_000 } };

/** Why instances are searched: to read a word, or to learn the texts of mixins and traits, which must not starve the first. */
export type Purpose = 'word' | 'survey';
