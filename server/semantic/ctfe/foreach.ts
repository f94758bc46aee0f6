// What `foreach` and `static foreach` go through.
import type { Foreach, StaticForeach } from '../../syntax/tree/nodes';
import { writtenType } from '../expressions/evaluate';
import { iterationsOf } from '../expressions/iteration';
import { declaredType } from '../expressions/meanings';
import { ownMembers } from '../lookup/members';
import type { DType, Meaning, Scope } from '../model';
import { bodyScope } from '../scopes/scopes';
import { commonType } from '../types/common-type';
import { sameUnqualified } from '../types/conversions';
import { unqualified } from '../types/qualifiers';
import { derived, isCharacter, valueOfType } from '../types/types';
import { meaningOfDatum } from './constants';
import { convert } from './conversions';
import { elementsOf, variable, type ArrayDatum, type Datum, type Operand, type Place } from './data';
import { datumOf, force } from './expressions';
import { attempt, giveUp, type Frame } from './frame';
import { isPlaceholder, orPlaceholder, placeholder } from './guesses';
import { elementOf } from './indexing';
import { memberOperand } from './names';
import { isTrue } from './operators';
import { sizeDatum } from './properties';
import { afterBody, execute, type Jump } from './statements';
import { decode, elementTypeOf, encoded } from './strings';

export function runForeach(loop: Foreach, outer: Scope, frame: Frame, label: string | undefined): Jump | undefined {
  const { iterated } = loop;
  const source = iterated.kind === 'range' ? undefined : orPlaceholder(frame, () => datumOf(iterated, outer, frame));
  const bounds = iterated.kind === 'range' && frame.run.isGuessing ? [iterated.low, iterated.high] : [];
  if (
    isPlaceholder(source) ||
    bounds.some((each) => isPlaceholder(orPlaceholder(frame, () => datumOf(each, outer, frame))))
  ) {
    for (const each of loop.variables) frame.variables.set(each, variable(placeholder()));
    const next = afterBody(execute(loop.body, bodyScope(outer, loop), frame), label);
    return next === 'next' ? undefined : next;
  }
  const unrolled = source?.kind === 'sequence' ? (iterationsOf(loop, outer) ?? giveUp()) : undefined;
  let count = 0;
  for (const row of rowsOf(loop, source, outer, frame)) {
    const scope = unrolled ? (unrolled.at(count++) ?? giveUp()) : bodyScope(outer, loop);
    loop.variables.forEach((each, index) => {
      const operand = row[index];
      if (operand.kind === 'symbolic' && unrolled) frame.variables.delete(each);
      else frame.variables.set(each, placeFor(operand, each, outer, frame));
    });
    const next = afterBody(execute(loop.body, scope, frame), label);
    if (next !== 'next') return next;
  }
  return undefined;
}

/** The values of the variables in each iteration of a `static foreach` that is not over a sequence. */
export function valuesOfLoop(loop: StaticForeach, scope: Scope, limit: number): Meaning[][] | undefined {
  return attempt(scope, (frame) => {
    const source = loop.iterated.kind === 'range' ? undefined : datumOf(loop.iterated, scope, frame);
    const values: Meaning[][] = [];
    for (const row of rowsOf(loop, source, scope, frame)) {
      const meanings = row.map((each, index) =>
        meaningOfDatum(placeFor(each, loop.variables[index], scope, frame).get()),
      );
      if (values.push(meanings) > limit) giveUp();
    }
    return values;
  });
}

export function isReversed({ start, variables, iterated }: Foreach | StaticForeach, { source }: Scope): boolean {
  return source.text.slice(start, (variables.at(0) ?? iterated).start).includes('foreach_reverse');
}

/** The elements of a struct that is an input range. */
export function* elementsOfRange(range: Datum, scope: Scope, frame: Frame): Generator<Datum, void> {
  const object = variable(convert(range, range.type, frame));
  const member = (text: string): Datum =>
    force(memberOperand(object, { kind: 'name', text, start: 0, end: 0 }, scope, frame), frame);
  for (; !isTrue(member('empty'), frame); member('popFront')) yield member('front');
}

