import { SourceFile } from '../../files/source-file';
import { finish, type Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { absentNames, isCompiled, Resolver, undefinedNameAt, type UndefinedName } from '../../semantic';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import type { Diagnostic } from '../diagnostics/diagnostics';
import { missingImportsOf, type MissingImport } from '../diagnostics/missing-imports';
import { applyEdits, type TextEdit } from '../edits/edit';
import { importEdit } from '../edits/import-edit';

/**
 * Adds the import that each of a file's diagnostics advises first, and then those that only these bring to light, as
 * for the `array` of `numbers.map!f.array`.
 */
export function* missingImportEdits(
  workspace: Workspace,
  source: SourceFile,
  diagnostics: readonly Diagnostic[],
): Work<{ edits: TextEdit[]; count: number }> {
  let imports: Import[] = diagnostics.flatMap(({ remedies: [first], location }) =>
    first?.kind === 'add-import' ? { ...first, offset: location.start } : [],
  );
  const draft = new Draft(source);
  if (imports.length === 0 || readOnlyReason(workspace, source.path)) return { edits: [], count: 0 };
  const table = workspace.tableFor(source.path);
  const seen = new Set((yield* undefinedNamesIn(table, source)).map(({ word }) => word));
  for (let round = 0; imports.length > 0 && round < MAX_ROUNDS; round++) {
    yield* draft.add(imports);
    imports = [];
    const fresh = (yield* undefinedNamesIn(table, draft.source)).filter(({ word }) => !seen.has(word));
    for (const { word, start, path, scope, hidden, holder } of fresh) {
      if (hidden || holder.kind === 'import') continue;
      seen.add(word);
      scope.resolver.begin();
      const first = (yield* missingImportsOf(path, scope)).at(0);
      if (first) imports.push({ ...first, offset: start });
    }
  }
  return { edits: draft.insertions, count: draft.count };
}

/** The edits that add all those imports. Unlike several `importEdit`s, they take account of each other. */
export function importInsertions(source: SourceFile, imports: readonly Import[]): TextEdit[] {
  const draft = new Draft(source);
  finish(draft.add(imports));
  return draft.insertions;
}

/** `offset` is that of the use. */
type Import = Pick<MissingImport, 'module' | 'name'> & { readonly offset?: number };

const MAX_ROUNDS = 8;
const ALL_PARTS = { bodies: true, unitTests: true };

function* undefinedNamesIn(table: ModuleTable, source: SourceFile): Work<UndefinedName[]> {
  const resolver = new Resolver(table, { replacements: new Map([[source.path, source]]) });
  return (yield* absentNames(resolver, source, ALL_PARTS))
    .filter(({ isDependent }) => !isDependent)
    .map((span) => undefinedNameAt(resolver, source, span))
    .filter(({ path, scope }) => isCompiled(path, scope, ALL_PARTS) === 'yes');
}

/** A file with the imports that were added to it so far. */
class Draft {
  /** Into the original text, in its order. */
  readonly insertions: TextEdit[] = [];
  count = 0;

  constructor(public source: SourceFile) {}

  /** Their offsets are those in the text as it is before this call. */
  *add(imports: readonly Import[]): Work<void> {
    const edits: TextEdit[] = [];
    const moved = (offset: number): number =>
      edits.reduce((at, { start, text }) => (start <= at ? at + text.length : at), offset);
    for (const { module, name, offset } of imports) {
      const edit = importEdit(this.source, module, name, offset === undefined ? undefined : moved(offset));
      if (edit) {
        edits.push(edit);
        this.insert(edit);
      }
      yield;
    }
  }

  private insert(edit: TextEdit): void {
    const { source, insertions } = this;
    this.count++;
    this.source = new SourceFile(source.path, applyEdits(source.text, [edit]));
    let [index, start] = [0, edit.start];
    for (; index < insertions.length && insertions[index].start <= start; index++) {
      const { start: at, text } = insertions[index];
      if (start <= at + text.length) {
        insertions[index] = {
          ...insertions[index],
          text: text.slice(0, start - at) + edit.text + text.slice(start - at),
        };
        return;
      }
      start -= text.length;
    }
    insertions.splice(index, 0, { ...edit, start, end: start });
  }
}
