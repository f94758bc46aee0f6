import type { EntryKind } from '../../files/disk';
import { isDSource, isWithin, joinPath, pathBelow } from '../../files/paths';
import type { SourceFile, Unreadable } from '../../files/source-file';
import { walk } from '../../files/walk';
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { isPackageFile, moduleStemOf, pathNamesOf } from '../../modules/lookup/names';
import { packagesOf } from '../../syntax/dotted-names';
import { declarationOf, scanOf } from '../../syntax/scan/scan';
import { isIdentifier } from '../../syntax/tokens';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, merged, refusal, shownPath, unreadableCaveat, type Change, type FileMove } from '../edits/edit';
import type { Refusal } from '../edits/edit';
import { fileListChange } from './file-lists';
import { renamingChange, type ModuleRenaming } from './renaming';

/**
 * What must change along with moves of files and folders that have not happened yet. The change leaves out those moves
 * themselves, and adds the move of a `.di` that lies beside a moved `.d`, or the reverse.
 */
export function* followMoves(workspace: Workspace, asked: readonly FileMove[]): Work<Change | Refusal> {
  const projects = yield* workspace.projects();
  const builds = projects.flatMap((project) => [...project.builds, ...project.otherBuilds]);
  const importPaths = [
    ...new Set(builds.flatMap((build) => build.importPaths.flatMap(({ path, binding }) => (binding ? [] : path)))),
  ];
  const { importers } = yield* workspace.index.imports();
  const given = asked.filter(({ from, to }) => from !== to);
  const companionMoves = given.flatMap((move) => companionMove(workspace, move, given) ?? []);
  const modules: ModuleRenaming[] = [];
  const packages = new Map<string, string>();
  const caveats: string[] = [];
  const unread: string[] = [];
  for (const move of [...given, ...companionMoves]) {
    for (const { source, to } of yield* sourcesMoved(workspace, move)) {
      if (source.kind === 'unreadable') {
        unread.push(unreadableCaveat(workspace, source));
        continue;
      }
      const table = workspace.tableFor(source.path);
      const pathName = pathNameOf(table, source);
      if (!pathName || (pathName.root !== undefined && isWithin(move.from, pathName.root))) continue;
      const { name, declares } = pathName;
      const isImported = importers.has(name);
      const isNameUnused = !isImported && (!declares || scanOf(source).hasMain);
      const newName = nameAt(table, importPaths, pathName.root, { from: source.path, to });
      const isValid = newName?.split('/').every(isIdentifier);
      if (isNameUnused && (!isValid || !declares || !declarationOf(source))) continue;
      if (newName === undefined) {
        caveats.push(`${to} is on no import path, so the module keeps the name \`${name}\`.`);
      } else if (!isValid) {
        const fault = newName.split('/').find((component) => !isIdentifier(component));
        return refusal(`\`${fault}\` is no identifier, so no import can find ${shownPath(workspace, to)}.`);
      } else {
        modules.push({ name, path: source.path, newName: newName.replaceAll('/', '.'), newPath: to, declares });
        notePackage(packages, move, modules[modules.length - 1]);
      }
      yield;
    }
  }
  const change = takenNameRefusal(workspace, modules) ?? (yield* renamingChange(workspace, { modules, packages }));
  if (change.kind === 'refusal') return change;
  const lists = fileListChange(
    workspace,
    [...given, ...companionMoves],
    projects.map(({ folder }) => folder),
  );
  const own = changeOf([], { moves: companionMoves, caveats: [...unread, ...caveats.slice(0, 1)] });
  return merged([own, change, lists]);
}

/** The moves with all that follows from them. */
export function* moveFiles(workspace: Workspace, moves: readonly FileMove[]): Work<Change | Refusal> {
  const blocked = moves.find(({ to }) => workspace.files.kindOf(to));
  if (blocked) return refusal(`${shownPath(workspace, blocked.to)} exists already.`);
  const change = yield* followMoves(workspace, moves);
  return change.kind === 'refusal' ? change : { ...change, moves: [...moves, ...change.moves] };
}

/** Refuses a new name that another module keeps, or that would make a plain module a package too. */
export function takenNameRefusal(workspace: Workspace, modules: readonly ModuleRenaming[]): Refusal | undefined {
  const leaving = new Set(modules.map(({ path }) => path));
  for (const { name, path, newName } of modules) {
    const table = workspace.tableFor(path);
    for (const claimed of name === newName ? [] : [newName, ...packagesOf(newName)]) {
      const holder = table.resolve(claimed)?.path;
      if (holder === undefined || leaving.has(holder)) continue;
      const shown = shownPath(workspace, holder);
      if (claimed === newName) return refusal(`\`${newName}\` is the name of ${shown} already.`);
      if (!isPackageFile(holder) && !packagesOf(name).includes(claimed)) {
        return refusal(`\`${claimed}\` is the module in ${shown}, so it cannot also be the package of \`${newName}\`.`);
      }
    }
  }
  return undefined;
}

