import { isDSource } from '../../files/paths';
import { trailOf } from '../../modules/lookup/trail';
import { documentationBefore } from '../../syntax/ddoc/documentation';
import { declarationOf } from '../../syntax/scan/scan';
import { codeBlock, literal, paragraphs, type MarkupFormat } from '../../text/markup';
import { shortened } from '../../text/shortened';
import { packageFoldersOf, type ModuleReference } from '../navigation/module-reference';
import { describePlace, describePlaceShortly } from './place';

/** A module's name and documentation, where it comes from, and what it hides. */
export function describeModule(
  reference: Pick<ModuleReference, 'name' | 'table' | 'source' | 'target'>,
  format: MarkupFormat,
  usage = '',
): string {
  const { name, table, source, target } = reference;
  const { hidden, tried } = trailOf(table, name, target, source);
  const list = (paths: readonly string[]): string => paths.map((path) => describePlace(table, path, format)).join(', ');
  if (target === undefined) {
    const folders = packageFoldersOf(table, name);
    if (folders.length > 0)
      return paragraphs(codeBlock(`package ${name}`, format), `From ${list(folders)}, which has no package.d.`);
    const places = tried.filter((path) => path.endsWith('.d') && !path.endsWith('/package.d'));
    return paragraphs(
      `Module ${literal(name, format)} is not found.`,
      places.length > 0 ? `Tried ${list(places)}.` : '',
    );
  }

  const module = isDSource(target) ? table.files.source(target) : undefined;
  const declaration = module && declarationOf(module);
  const deprecation = declaration?.deprecation;
  return paragraphs(
    codeBlock(`${deprecation === undefined ? '' : 'deprecated '}module ${declaration?.name ?? name}`, format),
    deprecation ? `Deprecated: ${literal(shortened(deprecation, MAX_DEPRECATION_LENGTH), format)}` : '',
    usage,
    module && declaration && documentationBefore(module.text, declaration.whole.start, format),
    `From ${(hidden.length > 0 ? describePlace : describePlaceShortly)(table, target, format)}.`,
    declaration && declaration.name !== name
      ? `The file is imported as ${literal(name, format)}, which is not the name that it declares.`
      : '',
    hidden.length > 0 ? `Hides ${list(hidden)}.` : '',
  );
}

const MAX_DEPRECATION_LENGTH = 1000;
