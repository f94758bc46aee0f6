import { extensionOf, isDSource, isWithin, joinPath } from '../../files/paths';
import { walk } from '../../files/walk';
import type { Work } from '../../files/work';
import { isPackageFile, moduleStemOf } from '../../modules/lookup/names';
import { lastComponentOf } from '../../syntax/dotted-names';
import { declarationOf } from '../../syntax/scan/scan';
import { isIdentifier } from '../../syntax/tokens';
import type { Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, readOnlyRefusal, refusal, shownPath, type Change, type FileMove, type Refusal } from '../edits/edit';
import { moduleReferenceAt, packageFoldersOf, type ModuleReference } from '../navigation/module-reference';
import { moveFiles, pathNameOf, takenNameRefusal } from './move-files';
import { renamingChange } from './renaming';

/** The component under the cursor. Undefined if the cursor is on no name in a module declaration or an import. */
export function prepareModuleRename(
  workspace: Workspace,
  path: string,
  offset: number,
): { kind: 'name'; span: Span; placeholder: string } | Refusal | undefined {
  const reference = moduleReferenceAt(workspace, path, offset);
  if (!reference) return undefined;
  const renamed = renameTargetOf(workspace, reference);
  if (renamed.kind === 'refusal') return renamed;
  const placeholder = lastComponentOf(reference.name);
  return { kind: 'name', span: { start: reference.end - placeholder.length, end: reference.end }, placeholder };
}

/**
 * Renames the module or package under the cursor and moves its file or folder. A single word replaces the last
 * component; a name with a dot, which may lead, replaces the whole. Undefined where `prepareModuleRename` is.
 */
export function* renameModule(
  workspace: Workspace,
  path: string,
  offset: number,
  typed: string,
): Work<Change | Refusal | undefined> {
  yield* workspace.projects();
  const reference = moduleReferenceAt(workspace, path, offset);
  if (!reference) return undefined;
  const renamed = renameTargetOf(workspace, reference);
  if (renamed.kind === 'refusal') return renamed;
  const { name } = reference;
  const newName = typed.includes('.') ? typed.replace(/^\./, '') : name.slice(0, name.lastIndexOf('.') + 1) + typed;
  const fault = newName.split('.').find((component) => !isIdentifier(component));
  if (fault !== undefined)
    return refusal(`\`${typed}\` cannot name a module: \`${fault}\` is a keyword or no identifier.`);
  if (newName === name) return changeOf([]);

  const stemFor = (stem: string): string => stem.slice(0, -name.length) + newName.replaceAll('.', '/');
  if (renamed.kind === 'package') {
    const moves: FileMove[] = [];
    for (const folder of renamed.folders) moves.push(...(yield* folderMoves(workspace, folder, stemFor(folder))));
    return yield* moveFiles(workspace, moves);
  }
  if (renamed.kind === 'misplaced') {
    const modules = [{ name, path: renamed.path, newName, newPath: renamed.path, declares: true }];
    return takenNameRefusal(workspace, modules) ?? (yield* renamingChange(workspace, { modules }));
  }
  const stem = stemFor(moduleStemOf(renamed.path));
  const ending = (workspace.files.kindOf(stem) === 'folder' ? '/package' : '') + extensionOf(renamed.path);
  return yield* moveFiles(workspace, [{ from: renamed.path, to: stem + ending }]);
}

type RenameTarget =
  | { readonly kind: 'package'; readonly folders: readonly string[] }
  /** A `misplaced` module does not lie where its name says, and stays where it is. */
  | { readonly kind: 'module' | 'misplaced'; readonly path: string };

function renameTargetOf(
  workspace: Workspace,
  { name, isPackage, table, source, target }: ModuleReference,
): RenameTarget | Refusal {
  const module = target === undefined ? undefined : workspace.files.source(target);
  const tail = `/${name.replaceAll('.', '/')}`;
  if (isPackage || (module && isPackageFile(module.path) && pathNameOf(table, module)?.name === name)) {
    const root = pathNameOf(table, source)?.root;
    const own = root === undefined ? [] : [joinPath(root, tail.slice(1))].filter((path) => workspace.files.list(path));
    const folders = [...new Set([...packageFoldersOf(table, name), ...own])].filter((folder) => folder.endsWith(tail));
    const movable = folders.filter((folder) => !readOnlyRefusal(workspace, joinPath(folder, 'package.d')));
    if (movable.length > 0) return { kind: 'package', folders: movable };
    return (
      (folders.length > 0 ? readOnlyRefusal(workspace, folders[0]) : undefined) ??
      refusal(`The package \`${name}\` has no folder of that name in the project.`)
    );
  }
  if (!module) return refusal(`Module \`${name}\` is not found.`);
  const { path } = module;
  const refused = readOnlyRefusal(workspace, path);
  if (refused) return refused;
  if (!isDSource(path)) return refusal(`${shownPath(workspace, path)} is a C file.`);
  const pathName = pathNameOf(table, module);
  if (pathName?.name === name && pathName.declares && pathName.root !== undefined) return { kind: 'module', path };
  if (declarationOf(module)?.name === name && pathName?.name !== name) return { kind: 'misplaced', path };
  return refusal(
    pathName?.declares && pathName.name === name
      ? `A compiler flag maps \`${name}\` to ${shownPath(workspace, path)}, and would have to change too.`
      : `${shownPath(workspace, path)} has another name than \`${name}\`. Correct that first.`,
  );
}

/** A folder moves as one, unless it joins another or goes inside itself. */
function* folderMoves({ files }: Workspace, from: string, to: string): Work<FileMove[]> {
  if (!files.kindOf(to) && !isWithin(from, to)) return [{ from, to }];
  const inside = yield* walk(files, from, () => true);
  return inside.map(({ relativePath }) => ({ from: joinPath(from, relativePath), to: joinPath(to, relativePath) }));
}
