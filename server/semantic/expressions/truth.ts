import { truthFrom, type Truth } from '../../conditions/truth';
import type { Meaning } from '../model';
import { BOOL } from '../types/types';

/** How a meaning turns out as a condition. */
export function truthOfMeaning(meaning: Meaning): Truth {
  if (meaning.kind !== 'value' || meaning.constant === undefined || typeof meaning.constant === 'object')
    return 'maybe';
  // An empty string holds unless it is null, which a constant does not tell.
  return meaning.constant === '' ? 'maybe' : truthFrom(meaning.constant !== false && meaning.constant !== 0);
}

export function meaningOfTruth(truth: Truth): Meaning {
  return { kind: 'value', type: BOOL, constant: truth === 'maybe' ? undefined : truth === 'yes' };
}
