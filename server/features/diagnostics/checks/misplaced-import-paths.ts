import { displayPath, isWithin, joinPath, parentOf, resolvePath } from '../../../files/paths';
import type { ModuleNode } from '../../../modules/graph/import-graph';
import type { ModuleTable } from '../../../modules/lookup/module-table';
import { importPathFor, pathNamesOf } from '../../../modules/lookup/names';
import { RECIPE_FILES } from '../../../project/dub/packages';
import { SETTINGS_FILE } from '../../../project/settings';
import { declarationPlace, MAX_RELATED, type Finding, type Place } from './finding';

/**
 * Where several misnamed files agree with each other on the folder that their names start from, and a recipe or
 * settings file names another, that file is what is wrong: one finding there replaces theirs.
 */
export function blameImportPaths(table: ModuleTable, misnamed: ReadonlyMap<ModuleNode, Finding>): Finding[] {
  const groups = new Map<string, Group>();
  for (const node of misnamed.keys()) {
    const meant = node.declared?.includes('.') ? importPathFor(node.path, node.declared) : undefined;
    const given = meant && pathNamesOf(table, node.path).find(({ place }) => !place.isWorkingFolder)?.place;
    if (!meant || !given || given.isInferred || !isWithin(parentOf(table.build.workingFolder), meant)) continue;
    const key = `${given.path}\n${meant}`;
    if (!groups.get(key)?.nodes.push(node)) groups.set(key, { given: given.path, meant, nodes: [node] });
  }
  const remaining = new Map(misnamed);
  const findings: Finding[] = [];
  for (const group of groups.values()) {
    const place = group.nodes.length > 1 ? whereWritten(table, group.given) : undefined;
    if (!place) continue;
    for (const node of group.nodes) remaining.delete(node);
    findings.push(describe(table, group, place));
  }
  return [...remaining.values(), ...findings];
}

interface Group {
  readonly given: string;
  /** The import path under which the files have the names that they declare. */
  readonly meant: string;
  readonly nodes: ModuleNode[];
}

function describe({ build }: ModuleTable, { given, meant, nodes }: Group, place: Place): Finding {
  const show = (path: string): string =>
    path === parentOf(build.workingFolder) ? '..' : displayPath(build.workingFolder, path);
  const [first] = nodes;
  return {
    code: 'module-name-mismatch',
    severity: 'warning',
    place,
    message:
      `${nodes.length} files below the import path "${show(given)}" declare names that start from "${show(meant)}", ` +
      `such as \`${first.declared}\` in ${show(first.path)}, so their imports work only if they are compiled ` +
      `together with the importer. Make "${show(meant)}" an import path.`,
    related: nodes
      .slice(0, MAX_RELATED)
      .map((node) => ({ place: declarationPlace(node), message: `${show(node.path)} declares \`${node.declared}\`` })),
  };
}

/** The string that names the import path in the project's recipe or settings. */
function whereWritten({ files, build }: ModuleTable, importPath: string): Place | undefined {
  for (const name of [...RECIPE_FILES, SETTINGS_FILE]) {
    const path = joinPath(build.workingFolder, name);
    const text = (files.kindOf(path) && files.source(path)?.text) ?? '';
    for (const list of text.matchAll(IMPORT_PATH_LIST)) {
      for (const { 0: quoted, index } of list[2].matchAll(/"[^"]*"/g)) {
        if (files.realPath(resolvePath(build.workingFolder, quoted.slice(1, -1))) !== importPath) continue;
        const start = list.index + list[1].length + index;
        return { kind: 'span', path, span: { start, end: start + quoted.length } };
      }
    }
  }
  return undefined;
}

/** In JSON or SDL: the key, then the strings. */
const IMPORT_PATH_LIST = /(\bimportPaths(?:[\w-]*"\s*:\s*\[)?)((?:[\s,\\]*"[^"\r\n]*")+)/g;
