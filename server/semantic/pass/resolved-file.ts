import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { ModuleTable } from '../../modules/lookup/module-table';
import type { Node } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import { likeliest, withSymbols, type Answer } from '../answer';
import { resolveIn } from '../lookup/resolve';
import { Resolver } from '../resolver';
import { offsetAfter } from './body-edit';
import { Dependencies } from './dependencies';
import { namesIn, type NameInTree } from './names-in';
import { StepBudget } from './step-budget';
import { SharedAnswers, targetsAfter, type Target } from './targets';

/** A name in a file with what it refers to, as plain data that pins no tree. */
export interface ResolvedName extends Span {
  readonly isDeclaration: boolean;
  /** What lookup gives, with all overloads. */
  readonly answer: Answer<Target>;
  /** The same with overloads chosen. Absent until a selection has asked for that. */
  readonly chosen: Answer<Target> | undefined;
}

export interface ResolvedInTree extends NameInTree {
  readonly name: ResolvedName;
}

export interface Selection {
  /** Only the names that are spelled so. */
  readonly word?: string;
  readonly within?: Span;
  /** Leaves out the last node of the path, with all inside it. */
  readonly isSkipped?: (path: readonly Node[]) => boolean;
  /** Choosing among overloads is most of the work, and an error or an import does not depend on it. */
  readonly choosesOverloads?: boolean;
}

/** The names of one version of a file. Each is resolved when a selection first holds it, and then kept. */
export class ResolvedFile {
  private readonly known = new Map<number, ResolvedName>();

  constructor(
    readonly table: ModuleTable,
    readonly source: SourceFile,
    private readonly replacements?: ReadonlyMap<string, SourceFile>,
    readonly dependencies = new Dependencies(),
  ) {
    dependencies.addFile(source);
  }

  /** How many names are kept. */
  get size(): number {
    return this.known.size;
  }

  /** The selected names in source order; by default, all. */
  *names(selection: Selection = {}): Work<ResolvedName[]> {
    const names: ResolvedName[] = [];
    for (const each of this.each(selection)) yield void (each && names.push(each.name));
    return names;
  }

  /** `names` one by one, for a caller that looks at the syntax too. Undefined is a pause. */
  *each(selection: Selection): Generator<ResolvedInTree | undefined, void, undefined> {
    const { table, source, replacements, dependencies, known } = this;
    const resolver = new Resolver(table, { replacements, dependencies });
    const answers = new SharedAnswers();
    const budget = new StepBudget(resolver);
    for (const { path, scope } of namesIn(resolver, source, selection)) {
      budget.beginName();
      const { start, end } = path[path.length - 1];
      let name = known.get(start);
      if (!name || (selection.choosesOverloads && !name.chosen)) {
        name = yield* resolver.pausing(() => {
          const resolution = resolveIn(path, scope());
          const chosen = resolution && selection.choosesOverloads ? answers.of(resolution.chosen()) : undefined;
          return (
            resolution && {
              start,
              end,
              isDeclaration: resolution.isDeclaration,
              answer: answers.of(resolution.answer),
              chosen,
            }
          );
        });
        if (!name) continue;
        known.set(start, name);
      }
      yield { name, path, scope };
    }
  }

  /** What of this still holds for the files as they are now: itself if none has changed. Undefined if nothing does. */
  current(): ResolvedFile | undefined {
    const edits = this.dependencies.harmlessEdits(this.table.files);
    if (!edits || edits.size === 0) return edits && this;
    const own = edits.get(this.source.path);
    const file = new ResolvedFile(this.table, own?.source ?? this.source, undefined, this.dependencies.after(edits));
    const moved = new Map<Answer<Target>, Answer<Target>>();
    const move = (answer: Answer<Target>): Answer<Target> => {
      let after = moved.get(answer);
      if (!after) moved.set(answer, (after = withSymbols(answer, targetsAfter(edits, likeliest(answer)))));
      return after;
    };
    for (const name of this.known.values()) {
      const start = offsetAfter(own, name.start);
      if (start === undefined) continue;
      const { isDeclaration, answer, chosen } = name;
      const end = start + name.end - name.start;
      file.known.set(start, { start, end, isDeclaration, answer: move(answer), chosen: chosen && move(chosen) });
    }
    return file;
  }
}
