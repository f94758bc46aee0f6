// Fitting the arguments of a call to a list of parameters.
import type { Truth } from '../../conditions/truth';
import type { Parameter } from '../../syntax/tree/nodes';
import { evaluate, writtenType } from '../expressions/evaluate';
import { declaredType } from '../expressions/meanings';
import { UNKNOWN, type DType, type Scope } from '../model';
import { Fit, fitOf } from '../types/conversions';
import { isArray, isClass, typeNamedBy } from '../types/types';
import type { Argument } from './overloads';

export interface ArgumentFit {
  readonly truth: Truth;
  /** The worst fit among the arguments whose fit is known. */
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

export function fitOfArguments(
  parameters: readonly Parameter[],
  scope: Scope,
  values: readonly Argument[],
): ArgumentFit {
  const slots = slotsOf(parameters, scope);
  const isCountOpen =
    slots.some(({ mayBeSequence }) => mayBeSequence) || values.some(({ mayBeSequence }) => mayBeSequence);
  const filled = new Set<Slot>();
  const types: DType[] = [];
  const fits: number[] = [];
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
        fitOf(value.meaning, slot.type) !== Fit.none);
    const type = isWhole ? slot.type : isArray(slot.type) ? slot.type.element : UNKNOWN;
    const fit =
      !slot.parameter.type && slot.parameter.isVariadic ? Fit.converted : fitOfArgument(value, slot.parameter, type);
    fits.push(!isWhole && isClass(slot.type) ? Fit.unknown : fit);
    types.push(type);
    filled.add(slot);
    isVariadic ||= !isWhole && slot.parameter.isVariadic;
    if (isWhole) next++;
  }
  hasRightCount &&= slots.every(
    (slot) => filled.has(slot) || slot.mayBeSequence || slot.parameter.isVariadic || slot.parameter.defaultValue,
  );
  const known = fits.filter((fit) => fit !== Fit.unknown);
  const level = known.reduce((least, fit) => Math.min(least, fit), isVariadic ? Fit.converted : Fit.exact);
  const fails = level === Fit.none || (!hasRightCount && !isCountOpen);
  const truth = fails ? 'no' : known.length < fits.length || !hasRightCount ? 'maybe' : 'yes';
  const total =
    fits.reduce((sum, fit) => sum + fit, 0) + [...filled].filter(({ parameter }) => needsLvalue(parameter)).length / 8;
  return { truth, level, total, hasRightCount, isVariadic, defaults: slots.length - filled.size, types };
}

interface Slot {
  readonly parameter: Parameter;
  readonly type: DType;
  readonly mayBeSequence: boolean;
}

function slotsOf(parameters: readonly Parameter[], scope: Scope): Slot[] {
  return parameters.flatMap((parameter) => {
    const meaning = parameter.type ? evaluate(parameter.type, scope) : UNKNOWN;
    const { type } = parameter;
    const mayBeSequence =
      meaning.kind === 'unknown' &&
      (type?.kind === 'instance' || (type?.kind === 'identifier' && isSequenceParameter(type.text, scope)));
    return (
      meaning.kind === 'sequence' ? meaning.items.map(typeNamedBy) : [type ? writtenType(type, scope) : UNKNOWN]
    ).map((each) => ({
      parameter,
      type: declaredType(each, parameter.modifiers),
      mayBeSequence: mayBeSequence && (type.kind === 'identifier' || parameter === parameters.at(-1)),
    }));
  });
}

function isSequenceParameter(name: string, innermost: Scope): boolean {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const last = 'constraint' in scope.node ? scope.node.templateParameters?.at(-1) : undefined;
    if (last?.name.text === name) return last.form === 'sequence';
  }
  return false;
}

function fitOfArgument({ meaning }: Argument, parameter: Parameter, type: DType): number {
  if (!parameter.type) return Fit.exact;
  const fit = fitOf(meaning, type);
  if (!needsLvalue(parameter) || meaning.kind !== 'value') return fit;
  const isShared = meaning.type.qualifier === 'shared' || meaning.type.qualifier === 'immutable';
  if (parameter.modifiers.storage.includes('shared') && !isShared) return Fit.none;
  const isTemporary = meaning.form === 'literal' || meaning.form === 'rvalue';
  return isTemporary || (fit === Fit.converted && meaning.type.kind === 'basic') ? Fit.none : fit;
}

function needsLvalue({ modifiers: { storage } }: Parameter): boolean {
  return storage.includes('out') || (storage.includes('ref') && !storage.includes('auto'));
}
