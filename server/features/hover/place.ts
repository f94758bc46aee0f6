import { memberLabel, pathBelow } from '../../files/paths';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { pathInBuild } from '../../project/build';
import { literal, type MarkupFormat } from '../../text/markup';

/** A path that tells the file from any other: from the working folder, or whole. */
export function describePlace({ build }: ModuleTable, path: string, format: MarkupFormat): string {
  return literal(pathInBuild(build, path), format);
}

/** A member from its archive's name on, and a library's file from its import path on: `std.sar/std/stdio.d`, `std/conv.d`. */
export function describePlaceShortly(table: ModuleTable, path: string, format: MarkupFormat): string {
  const place = table.files.memberAt(path);
  if (place) return literal(memberLabel(place), format);
  const isOwn = table.ownerOf(path) === 'project' && pathBelow(table.build.workingFolder, path) !== undefined;
  const rests = isOwn ? [] : table.places.flatMap((each) => pathBelow(each.path, path) ?? []);
  const shortest = rests.sort((one, other) => one.length - other.length).at(0);
  return shortest ? literal(shortest, format) : describePlace(table, path, format);
}
