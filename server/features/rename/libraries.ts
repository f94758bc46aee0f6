// The dependencies whose templates are read for what they ask of a project's types.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { isStdlibName } from '../../modules/lookup/names';
import type { Program } from '../references/program';

/** Without a copy of the standard library: what that asks for is listed, and searching its instances takes seconds. */
export function* dependenciesHolding(program: Program, pattern: RegExp): Work<SourceFile[]> {
  return (yield* program.holding(pattern, ['dependency'])).filter((source) => !isStandard(program, source));
}

/** Wherever it lies. Packages of others take names in `std.experimental` too. */
export function isStandard(program: Program, source: SourceFile): boolean {
  const owner = program.ownerOf(source.path);
  if (owner !== 'dependency') return owner === 'stdlib';
  const name = program.workspace.tableFor(source.path).nameOf(source);
  return isStdlibName(name) && !name.startsWith('std.experimental.');
}