/** The module name that a file's path gives it. */
export interface PathName {
  readonly name: string;
  /** The folder that the name counts from; undefined under `-mv` or a bound import path. */
  readonly root: string | undefined;
  /** False if the file declares another name. */
  readonly declares: boolean;
}

export function pathNameOf(table: ModuleTable, source: SourceFile): PathName | undefined {
  const declared = declarationOf(source)?.name;
  const names = pathNamesOf(table, source.path).map(({ name }) => name);
  const stem = moduleStemOf(source.path);
  const rootFor = (name: string): string | undefined =>
    stem.endsWith(`/${name.replaceAll('.', '/')}`) ? stem.slice(0, -name.length - 1) || '/' : undefined;
  // `module util;` in a/util.d ends like its path, and is still misnamed where the import path says `a.util`.
  const isOnImportPath = pathNamesOf(table, source.path).some(({ place }) => !place.isWorkingFolder);
  const fits =
    declared !== undefined && (names.includes(declared) || (!isOnImportPath && rootFor(declared) !== undefined));
  const name = fits ? declared : names.at(0);
  return name === undefined ? undefined : { name, root: rootFor(name), declares: fits || declared === undefined };
}

/** With `/` between its components, which need not be identifiers. Undefined if no import path leads there. */
function nameAt(
  table: ModuleTable,
  importPaths: readonly string[],
  root: string | undefined,
  { from, to }: FileMove,
): string | undefined {
  const stem = moduleStemOf(to);
  const mapped = pathNamesOf(table, to).find(({ isAlias, place }) => isAlias || place.binding);
  if (mapped) return mapped.name.replaceAll('.', '/');
  const around = importPaths.filter((folder) => pathBelow(folder, stem)).sort((a, b) => b.length - a.length);
  const entered = around.find((folder) => !isWithin(folder, from));
  const folder = entered ?? (root !== undefined && pathBelow(root, stem) ? root : around.at(0));
  return folder === undefined ? undefined : pathBelow(folder, stem);
}

/** The project's D files that go along, and the folders among them that cannot be listed. */
function* sourcesMoved(
  workspace: Workspace,
  { from, to }: FileMove,
): Work<{ source: SourceFile | Unreadable; to: string }[]> {
  const { files } = workspace;
  const folders = [from];
  const accept = (name: string, kind: EntryKind, relativePath: string): boolean =>
    kind === 'file' ? isDSource(name) : !name.startsWith('.') && folders.push(joinPath(from, relativePath)) > 0;
  const below = files.kindOf(from) === 'folder' ? yield* walk(files, from, accept) : [{ path: from, relativePath: '' }];
  const unlisted = folders.flatMap((path) => {
    const reason = files.faultOfFolder(path);
    return reason ? { source: { kind: 'unreadable', path, reason } as const, to } : [];
  });
  const sources = below.flatMap(({ path, relativePath }) => {
    const target = relativePath ? joinPath(to, relativePath) : to;
    const isModule = isDSource(path) && isDSource(target) && isWithin(from, path) && !readOnlyReason(workspace, path);
    return isModule && files.kindOf(path) ? { source: files.read(path), to: target } : [];
  });
  return [...unlisted, ...sources];
}

/** The `.di` for a `.d`, and the reverse. */
export function twinOf(path: string): string {
  return path.endsWith('i') ? path.slice(0, -1) : `${path}i`;
}

/** The move of the `.di` beside a moved `.d`, or the reverse, unless it is among `moves`. */
function companionMove(workspace: Workspace, move: FileMove, moves: readonly FileMove[]): FileMove | undefined {
  if (!isDSource(move.from) || !isDSource(move.to) || move.from.endsWith('i') !== move.to.endsWith('i'))
    return undefined;
  const { files } = workspace;
  const [from, to] = [move.from, move.to].map(twinOf);
  const isLeftBehind = files.kindOf(from) === 'file' && !moves.some((each) => each.from === from);
  const companion =
    isLeftBehind && !files.kindOf(to) && !readOnlyReason(workspace, from) ? files.source(from) : undefined;
  // An editor asks again when it carries out a move that a rename gave it. By then the companion has its new name.
  return companion && pathNameOf(workspace.tableFor(from), companion)?.declares ? { from, to } : undefined;
}

/** A moved folder is a package, whose old and new names show in those of any module inside. */
function notePackage(packages: Map<string, string>, move: FileMove, { name, newName, path }: ModuleRenaming): void {
  const stem = moduleStemOf(path);
  if (path === move.from || !isWithin(move.from, stem)) return;
  const depth = pathBelow(move.from, stem)?.split('/').length ?? 0;
  const [before, after] = [name, newName].map((each) =>
    each
      .split('.')
      .slice(0, -depth || undefined)
      .join('.'),
  );
  if (before && after && before !== after) packages.set(before, after);
}
