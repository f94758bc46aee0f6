import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Analysis } from '../../modules/loader/analysis';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { absentNames, Dependencies, offsetAfter, Resolver } from '../../semantic';
import type { AbsentName, BodyEdit, CompiledParts } from '../../semantic';
import { pathAt } from '../../syntax/tree/traversal';
import { PAST_THE_END, type Span } from '../../text/span';
import type { Finding } from './checks/finding';
import type { UndefinedNamesCheck, Verdict } from './checks/undefined-names';
import { editedLines, findingsAround } from './edited-lines';

/** A check that resolves names. It is repeated when its file is edited, or a declaration that the resolver has read. */
export type ResolvingCheck = (resolver: Resolver, source: SourceFile, analysis: Analysis) => Work<readonly Finding[]>;

/** What the builds of a workspace share. */
export interface NameCheckSetup {
  readonly undefinedNames: UndefinedNamesCheck;
  readonly others: readonly ResolvingCheck[];
  /** Whether unit tests are checked even if the build leaves them out. */
  readonly addsUnitTests: boolean;
  /** The build is a guess, so all that is found in it will be worked out again. */
  readonly isGuessed?: boolean;
  readonly isWanted?: (path: string) => boolean;
  readonly onResolving?: (path: string) => void;
  /** By path, for open files and those with findings. An entry outlives its build, and is shown until the file is edited or has been checked again. */
  readonly latest: Map<string, { readonly source: SourceFile; readonly findings: readonly Finding[] }>;
}

/**
 * The checks that resolve names, on the files of one build. Files that are checked one after another share a resolver,
 * so that what they import is worked out once. An edit to a declaration that it read has them all checked again; an edit
 * inside a function body, only that body.
 */
export class NameChecks {
  private readonly unchecked = new Set<string>();
  private readonly files = new Map<string, CheckedFile>();
  private readonly batches = new Set<Batch>();
  private analysis: Analysis | undefined;

  constructor(
    private readonly table: ModuleTable,
    private readonly setup: NameCheckSetup,
  ) {}

  add(path: string): void {
    this.unchecked.add(path);
  }

  noteEdits(paths: readonly string[]): void {
    if (paths.length === 0) return;
    for (const batch of this.batches) if (paths.some((path) => batch.dependencies.has(path))) this.follow(batch);
    for (const path of this.setup.latest.keys()) {
      const verdict = this.files.get(path)?.verdict;
      if (verdict && paths.some((edited) => verdict.dependsOn(edited))) this.unchecked.add(path);
    }
  }

  /** Checks the files that need it and are `isJudged` in this build, or only those among `only`. */
  *update(analysis: Analysis, isJudged: (path: string) => boolean, only?: readonly string[]): Work<Finding[]> {
    const { table, setup } = this;
    if (analysis !== this.analysis) for (const path of setup.latest.keys()) this.unchecked.add(path);
    this.analysis = analysis;
    const partsOf = (path: string): CompiledParts | undefined => this.partsOf(path, analysis, isJudged);
    let shared: SharedResolver | undefined;
    for (const path of only ?? this.unchecked) {
      const parts = this.unchecked.has(path) ? partsOf(path) : undefined;
      const source = parts && table.files.source(path);
      if (!source) continue;
      let file = this.files.get(path);
      let resolver = file && new Resolver(table, { dependencies: file.batch.dependencies });
      if (!file || !resolver) {
        if (!shared || only || shared.size > BATCH_CHARACTERS) shared = newBatch(table);
        shared.size += source.text.length + CHARACTERS_PER_FILE;
        resolver = shared.resolver;
        file = unreadFile(shared.batch);
      }
      yield* this.check(file, { resolver, source, parts, analysis });
    }
    return [...setup.latest].flatMap(([path, { source, findings }]) =>
      partsOf(path) && table.files.source(path) === source ? findings : [],
    );
  }

  /**
   * What can be told of those files ahead of `update`: the undefined names on the lines that were edited since the last
   * check, with that check's findings elsewhere. In a file that had none, the undefined names without their imports;
   * the members, which take longest, only if no other name is absent.
   */
  *preview(analysis: Analysis, isJudged: (path: string) => boolean, paths: readonly string[]): Work<Finding[]> {
    const { table, setup } = this;
    const findings: Finding[] = [];
    for (const path of paths) {
      const parts = this.partsOf(path, analysis, isJudged);
      const source = parts && table.files.source(path);
      const latest = setup.latest.get(path);
      if (source && source === latest?.source) findings.push(...latest.findings);
      if (!source || source === latest?.source || !this.unchecked.has(path)) continue;
      const before = latest?.source.heldText;
      const lines = before === undefined ? undefined : editedLines(path, before, source.text);
      const file = this.files.get(path) ?? unreadFile(newBatch(table).batch);
      const evaluationSteps = lines && EVALUATION_STEPS_AFTER_EDIT;
      const resolver = new Resolver(table, { dependencies: file.batch.dependencies, evaluationSteps });
      const subject = { resolver, source, parts, analysis };
      const absent = lines
        ? yield* absentNames(resolver, source, parts, { within: lines })
        : yield* this.firstAbsentIn(file, subject);
      const around = lines && latest ? findingsAround(lines, latest.findings) : [];
      // The search for instances takes long, but without it an error that it found would blink at each keystroke.
      const hadFinding = lines !== undefined && around.length < (latest?.findings.length ?? 0);
      const sure = absent.filter(
        (name) => (hadFinding || !name.isDependent) && (lines || isUnconditional(name, subject)),
      );
      if (sure.length > 0) findings.push(...(yield* setup.undefinedNames.judge(sure, subject, !!lines)).findings);
      findings.push(...around);
    }
    return findings;
  }

