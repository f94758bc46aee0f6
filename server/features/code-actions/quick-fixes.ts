import type { FileStore } from '../../files/file-store';
import { isDSource, joinPath, stemOf } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { importsOf } from '../../modules/lookup/imports';
import { moduleStemOf } from '../../modules/lookup/names';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { isReexport } from '../../syntax/declarations/reexports';
import { scanOf } from '../../syntax/scan/scan';
import { isIdentifier } from '../../syntax/tokens';
import { treeOf } from '../../syntax/tree-cache';
import { lineEndingOf } from '../../text/lines';
import type { Workspace } from '../../workspace/workspace';
import type { Remedy } from '../diagnostics/checks/finding';
import type { Diagnostic } from '../diagnostics/diagnostics';
import { changeOf, shownPath, type Change, type TextEdit } from '../edits/edit';
import { moveFiles, twinOf } from '../move-modules/move-files';
import { renamingChange } from '../move-modules/renaming';
import { removalAction } from '../unused-imports/removal';
import type { Action } from './action';
import { importAction } from './add-import';

/** The ways out of a diagnostic, best first. */
export function* quickFixes(workspace: Workspace, diagnostic: Diagnostic): Work<Action[]> {
  const actions: Action[] = [];
  for (const remedy of diagnostic.remedies) {
    const action = yield* fixFor(workspace, diagnostic, remedy);
    if (action) actions.push(action);
  }
  return actions;
}

/** The action is preferred if the remedy is sure and leaves nothing to look at afterwards. */
export function* fixFor(workspace: Workspace, diagnostic: Diagnostic, remedy: Remedy): Work<Action | undefined> {
  const action = yield* actionFor(workspace, diagnostic, remedy);
  // A remedy is judged within one build, so it knows nothing of what the imports of another need.
  const home = workspace.homeOf('path' in remedy ? remedy.path : diagnostic.location.path);
  const isInBuild = ({ path }: TextEdit): boolean => !home || (workspace.homeOf(path) ?? home) === home;
  const isClean =
    action?.effect.kind === 'change' &&
    action.effect.caveats.length + action.effect.doubts.length === 0 &&
    action.effect.edits.every(isInBuild);
  return action && { ...action, diagnostic, isPreferred: (remedy.isSure || remedy.isLikely === true) && isClean };
}

function* actionFor(workspace: Workspace, { location }: Diagnostic, remedy: Remedy): Work<Action | undefined> {
  const { files } = workspace;
  const shown = (path: string): string => shownPath(workspace, path);
  switch (remedy.kind) {
    case 'declare': {
      const source = files.source(remedy.path);
      const where = remedy.path === location.path ? '' : ` in ${shown(remedy.path)}`;
      return source && (yield* declare(workspace, source, remedy.name, `Declare \`module ${remedy.name};\`${where}`));
    }
    case 'move': {
      const effect = yield* moveFiles(workspace, [{ from: remedy.path, to: remedy.to }]);
      return { title: `Move ${shown(remedy.path)} to ${shown(remedy.to)}`, effect };
    }
    case 'import': {
      const source = files.source(location.path);
      return source && (yield* correctImport(workspace, source, location.start, remedy.name));
    }
    case 'package': {
      const effect = packageCreation(
        files,
        remedy.folder,
        remedy.name,
        lineEndingOf(files.source(location.path)?.text ?? ''),
      );
      return { title: `Create ${shown(joinPath(remedy.folder, 'package.d'))}`, effect };
    }
    case 'add-import': {
      const source = files.source(location.path);
      return source && importAction(source, remedy, location.start);
    }
    case 'remove-import': {
      const source = files.source(location.path);
      return source && removalAction(source, location);
    }
    case 'respell':
      return { title: `Change to \`${remedy.name}\``, effect: changeOf([{ ...location, text: remedy.name }]) };
    case 'rebuild':
      return { title: `Rebuild ${shown(remedy.archive)}`, effect: remedy };
  }
}

/** The imports of the old name follow, unless another file has that name by its path. */
function* declare(workspace: Workspace, source: SourceFile, newName: string, title: string): Work<Action> {
  const { path } = source;
  const table = workspace.tableFor(path);
  const name = table.nameOf(source);
  const hasRival = moduleStemOf(table.find(name) ?? path) !== moduleStemOf(path);
  const twin = workspace.files.kindOf(twinOf(path)) ? workspace.files.source(twinOf(path)) : undefined;
  const paths = twin && table.nameOf(twin) === name ? [path, twin.path] : [path];
  const modules = paths.map((each) => ({ name, path: each, newName, newPath: each, declares: true }));
  const effect = yield* renamingChange(workspace, { modules, within: hasRival ? path : undefined });
  const editsOthers =
    effect.kind === 'change' && effect.edits.some((edit) => moduleStemOf(edit.path) !== moduleStemOf(path));
  return { title: editsOthers ? `${title} and update the imports of \`${name}\`` : title, effect };
}

/** Qualified uses follow: in that file, or everywhere if it passes the import on. */
function* correctImport(
  workspace: Workspace,
  source: SourceFile,
  offset: number,
  newName: string,
): Work<Action | undefined> {
  const name = importsOf(workspace.tableFor(source.path), source).find(({ start }) => start === offset)?.name;
  if (name === undefined) return undefined;
  const path = workspace.tableFor(source.path).resolve(name, source)?.path ?? '';
  const isPassedOn = declarationsOf({ node: treeOf(source), role: 'body' })
    .names.get(name.split('.', 1)[0])
    ?.some(
      ({ node, owner }) =>
        node.kind === 'importedModule' && node.name.text === name && owner?.kind === 'import' && isReexport(owner),
    );
  const modules = [{ name, path, newName, newPath: path, declares: false }];
  const effect = yield* renamingChange(workspace, { modules, within: isPassedOn ? undefined : source.path });
  return { title: `Import \`${newName}\` in place of \`${name}\``, effect };
}

/** It publicly imports the modules directly in the folder, except programs. */
function packageCreation(files: FileStore, folder: string, name: string, ending: string): Change {
  const members = [...(files.list(folder) ?? [])].flatMap(([entry, kind]) => {
    const path = joinPath(folder, kind === 'folder' ? `${entry}/package.d` : entry);
    const source = isDSource(path) && files.kindOf(path) ? files.source(path) : undefined;
    const last = kind === 'folder' ? entry : stemOf(path);
    return source && isIdentifier(last) && !scanOf(source).hasMain ? [`public import ${name}.${last};`] : [];
  });
  const text = [`module ${name};`, '', ...new Set(members), ''].join(ending);
  return changeOf([], { creations: [{ path: joinPath(folder, 'package.d'), text }] });
}
