// Matching the arguments of a call to a list of parameters.
import type { Truth } from '../../conditions/truth';
import type { Modifiers, Parameter } from '../../syntax/tree/nodes';
import { evaluate, writtenType } from '../expressions/evaluate';
import { declaredType } from '../expressions/meanings';
import { UNKNOWN, type DType, type Scope } from '../model';
import { MatchLevel, matchLevelOf } from '../types/conversions';
import { hasQualifier } from '../types/qualifiers';
import { isArray, isClass, typeNamedBy } from '../types/types';
import type { Argument } from './overloads';

export interface ArgumentMatch {
  readonly truth: Truth;
  /** The worst among the arguments whose level is known. */
  readonly level: number;
  readonly total: number;
  readonly hasRightCount: boolean;
  /** Whether some arguments go to a `...`. */
  readonly isVariadic: boolean;
  /** How many parameters take their default value. */
  readonly defaults: number;
  /** The parameter type for each argument. */
  readonly types: readonly DType[];
}

export function matchArguments(
  parameters: readonly Parameter[],
  scope: Scope,
  values: readonly Argument[],
): ArgumentMatch {
  const slots = slotsOf(parameters, scope);
  const isCountOpen =
    slots.some(({ mayBeSequence }) => mayBeSequence) || values.some(({ mayBeSequence }) => mayBeSequence);
  const filled = new Set<Slot>();
  const types: DType[] = [];
  const levels: number[] = [];
  let hasRightCount = true;
  let isVariadic = false;
  let next = 0;
  for (const value of values) {
    if (value.name) next = slots.findIndex(({ parameter }) => parameter.name?.text === value.name);
    const slot = next < 0 ? undefined : slots.at(next);
    if (!slot) {
      hasRightCount = false;
      break;
    }
    const takesRest = slot.parameter.isVariadic || slot.mayBeSequence;
    const isWhole =
      !takesRest ||
      (!filled.has(slot) &&
        slot.type.kind !== 'unknown' &&
        value.meaning.kind === 'value' &&
        matchLevelOf(value.meaning, slot.type) !== MatchLevel.none);
    const type = isWhole ? slot.type : isArray(slot.type) ? slot.type.element : UNKNOWN;
    const level =
      !slot.parameter.type && slot.parameter.isVariadic
        ? MatchLevel.converted
        : levelOfArgument(value, slot.parameter, type);
    levels.push(!isWhole && isClass(slot.type) ? MatchLevel.unknown : level);
    types.push(type);
    filled.add(slot);
    isVariadic ||= !isWhole && slot.parameter.isVariadic;
    if (isWhole) next++;
  }
  hasRightCount &&= slots.every(
    (slot) => filled.has(slot) || slot.mayBeSequence || slot.parameter.isVariadic || slot.parameter.defaultValue,
  );
  const known = levels.filter((each) => each !== MatchLevel.unknown);
  const level = known.reduce(
    (least, each) => Math.min(least, each),
    isVariadic && values.length > slots.length ? MatchLevel.converted : MatchLevel.exact,
  );
  const fails = level === MatchLevel.none || (!hasRightCount && !isCountOpen);
  const truth = fails ? 'no' : known.length < levels.length || !hasRightCount ? 'maybe' : 'yes';
  const total =
    levels.reduce((sum, each) => sum + each, 0) +
    [...filled].filter(({ parameter }) => needsLvalue(parameter.modifiers)).length / 8;
  return { truth, level, total, hasRightCount, isVariadic, defaults: slots.length - filled.size, types };
}

interface Slot {
  readonly parameter: Parameter;
  readonly type: DType;
  readonly mayBeSequence: boolean;
}

function slotsOf(parameters: readonly Parameter[], scope: Scope): Slot[] {
  const slots: Slot[] = [];
  for (const parameter of parameters) {
    const meaning = parameter.type ? evaluate(parameter.type, scope) : UNKNOWN;
    const { type } = parameter;
    const mayBeSequence =
      meaning.kind === 'unknown' &&
      (type?.kind === 'instance' || (type?.kind === 'identifier' && isSequenceParameter(type.text, scope)));
    const isOpen = mayBeSequence && (type.kind === 'identifier' || parameter === parameters.at(-1));
    const types =
      meaning.kind === 'sequence' ? meaning.items.map(typeNamedBy) : [type ? writtenType(type, scope) : UNKNOWN];
    for (const each of types)
      slots.push({ parameter, type: declaredType(each, parameter.modifiers), mayBeSequence: isOpen });
  }
  return slots;
}

function isSequenceParameter(name: string, innermost: Scope): boolean {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const last = 'constraint' in scope.node ? scope.node.templateParameters?.at(-1) : undefined;
    if (last?.name.text === name) return last.form === 'sequence';
  }
  return false;
}

function levelOfArgument({ meaning }: Argument, parameter: Parameter, type: DType): number {
  if (!parameter.type) return MatchLevel.exact;
  const level = matchLevelOf(meaning, type);
  if (!needsLvalue(parameter.modifiers) || meaning.kind !== 'value') return level;
  const isShared = hasQualifier(meaning.type.qualifier, 'shared') || meaning.type.qualifier === 'immutable';
  if (parameter.modifiers.storage.includes('shared') && !isShared) return MatchLevel.none;
  const isTemporary = meaning.form === 'literal' || meaning.form === 'rvalue';
  return isTemporary || (level === MatchLevel.converted && meaning.type.kind === 'basic') ? MatchLevel.none : level;
}

export function needsLvalue({ storage }: Modifiers): boolean {
  return storage.includes('out') || (storage.includes('ref') && !storage.includes('auto'));
}
