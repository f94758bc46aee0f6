import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Span } from '../../text/span';
import { wordPattern, type Corpus } from './corpus';
import type { Declared } from './declared';
import { Reach } from './reach';

/** Where a word is looked for. With `within`, the first file is searched only there, and all for named arguments. */
export interface Area {
  readonly sources: readonly SourceFile[];
  readonly within: Span | undefined;
}

/**
 * The files that may use a declaration: the project's, those of dependencies that import it, and those of the standard
 * library if the question comes from there. `declared` is absent where the word at the cursor is not yet understood.
 */
export function* areaOf(corpus: Corpus, word: string, origin: string, declared: Declared | undefined): Work<Area> {
  const home = declared && corpus.source(declared.path);
  const within = declared?.extent;
  const pattern = wordPattern(word);
  if (home && within && !TEMPLATE_MIXIN.test(home.text.slice(within.start, within.end))) {
    const argument = new RegExp(`${pattern.source}\\s*:`, 'u');
    const callers = declared.place === 'parameter' ? yield* corpus.holding(argument, ['project']) : [];
    return { sources: [...new Set([home, ...callers])], within };
  }
  const isInLibrary = corpus.ownerOf(origin) === 'stdlib';
  const sources = yield* corpus.holding(pattern, isInLibrary ? ['project', 'stdlib'] : ['project']);
  const isStandard = declared !== undefined && corpus.ownerOf(declared.path) === 'stdlib';
  const reach = new Reach(corpus, declared ? [declared.path] : []);
  for (const source of isStandard ? [] : yield* corpus.holding(pattern, ['dependency'])) {
    if (yield* reach.isImportedBy(source.path)) sources.push(source);
  }
  const own = corpus.source(origin);
  return { sources: own && !sources.includes(own) ? [...sources, own] : sources, within: undefined };
}

/** A template that is mixed into a function sees its locals. */
export const TEMPLATE_MIXIN = /\bmixin\b(?!\s*\()/;
