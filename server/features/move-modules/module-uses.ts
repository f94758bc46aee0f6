import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { importsOf } from '../../modules/lookup/imports';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { moduleStemOf } from '../../modules/lookup/names';
import { Resolver } from '../../semantic';
import { firstComponentOf, lastComponentOf } from '../../syntax/dotted-names';
import type { ScannedImport } from '../../syntax/scan/scan';
import { compareLocations, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { Program } from '../references/program';
import { qualifiedNames, type QualifiedName } from './qualified-names';
import { quotedUses } from './quoted-uses';

/** A module as imports name it, and its file. */
export interface NamedModule {
  readonly name: string;
  readonly path: string;
}

/** The span is that of the module's whole name. */
export interface ModuleUse extends Location {
  readonly role: 'import' | 'qualified';
}

/** Every import and fully qualified use of the module in the project's own files, in every branch, by file and position. */
export function* moduleUses(workspace: Workspace, module: NamedModule): Work<ModuleUse[]> {
  const uses: ModuleUse[] = [];
  const modules = new Map([[module.name, [module]]]);
  const users = yield* possibleUsers(workspace, [module]);
  for (const path of users) {
    const source = workspace.files.source(path);
    if (!source) continue;
    const { imports, qualified } = usesIn(new Resolver(workspace.tableFor(path)), source, modules);
    for (const { use } of imports) uses.push({ path, start: use.start, end: use.end, role: 'import' });
    for (const { use } of qualified) uses.push({ path, start: use.start, end: use.end, role: 'qualified' });
    yield;
  }
  const sources = users.flatMap((path) => workspace.files.source(path) ?? []);
  for (const { path, start, end, kind } of yield* quotedUses(yield* Program.around(workspace), [module], sources, uses))
    if (kind === 'written' && !uses.some((use) => use.path === path && use.start === start))
      uses.push({ path, start, end, role: 'qualified' });
  return uses.sort(compareLocations);
}

/** The own files that may name one of the modules, or one of the packages. */
export function* possibleUsers(
  workspace: Workspace,
  modules: readonly NamedModule[],
  packages: readonly string[] = [],
): Work<string[]> {
  const { paths } = yield* workspace.index.imports();
  const names = modules.map(({ name }) => name);
  if (names.length + packages.length === 0) return [];
  const words = [...new Set([...names, ...packages].map(lastComponentOf))];
  const pattern = new RegExp(words.map((word) => word.replace(/\P{ID_Continue}/gu, '.')).join('|'), 'u');
  const users: string[] = [];
  for (const path of paths) {
    if (pattern.test(workspace.files.source(path)?.text ?? '')) users.push(path);
    yield;
  }
  return users;
}

export interface UsesInFile<Module> {
  readonly imports: readonly { readonly use: ScannedImport; readonly module: Module }[];
  readonly qualified: readonly { readonly use: QualifiedName; readonly module: Module }[];
  /** The other qualified names with the same first components, and all arguments of `package(…)`. */
  readonly others: readonly QualifiedName[];
}

/** `modules` are listed by name, since the projects of one workspace may each have a module of that name. */
export function usesIn<Module extends NamedModule>(
  resolver: Resolver,
  source: SourceFile,
  modules: ReadonlyMap<string, readonly Module[]>,
): UsesInFile<Module> {
  const scanned = importsOf(resolver.table, source).filter(({ form }) => form !== 'string');
  const imports = scanned.flatMap((use) => {
    const module = modules.get(use.name)?.find((each) => isImportOf(resolver.table, source, each));
    return module ? [{ use, module }] : [];
  });
  const qualified: { use: QualifiedName; module: Module }[] = [];
  const others: QualifiedName[] = [];
  for (const root of new Set([...modules.keys()].map((name) => firstComponentOf(name)))) {
    for (const use of qualifiedNames(resolver, source, root, (name) => modules.has(name))) {
      const named = (use.attribute ? undefined : modules.get(use.name)) ?? [];
      const isOwnName = use.name === resolver.table.nameOf(source) && !scanned.some(({ name }) => name === use.name);
      const module = named.find((each) =>
        isOwnName ? each.path === source.path : isImportOf(resolver.table, source, each),
      );
      if (module) qualified.push({ use, module });
      else others.push(use);
    }
  }
  return { imports, qualified, others };
}

/** An import that finds nothing is taken to mean the module. So is one that finds its `.di`. */
export function isImportOf(table: ModuleTable, importer: SourceFile, { name, path }: NamedModule): boolean {
  const target = table.resolve(name, importer)?.path ?? table.find(name, importer);
  return target === undefined || moduleStemOf(target) === moduleStemOf(path);
}
