import type { Expression } from '../../syntax/tree/nodes';
import type { Scope } from '../model';
import { isCharacter } from '../types/types';
import { operandOf, force } from './expressions';
import { meaningOfDatum } from './constants';
import type { Operand } from './data';
import { isEndless, unlessEndless } from './endless';
import { attempt, giveUp, type Frame } from './frame';
import { joinTexts, textOfLiteral, type Text } from './literal-text';
import { stringOfMeaning } from './stringof';
import { textOf } from './strings';

export type MixinText = Text;

/** The text that a string mixin with these arguments compiles. Undefined if it cannot be worked out. */
export function mixinTextOf(values: readonly Expression[], scope: Scope): MixinText | undefined {
  const [first] = values;
  if (values.length === 1 && first.kind === 'literal') return textOfLiteral(first, scope.source);
  const run = (): MixinText | undefined =>
    attempt(scope, (frame) => joinTexts(values.map((value) => spelled(operandOf(value, scope, frame), frame))));
  return values.length === 1 ? unlessEndless(first, scope, run) : run();
}

/** A partial text for one argument: see `guesses.ts`. */
export function guessedTextOf(value: Expression, scope: Scope): MixinText | undefined {
  if (isEndless(value, scope)) return undefined;
  return attempt(scope, (frame) => spelled(operandOf(value, scope, frame), frame), true);
}

/** What is no string is spelled as `.stringof` does it. */
function spelled(operand: Operand, frame: Frame): Text {
  if (operand.kind === 'symbolic' && operand.meaning.kind === 'type')
    return { text: stringOfMeaning(operand.meaning) ?? giveUp(), origins: [] };
  const datum = force(operand, frame);
  if (datum.kind === 'sequence') return joinTexts(datum.items.map((item) => spelled(item, frame)));
  if (datum.kind === 'array') return (!datum.isRange && textOf(datum)) || giveUp();
  const isAscii = datum.kind === 'integer' && isCharacter(datum.type) && datum.value < 0x80;
  const text = isAscii ? String.fromCharCode(Number(datum.value)) : stringOfMeaning(meaningOfDatum(datum));
  return { text: text ?? giveUp(), origins: [] };
}
