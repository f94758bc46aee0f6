import { displayPath, isDSource, stemOf } from '../../../files/paths';
import type { SourceFile } from '../../../files/source-file';
import type { ModuleTable } from '../../../modules/lookup/module-table';
import { moduleStemOf, pathNamesOf } from '../../../modules/lookup/names';
import { declarationOf } from '../../../syntax/scan/scan';
import { declarationPlace, type Finding } from './finding';

/**
 * `module-shadowed`, for a file that takes the place of the runtime's `object` by accident. One that declares
 * `module object;`, that is empty, or that may supply the runtime's names, is a runtime of the project's own.
 */
export function checkRuntimeModule(table: ModuleTable, source: SourceFile): Finding[] {
  const { path } = source;
  if (!moduleStemOf(path).endsWith('/object') || !isDSource(path)) return [];
  const declared = declarationOf(source)?.name;
  const isFound = table.find('object') === path;
  const isNamedSo = table.isRoot(path) && (declared ?? stemOf(path)) === 'object';
  if (declared === 'object' || !(isFound || isNamedSo)) return [];
  const code = source.text.replace(/\/\/.*|\/\*[^]*?(?:\*\/|$)/g, '');
  if (code.trim() === '' || SUPPLIES_RUNTIME_NAMES.test(code)) return [];

  // With no known command line, the import paths and the folder that the compiler runs in are guesses.
  const isSure =
    !isFound ||
    pathNamesOf(table, path).some(
      ({ name, place }) =>
        name === 'object' && (place.isWorkingFolder ? table.build.roots.length > 0 : !place.isInferred),
    );
  const cause = isFound
    ? `lies directly in a folder that the compiler searches${isSure ? '' : ' if it runs there'}`
    : 'has no module declaration';
  const cure = isFound
    ? 'Rename the file, or make the folder above it the import path.'
    : 'Declare a name with its package.';
  return [
    {
      code: 'module-shadowed',
      severity: isSure && declared !== undefined ? 'error' : 'warning',
      place: declarationPlace(source),
      message:
        `${displayPath(table.build.workingFolder, path)} ${cause}, so it replaces the runtime's module \`object\`, ` +
        `and names such as \`string\`, \`size_t\` and \`Object\` are undefined in every module. ${cure}`,
    },
  ];
}

const SUPPLIES_RUNTIME_NAMES =
  /\balias\s+(?:string|size_t)\s*=|\b(?:string|size_t)\s*;|\bclass\s+(?:Object|TypeInfo)\b|\bpublic\s+import\b/;
