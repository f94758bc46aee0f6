import { FileStore } from '../../../files/file-store';
import { baseName, displayPath, isWithin, joinPath, parentOf } from '../../../files/paths';
import type { ImportSite } from '../../../modules/graph/import-graph';
import { candidatesFor } from '../../../modules/lookup/lookup';
import type { ModuleTable } from '../../../modules/lookup/module-table';
import { isStdlibName } from '../../../modules/lookup/names';
import { ancestorsOf } from '../../../project/places';
import { absentSubmodules, type Submodule } from '../../../project/submodules';
import { importNote, MAX_RELATED, type Finding } from './finding';

/** The git submodules of the repository around the build that are not checked out. */
export function absentSubmodulesNear({ files, build }: ModuleTable): Submodule[] {
  const isTop = (folder: string): boolean =>
    ['.gitmodules', '.git'].some((name) => files.kindOf(joinPath(folder, name)));
  const repository = ancestorsOf(build.workingFolder).find(isTop);
  return repository === undefined ? [] : absentSubmodules(files, repository);
}

/** Those of the absent git submodules that could hold the module once they are checked out. */
export function suppliersOf(table: ModuleTable, name: string, absent: readonly Submodule[]): readonly Submodule[] {
  if (absent.length === 0 || isStdlibName(name)) return [];
  const tried = [...candidatesFor(table, name, false)];
  const onPath = absent.filter(({ folder }) => tried.some(({ path }) => isWithin(folder, path)));
  if (onPath.length > 0 || table.build.roots.length > 0) return onPath;
  // Import paths are inferred from files, so there is none yet for a submodule: any may hold a foreign package.
  const [top] = name.split('.', 1);
  const named = absent.filter(({ folder }) => baseName(folder).toLowerCase().includes(top.toLowerCase()));
  const isOwnPackage = top !== name && table.places.some(({ path }) => table.files.list(joinPath(path, top))?.size);
  return named.length > 0 || isOwnPackage ? named : absent;
}

/** One `project-dependency-missing` in place of an error at each of the imports. */
export function absentSubmoduleFinding(
  files: FileStore,
  { folder, gitmodules }: Submodule,
  sites: readonly ImportSite[],
): Finding {
  const written = displayPath(parentOf(gitmodules), folder);
  const settings = [...(files.source(gitmodules)?.text ?? '').matchAll(/(\bpath[ \t]*=[ \t]*"?)([^"#;\r\n]*)/gi)];
  const setting = settings.find((match) => match[2].trimEnd() === written);
  const start = setting ? setting.index + setting[1].length : 0;
  return {
    code: 'project-dependency-missing',
    severity: 'warning',
    place: { kind: 'span', path: gitmodules, span: { start, end: setting ? start + written.length : 0 } },
    message:
      `The git submodule ${written} is not checked out, so the imports that it may ` +
      `serve, such as \`${sites[0].name}\`, are not checked. Run \`git submodule update --init --recursive\`.`,
    related: sites.slice(0, MAX_RELATED).map(importNote),
  };
}