  private *firstAbsentIn(file: CheckedFile, subject: Subject): Work<AbsentName[]> {
    const { resolver, source, parts } = subject;
    if (source.length > LARGE_FILE && !this.files.has(source.path)) {
      const plain = yield* absentNames(resolver, source, parts, { skipsMembers: true });
      if (this.setup.isGuessed || plain.some(({ isDependent }) => !isDependent)) return plain;
    }
    const absent = yield* absentIn(file, subject);
    this.store(source.path, { ...file, absent, unread: [] });
    return absent;
  }

  /** Undefined for a file in which this build resolves no names. */
  private partsOf(path: string, analysis: Analysis, isJudged: (path: string) => boolean): CompiledParts | undefined {
    const { table, setup } = this;
    const node = analysis.graph.nodes.get(path);
    const load = node?.owner === 'project' && node.scan && isJudged(path) ? analysis.loads.get(node) : undefined;
    if (!load || load.via?.isCertain === false || setup.isWanted?.(path) === false) return undefined;
    // No build compiles an interface file by itself, unless it is told to.
    if (path.endsWith('.di') && load.node.importers.length === 0 && !table.isRoot(path)) return undefined;
    return { bodies: load.isCompiled, unitTests: table.build.unittest || setup.addsUnitTests };
  }

  /** Nothing is stored before the end, since the work may be given up. */
  private *check(file: CheckedFile, subject: Subject): Work<void> {
    const { resolver, source, analysis } = subject;
    const { path } = source;
    this.setup.onResolving?.(path);
    const absent = yield* absentIn(file, subject);
    const verdict = absent.length > 0 ? yield* this.setup.undefinedNames.judge(absent, subject) : undefined;
    const findings = [...(verdict?.findings ?? [])];
    for (const check of this.setup.others) findings.push(...(yield* check(resolver, source, analysis)));

    this.store(path, { batch: file.batch, absent, unread: [], verdict });
    if (verdict || findings.length > 0 || this.table.files.hasBuffer(path))
      this.setup.latest.set(path, { source, findings });
    else this.setup.latest.delete(path);
    this.unchecked.delete(path);
    yield;
  }

  private store(path: string, file: CheckedFile): void {
    this.files.get(path)?.batch.paths.delete(path);
    this.files.set(path, file);
    this.batches.add(file.batch);
    file.batch.paths.add(path);
  }

  /** Keeps what the edits to the files that the batch read have left true. */
  private follow(batch: Batch): void {
    const edits = batch.dependencies.harmlessEdits(this.table.files);
    if (edits) batch.dependencies = batch.dependencies.after(edits);
    else this.batches.delete(batch);
    for (const path of batch.paths) {
      const [file, edit] = [this.files.get(path), edits?.get(path)];
      if (edit && file) this.files.set(path, afterEdit(file, edit));
      if (!edits) this.files.delete(path);
      if (!edits || edit) this.unchecked.add(path);
    }
  }
}

/** A file to check. */
export interface Subject {
  readonly resolver: Resolver;
  readonly source: SourceFile;
  readonly parts: CompiledParts;
  readonly analysis: Analysis;
}

/** The files that one resolver has served, and what it read. */
interface Batch {
  readonly paths: Set<string>;
  dependencies: Dependencies;
}

interface SharedResolver {
  readonly batch: Batch;
  readonly resolver: Resolver;
  size: number;
}

interface CheckedFile {
  readonly batch: Batch;
  readonly absent: readonly AbsentName[];
  /** The parts that `absent` says nothing about. */
  readonly unread: readonly Span[];
  readonly verdict: Verdict | undefined;
}

/** A resolver holds the trees of all its files. */
const BATCH_CHARACTERS = 1_500_000;
const CHARACTERS_PER_FILE = 5000;
const LARGE_FILE = 20_000;
const EVALUATION_STEPS_AFTER_EDIT = 2000;

function newBatch(table: ModuleTable): SharedResolver {
  const dependencies = new Dependencies();
  return { batch: { paths: new Set(), dependencies }, resolver: new Resolver(table, { dependencies }), size: 0 };
}

function unreadFile(batch: Batch): CheckedFile {
  return { batch, absent: [], unread: [{ start: 0, end: PAST_THE_END }], verdict: undefined };
}

function* absentIn(file: CheckedFile, { resolver, source, parts }: Subject): Work<AbsentName[]> {
  const absent = [...file.absent];
  for (const within of file.unread) absent.push(...(yield* absentNames(resolver, source, parts, { within })));
  return absent;
}

/** Whether the name is compiled whatever the build's identifiers are, which a guess at the build may have wrong. */
function isUnconditional({ start }: AbsentName, { resolver, source }: Subject): boolean {
  return pathAt(resolver.treeOf(source), start + 1).every(({ kind }) => kind !== 'conditionalBranch');
}

function afterEdit(file: CheckedFile, edit: BodyEdit): CheckedFile {
  const isUnchanged = edit.start === edit.end;
  if (isUnchanged) return file;
  const moved = <Part extends Span>(parts: readonly Part[]): Part[] =>
    parts.flatMap((part) => {
      const { start, end } = part;
      const after = start === edit.start ? undefined : offsetAfter(edit, start);
      return after === undefined ? [] : { ...part, start: after, end: after + end - start };
    });
  const body = { start: edit.start, end: edit.end + edit.growth };
  return { ...file, absent: moved(file.absent), unread: [...moved(file.unread), body] };
}
