import { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import { applyEdits, editsByFile, type TextEdit } from '../edits/edit';
import type { Area } from '../references/area';
import type { Program } from '../references/program';
import type { Plan } from './plan';

/** The program as it would be after a rename, and the way between its places and today's. */
export class EditedProgram {
  private readonly growth: number;
  /** By path, in the edited texts: the starts of the replaced words, and of the mixins that compute a renamed declaration. */
  private readonly renamed = new Map<string, Set<number>>();

  private constructor(
    readonly program: Program,
    readonly newName: string,
    private readonly plan: Plan,
    private readonly edits: ReadonlyMap<string, readonly TextEdit[]>,
  ) {
    this.growth = newName.length - plan.search.word.length;
    for (const [path, list] of edits)
      this.renamed.set(path, new Set(list.map(({ start }, index) => start + index * this.growth)));
    for (const declared of plan.declarations.filter(({ generated }) => generated === 'computed'))
      this.renamed.set(
        declared.path,
        (this.renamed.get(declared.path) ?? new Set<number>()).add(this.offsetAfter(declared)),
      );
  }

  /** The texts are made again on demand, so that they need not all be held. */
  static *of(plan: Plan, newName: string): Work<EditedProgram> {
    const { program } = plan.search;
    const edits = editsByFile(plan.mentions.map(({ path, start, end }) => ({ path, start, end, text: newName })));
    const sources = new Map<string, SourceFile>();
    for (const [path, list] of edits) {
      const make = (): string => applyEdits(program.source(path)?.text ?? '', list);
      yield void sources.set(path, new SourceFile(path, make(), make));
    }
    return new EditedProgram(program.with(sources), newName, plan, edits);
  }

  readonly isRenamed = ({ path, start }: Location): boolean => this.renamed.get(path)?.has(start) ?? false;

  offsetAfter({ path, start }: Pick<Location, 'path' | 'start'>): number {
    return start + this.growth * (this.edits.get(path) ?? []).filter((edit) => edit.start < start).length;
  }

  placeBefore({ path, start, end }: Location): Location {
    const edits = this.edits.get(path) ?? [];
    const before = (offset: number): number =>
      offset - this.growth * edits.filter((edit, index) => edit.start + index * this.growth < offset).length;
    return { path, start: before(start), end: before(end) };
  }

  /** Where the new name is looked for. */
  *area(): Work<Area> {
    const { program, newName } = this;
    const { sources, within } = this.plan.search.area;
    if (!within) return { sources: yield* program.holding(wordPattern(newName), ['project']), within };
    const [start, end] = [within.start, within.end].map((each) =>
      this.offsetAfter({ path: sources[0].path, start: each }),
    );
    return { sources: sources.flatMap(({ path }) => program.source(path) ?? []), within: { start, end } };
  }
}
