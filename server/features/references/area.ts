import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Span } from '../../text/span';
import { wordPattern } from '../../text/words';
import type { Declared } from './declared';
import { Importers } from './importers';
import type { Program } from './program';

/** Where a word is looked for. With `within`, the first file is searched only there, and all for named arguments. */
export interface Area {
  readonly sources: readonly SourceFile[];
  readonly within: Span | undefined;
}

/**
 * The files that may use a declaration: the project's, those of dependencies that import it, and those of the standard
 * library if the question comes from there. `declared` is absent where the word at the cursor is not yet understood.
 */
export function* areaOf(program: Program, word: string, origin: string, declared: Declared | undefined): Work<Area> {
  const declaring = declared && program.source(declared.path);
  const within = declared?.extent;
  const pattern = wordPattern(word);
  if (declaring && within && !TEMPLATE_MIXIN.test(declaring.text.slice(within.start, within.end))) {
    const argument = new RegExp(`${pattern.source}\\s*:`, 'u');
    const callers = declared.place === 'parameter' ? yield* program.holding(argument, ['project']) : [];
    return { sources: [...new Set([declaring, ...callers])], within };
  }
  const isInLibrary = program.ownerOf(origin) === 'stdlib';
  const sources = yield* program.holding(pattern, isInLibrary ? ['project', 'stdlib'] : ['project']);
  const isStandard = declared !== undefined && program.ownerOf(declared.path) === 'stdlib';
  const importers = new Importers(program, declared ? [declared.path] : []);
  for (const source of isStandard ? [] : yield* program.holding(pattern, ['dependency'])) {
    if (yield* importers.includes(source.path)) sources.push(source);
  }
  const own = program.source(origin);
  return { sources: own && !sources.includes(own) ? [...sources, own] : sources, within: undefined };
}

/** A template that is mixed into a function sees its locals. */
export const TEMPLATE_MIXIN = /\bmixin\b(?!\s*\()/;
