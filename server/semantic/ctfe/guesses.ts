// A run that guesses goes on where another gives up, and makes a partial text: what is unknown is a placeholder word, a
// statement that fails is left out, an unknown condition holds, and a loop over something unknown runs once.
import { STRING } from '../types/types';
import type { ArrayDatum, Datum } from './data';
import { recovering, type Frame } from './frame';
import { stringFrom } from './strings';

export const PLACEHOLDER = '__unknown__';

export function orPlaceholder<Result>(frame: Frame, work: () => Result): Result | Datum {
  return recovering<Result | Datum>(frame, work, placeholder);
}

export function placeholder(): ArrayDatum {
  // With a spare unit behind it, nothing is ever appended in place.
  units ??= stringFrom(`${PLACEHOLDER} `).store;
  return { kind: 'array', type: STRING, store: units, start: 0, length: PLACEHOLDER.length };
}

export function isPlaceholder(datum: Datum | undefined): boolean {
  return datum?.kind === 'array' && datum.store === units;
}

let units: Datum[] | undefined;
