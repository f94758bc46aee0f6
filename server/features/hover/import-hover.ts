import { SharedWork } from '../../files/work';
import { scanOf } from '../../syntax/scan/scan';
import { literal, paragraphs, type MarkupFormat } from '../../text/markup';
import { counted, shortList } from '../../text/shortened';
import type { ModuleReference } from '../navigation/module-reference';
import { modulesOnlyBehind, namesTakenBy, type TakenNames } from '../unused-imports/import-summary';

/** For an import in the project's own code: what the file takes from it, and what it adds to the build. */
export function describeImport({ table, source, start, isPackage }: ModuleReference, format: MarkupFormat): string {
  const site = scanOf(source).imports.find((each) => each.start === start);
  if (!site || isPackage || table.ownerOf(source.path) !== 'project') return '';
  const names = new SharedWork(namesTakenBy(table, source, start)).advance(TIME_BUDGET_MS);
  const count = new SharedWork(modulesOnlyBehind(table, source, site)).advance(TIME_BUDGET_MS);
  return paragraphs(names ? describeNames(names, format) : '', count === undefined ? '' : describeCount(count));
}

/** For each part. One that takes longer is left out, and a later hover finds more of the files read. */
const TIME_BUDGET_MS = 400;
const MAX_NAMES = 40;

function describeNames({ certain, possible, isIncomplete }: TakenNames, format: MarkupFormat): string {
  const list = (names: readonly string[]): string =>
    shortList(
      names.map((name) => literal(name, format)),
      MAX_NAMES,
    );
  const sentences = [
    certain.length > 0 ? `This file takes ${list(certain)} from it.` : '',
    possible.length > 0 ? `This file may take ${list(possible)} from it through UFCS.` : '',
    isIncomplete ? 'A mixin, or a name that is not found, may need more of it.' : '',
  ];
  return sentences.filter(Boolean).join(' ') || 'This file takes no name from it.';
}

function describeCount(count: number): string {
  if (count === 0) return 'The build loads the module without this import too.';
  return `Only this import brings ${counted(count, 'module')} into the build.`;
}
