import type { SourceFile } from '../../files/source-file';
import { pathAt } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import type { DSymbol } from '../model';
import { placeOf, type Expansion, type Place } from './expansion';

/**
 * Where a reader wants to be taken for a symbol. A generated name leads to the string that it is written in if that
 * stands in the `mixin` or is a block of code. A scrap of text in a generator tells less than the `mixin` does.
 */
export function placeToShow({ scope: { source, resolver }, name }: DSymbol): Place {
  return placeOf(source, name, (origin: SourceFile, word: Span, { host, mixin }: Expansion) => {
    if (origin === host && mixin.start <= word.start && word.end <= mixin.end) return true;
    const literal = pathAt(resolver.treeOf(origin), word.start).at(-1);
    return literal?.kind !== 'literal' || /^q[{"]/.test(literal.text);
  });
}