/** What the variables get in each iteration. */
function* rowsOf(
  loop: Foreach | StaticForeach,
  source: Datum | undefined,
  scope: Scope,
  frame: Frame,
): Generator<Operand[], void> {
  const { iterated, variables } = loop;
  const isBackwards = isReversed(loop, scope);
  const written = variables.at(-1)?.type;
  const wanted = written && writtenType(written, scope);
  function* counted(length: number, rowAt: (index: number) => Operand[]): Generator<Operand[], void> {
    if (variables.length === 0 || variables.length > 2) giveUp();
    for (let index = 0; index < length; index++)
      yield rowAt(isBackwards ? length - 1 - index : index).slice(-variables.length);
  }
  const at = (index: number): Datum => sizeDatum(index, scope);
  if (iterated.kind === 'range') {
    const [low, high] = [datumOf(iterated.low, scope, frame), datumOf(iterated.high, scope, frame)];
    const isSame = sameUnqualified(low.type, high.type) === 'yes';
    const type = wanted ?? unqualified(isSame ? low.type : commonType(low.type, high.type));
    const [first, end] = [convert(low, type, frame), convert(high, type, frame)];
    if (
      first.kind !== 'integer' ||
      end.kind !== 'integer' ||
      variables.length > 1 ||
      variables[0]?.modifiers.storage.includes('ref')
    )
      giveUp();
    yield* counted(Number(end.value - first.value), (index) => [
      { kind: 'integer', type, value: first.value + BigInt(index) },
    ]);
  } else if (source?.kind === 'sequence') {
    yield* counted(source.items.length, (index) => [at(index), source.items[index]]);
  } else if (source?.kind === 'array') {
    // The elements of a lazy range are copies here, and the index cannot be written to.
    const writes = variables.at(0)?.modifiers.storage.includes('ref');
    if (variables.length > 1 ? source.isRange || writes : source.isRange && writes) giveUp();
    const units = wanted && recoded(source, wanted, frame);
    yield* units
      ? counted(units.length, (index) => [at(units[index][0]), units[index][1]])
      : counted(source.length, (index) => [at(index), elementOf(source, index)]);
  } else if (source?.kind === 'table' || source?.kind === 'null') {
    const entries = source.kind === 'table' ? [...source.entries.values()] : [];
    frame.run.allocate(entries.length);
    if (variables.some(({ modifiers }) => modifiers.storage.includes('ref'))) giveUp();
    yield* counted(entries.length, (index) => entries[index]);
  } else {
    const type = source?.type;
    if (!source || type?.kind !== 'aggregate' || isBackwards || variables.length !== 1) giveUp();
    // The compiler prefers these to the range primitives.
    if (['opApply', 'opSlice'].some((name) => ownMembers(valueOfType(type), name, scope, 'active').length > 0))
      giveUp();
    for (const element of elementsOfRange(source, scope, frame)) yield [element];
  }
}

/** The units of a string in another encoding, each with the index of its character. Undefined if none is wanted. */
function recoded(string: ArrayDatum, unit: DType, frame: Frame): [number, Datum][] | undefined {
  const own = elementTypeOf(string.type);
  if (!isCharacter(own) || !isCharacter(unit) || sameUnqualified(own, unit) === 'yes') return undefined;
  const starts: number[] = [];
  frame.run.spend(string.length);
  return (decode(string, starts) ?? giveUp()).flatMap((point, index) =>
    elementsOf(encoded([point], derived('slice', unit))).map((each): [number, Datum] => [starts[index], each]),
  );
}

function placeFor(
  operand: Operand,
  { type, modifiers }: Foreach['variables'][number],
  scope: Scope,
  frame: Frame,
): Place {
  if (operand.kind === 'place' && modifiers.storage.includes('ref')) return operand;
  const datum = force(operand, frame);
  const own = type ? writtenType(type, scope) : operand.kind === 'place' ? operand.type : datum.type;
  return variable(convert(datum, declaredType(own, modifiers), frame));
}
