import type { Meaning, Truth } from '../model';
import { BOOL } from '../types/types';

export function truthFrom(holds: boolean): Truth {
  return holds ? 'yes' : 'no';
}

export function both(left: Truth, right: Truth): Truth {
  return left === 'no' || right === 'no' ? 'no' : left === 'yes' ? right : 'maybe';
}

export function either(left: Truth, right: Truth): Truth {
  return not(both(not(left), not(right)));
}

export function not(truth: Truth): Truth {
  return truth === 'maybe' ? truth : truthFrom(truth === 'no');
}

/** How a meaning turns out as a condition. */
export function truthOfMeaning(meaning: Meaning): Truth {
  if (meaning.kind !== 'value' || meaning.constant === undefined) return 'maybe';
  return truthFrom(meaning.constant !== false && meaning.constant !== 0);
}

export function meaningOfTruth(truth: Truth): Meaning {
  return { kind: 'value', type: BOOL, constant: truth === 'maybe' ? undefined : truth === 'yes' };
}
