import { stemOf } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { isPackageFile } from '../../modules/lookup/names';
import { Resolver } from '../../semantic';
import { firstComponentOf } from '../../syntax/dotted-names';
import { declarationOf } from '../../syntax/scan/scan';
import { addTo } from '../../text/lists';
import type { Workspace } from '../../workspace/workspace';
import { declarationEdit } from '../edits/declaration-edit';
import { changeOf, merged, shownLine, unreadableCaveat, type Change, type Refusal, type TextEdit } from '../edits/edit';
import { Program } from '../references/program';
import { indirectUses } from './indirect-uses';
import { possibleUsers, usesIn, type NamedModule } from './module-uses';
import { clashIn, qualifiedEdit } from './name-clashes';
import { packageAccessChange, renamedWithin } from './package-access';
import { quotedUses, type IndirectUse } from './quoted-uses';

/** What becomes of one file, and of the name that imports know it by. */
export interface ModuleRenaming extends NamedModule {
  readonly newName: string;
  readonly newPath: string;
  /** False where only the uses change, and the file keeps the name that it has. */
  readonly declares: boolean;
}

export interface Renaming {
  readonly modules: readonly ModuleRenaming[];
  /** The packages that are renamed as a whole: old name to new. */
  readonly packages?: ReadonlyMap<string, string>;
  /** The only file whose uses change. */
  readonly within?: string;
}

/** The text edits that give modules other names. It moves no file. */
export function* renamingChange(workspace: Workspace, renaming: Renaming): Work<Change | Refusal> {
  const { modules, within } = renaming;
  const renamed = modules.filter(({ name, newName }) => name !== newName);
  const declarers = new Map(modules.filter(({ declares }) => declares).map((module) => [module.path, module]));
  const byName = new Map<string, ModuleRenaming[]>();
  for (const module of renamed) addTo(byName, module.name, module);
  const packages = renaming.packages ?? new Map<string, string>();
  const users = within ? [within] : yield* possibleUsers(workspace, renamed, [...packages.keys()]);

  const changes: Change[] = [];
  for (const path of new Set([...declarers.keys(), ...users])) {
    const source = workspace.files.source(path);
    const change = source && changeIn(workspace, source, byName, packages, declarers.get(path));
    if (change?.kind === 'refusal') return change;
    if (change) changes.push(change);
    yield;
  }
  const program = yield* Program.around(workspace);
  const sources = users.flatMap((path) => program.source(path) ?? []);
  const known = changes.flatMap(({ edits }) => edits);
  for (const find of [quotedUses, indirectUses])
    for (const use of yield* find(program, renamed, sources, known))
      if (!within || use.path === within) changes.push(indirectChange(workspace, use));
  const unreadable = within || renamed.length + packages.size === 0 ? [] : yield* workspace.index.unreadable();
  const caveats = unreadable.map((file) => unreadableCaveat(workspace, file));
  const access = yield* packageAccessChange(program, declarers, packages);
  return merged([changeOf([], { caveats }), ...changes, access]);
}

function changeIn(
  workspace: Workspace,
  source: SourceFile,
  modules: ReadonlyMap<string, readonly ModuleRenaming[]>,
  packages: ReadonlyMap<string, string>,
  own: ModuleRenaming | undefined,
): Change | Refusal {
  const { path } = source;
  const resolver = new Resolver(workspace.tableFor(path));
  const uses = usesIn(resolver, source, modules);
  const clash = clashIn(resolver, source, uses.imports, own);
  if (clash) return clash;

  const edits: TextEdit[] = uses.imports.map(({ use: { start, end }, module }) => ({
    path,
    start,
    end,
    text: module.newName,
  }));
  if (own && needsDeclarationEdit(source, own)) edits.push(declarationEdit(source, own.newName));
  const qualified = uses.qualified.map(({ use, module }) => ({ use, newName: module.newName }));
  for (const use of uses.others) {
    const newName = renamedWithin(packages, use.name);
    if (newName !== use.name && !use.attribute && !resolver.importedModule(use.name, source))
      qualified.push({ use, newName });
  }
  for (const { use, newName } of qualified) {
    const edit = qualifiedEdit(resolver, source, use, newName);
    if ('reason' in edit) return edit;
    edits.push(edit);
  }
  return changeOf(edits);
}

function indirectChange(workspace: Workspace, use: IndirectUse<ModuleRenaming>): Change {
  const { kind, module, path, start, end } = use;
  const { name, newName } = module;
  const root = firstComponentOf(newName);
  const isHidden = root !== firstComponentOf(name) && use.isTaken?.(root);
  if (kind === 'written' && !isHidden) return changeOf([{ path, start, end, text: newName }]);
  const line = shownLine(workspace, use);
  const reason = {
    written: `At ${line}, \`${root}\` means something other than the package of \`${newName}\`.`,
    possible: `The text at ${line} may name the module \`${name}\`.`,
    computed: `The mixin at ${line} may put the name \`${name}\` together.`,
    package: `The module \`${name}\` may be reached through the package at ${line}.`,
  }[kind];
  const text = kind === 'written' || kind === 'possible' ? newName : undefined;
  return changeOf([], { doubts: [{ path, start, end, text, reason }] });
}

function needsDeclarationEdit(source: SourceFile, { newName, newPath }: ModuleRenaming): boolean {
  return newName !== (declarationOf(source)?.name ?? (isPackageFile(newPath) ? undefined : stemOf(newPath)));
}
