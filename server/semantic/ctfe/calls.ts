// Calling functions, lambdas and constructors. The overload is chosen by the types of the values at hand.
import type { Expression, Parameter } from '../../syntax/tree/nodes';
import { evaluate, typeOfMeaning, writtenType } from '../expressions/evaluate';
import { declaredType, meaningOfSymbols } from '../expressions/meanings';
import { returnedBy } from '../expressions/returns';
import { ownMembers } from '../lookup/members';
import { UNKNOWN, type DType, type Meaning, type Overloads, type Scope } from '../model';
import { contenders, rankCall, type Argument, type Match } from '../overloads/overloads';
import { builtInFor } from '../phobos/built-ins';
import { bodyScope } from '../scopes/scopes';
import { instantiate } from '../templates/templates';
import { isArray, isBasic, isClass, keyOf, meaningOfType, typeNamedBy, valueOfType, VOID } from '../types/types';
import { aggregateOf } from './constants';
import { convert, defaultValue, dimensionsOf, newInstance, structLiteral } from './conversions';
import { arrayOf, variable, type Datum, type Operand, type Place } from './data';
import { datumOf, force, operandOf } from './expressions';
import { giveUp, type Frame } from './frame';
import { isPlaceholder, orPlaceholder } from './guesses';
import { mayBeOverridden, isMemberOf, placeOf } from './names';
import { runBody } from './statements';

export interface Passed {
  readonly operand: Operand;
  /** The value that a variable had when it was passed, which a later argument may change. */
  readonly datum?: Datum;
  readonly name?: string;
  /** The meaning of a literal or a constant, which converts more freely than its value does. */
  readonly literal?: Meaning;
}

/** Sequences are spread. */
export function operandsOf(nodes: readonly Expression[], scope: Scope, frame: Frame): Passed[] {
  return nodes.flatMap((node): Passed | Passed[] => {
    const given = orPlaceholder(frame, () => operandOf(node, scope, frame));
    const datum = orPlaceholder(frame, () => force(given, frame));
    if (datum.kind === 'sequence')
      return datum.items.map((item) => ({ operand: item.kind === 'place' ? item : force(item, frame) }));
    const isFolded = datum.kind === 'integer' && given.kind !== 'place' && node.kind !== 'call';
    const written = node.kind === 'literal' || isFolded ? evaluate(node, scope) : UNKNOWN;
    const literal =
      written.kind === 'value' && (written.constant !== undefined || !isFolded)
        ? written
        : node.kind === 'array' && !isPlaceholder(datum)
          ? valueOfType(datum.type, 'literal')
          : undefined;
    return {
      operand: given.kind === 'place' ? given : datum,
      datum,
      literal,
      name: node.kind === 'namedArgument' ? node.name.text : undefined,
    };
  });
}

export function call(callee: Operand, values: readonly Passed[], frame: Frame): Operand {
  return frame.run.nested(() => {
    if (callee.kind === 'symbolic' && callee.meaning.kind === 'type')
      return construct(callee.meaning.type, values, frame);
    if (callee.kind === 'symbolic' && callee.meaning.kind === 'overloads')
      return callNamed(callee.meaning, callee.object, values, frame);
    const datum = force(callee, frame);
    if (datum.kind === 'instance') return callMethod(placeOf(callee, frame), 'opCall', undefined, values, frame);
    // A property such as `dup` may be written with parentheses.
    if (datum.kind !== 'closure') return values.length === 0 && datum.type.kind !== 'function' ? datum : giveUp();
    const callable = choose(valueOfType(datum.type), values, frame);
    return invoke(callable, values, frame, datum.frame, datum.frame.self);
  });
}

export function callMethod(
  object: Place,
  name: string,
  templateArguments: readonly Meaning[] | undefined,
  values: readonly Passed[],
  frame: Frame,
): Operand {
  const datum = object.get();
  const type = (datum.kind === 'instance' && datum.dynamicType) || datum.type;
  const members = type.kind === 'aggregate' ? ownMembers(valueOfType(type), name, type.scope, 'active') : [];
  const found = meaningOfSymbols(members);
  const meaning = templateArguments ? instantiate(found, templateArguments) : found;
  if (meaning.kind !== 'overloads' || !members.every((each) => isMemberOf(datum, each))) giveUp();
  return call({ kind: 'symbolic', meaning: { ...meaning, self: type }, object }, values, frame);
}

/** `Type(values)`. With `self`, a constructor is run on that. */
export function construct(type: DType, values: readonly Passed[], frame: Frame, self?: Place): Operand {
  const valueAt = (index: number) => (wanted: DType) => convert(valuePassed(values[index], frame), wanted, frame);
  if (type.kind !== 'aggregate') return values.length === 0 ? defaultValue(type, frame) : valueAt(0)(type);
  const membersNamed = (name: string): Overloads['symbols'] =>
    ownMembers(meaningOfType(type), name, type.scope, 'active');
  const symbols = membersNamed('this').filter(
    ({ node }) => !('modifiers' in node && node.modifiers.storage.includes('static')),
  );
  if (symbols.length === 0 && !isClass(type) && membersNamed('opCall').length > 0) giveUp();
  if (symbols.length === 0 || (values.length === 0 && !isClass(type))) {
    if (isClass(type) && values.length > 0) giveUp();
    return (
      self ??
      structLiteral(
        type,
        values.map((_, index) => valueAt(index)),
        values.map(({ name }) => name),
        frame,
      )
    );
  }
  const object = self ?? variable(newInstance(type, frame));
  const callable = choose({ kind: 'overloads', symbols }, values, frame);
  // A constructor of a base class may be called without being named.
  const inherits = isClass(type) && type.node.bases.length > 0;
  if (
    inherits &&
    !/\b(?:super|this)\s*\([^]*\b(?:super|this)\s*\(/.test(
      callable.scope.source.text.slice(callable.node.start, callable.node.end),
    )
  )
    giveUp();
  invoke(callable, values, frame, frame, object);
  return object.get();
}

export function valuePassed({ operand, datum }: Passed, frame: Frame): Datum {
  return datum ?? force(operand, frame);
}

type Callee = NonNullable<Match['callable']>;

function callNamed(functions: Overloads, object: Operand | undefined, given: readonly Passed[], frame: Frame): Operand {
  const values = functions.receiver ? [{ operand: object ?? giveUp() }, ...given] : given;
  const builtIn = builtInFor(functions);
  if (builtIn) return builtIn(object ? [{ operand: object }, ...given] : given, frame);
  const [{ name, scope }] = functions.symbols;
  const self = object && !functions.receiver ? placeOf(object, frame) : frame.self;
  const datum = !object && self && aggregateOf(scope) ? self.get() : undefined;
  // A method that is called by its bare name may be overridden.
  if (
    self &&
    datum?.kind === 'instance' &&
    datum.dynamicType &&
    isMemberOf(datum, functions.symbols[0]) &&
    functions.symbols.some(mayBeOverridden) &&
    !functions.templateArguments
  )
    return callMethod(self, name.text, undefined, values, frame);
  const callable = choose(functions.receiver ? { ...functions, receiver: undefined } : functions, values, frame);
  return invoke(callable, values, frame, frame, self);
}

function choose(callee: Meaning, values: readonly Passed[], frame: Frame): Callee {
  if (callee.kind === 'overloads' && callee.symbols.length === 1) {
    const [{ node, scope }] = callee.symbols;
    if (node.kind === 'function' && !node.templateParameters) return { node, scope };
  }
  const given = values.map(({ operand, name, literal }): Argument => {
    const datum = force(operand, frame);
    const type =
      (datum.kind === 'array' && datum.isRange) || isPlaceholder(datum)
        ? UNKNOWN
        : operand.kind === 'place'
          ? operand.type
          : datum.type;
    return { meaning: literal ?? valueOfType(type, operand.kind === 'place' ? 'lvalue' : 'rvalue'), name };
  });
  const parts = [callee, ...(callee.kind === 'overloads' ? (callee.templateArguments ?? []) : [])].map(keyOf);
  const key = [
    ...parts,
    ...given.map(({ meaning, name }) => `${name} ${keyOf(meaning)} ${meaning.kind === 'value' && meaning.form}`),
  ].join();
  let callable = frame.run.matches.get(key);
  if (!callable) {
    const best = contenders(rankCall(callee, given));
    frame.run.matches.set(
      key,
      (callable = ((best.length === 1 || frame.run.isGuessing) && best.at(0)?.callable) || giveUp()),
    );
  }
  return callable;
}

function invoke(
  { node, scope, inside = bodyScope(scope, node) }: Callee,
  values: readonly Passed[],
  caller: Frame,
  outer: Frame,
  self: Place | undefined,
): Operand {
  const body = (node.kind !== 'functionType' && node.body) || giveUp();
  scope.resolver.dependencies.addBody(scope.source, body);
  const frame: Frame = { run: caller.run, variables: new Map(), outer, self };
  bindParameters(node.parameters, scope, values, frame);
  const result = body.kind === 'block' ? runBody(body, inside, frame) : operandOf(body, inside, frame);
  const written = node.returnType && writtenType(node.returnType, scope);
  if (!result || (written && isBasic(written, 'void')))
    return result || !written || isBasic(written, 'void') ? { kind: 'opaque', type: VOID } : giveUp();
  if (result.kind === 'place' && node.kind === 'function' && node.modifiers.storage.includes('ref')) return result;
  const datum = force(result, frame);
  // The other `return`s have a say in an inferred type.
  const isInferred = !written && body.kind === 'block' && (datum.kind === 'integer' || datum.kind === 'null');
  return convert(datum, written ?? (isInferred ? typeOfMeaning(returnedBy(node, scope, inside)) : datum.type), frame);
}

function bindParameters(parameters: readonly Parameter[], scope: Scope, values: readonly Passed[], frame: Frame): void {
  const rest = values.filter(({ name }) => !name);
  if (rest.length < values.length && values.findIndex(({ name }) => name) < rest.length) giveUp();
  for (const parameter of parameters) {
    const { name, modifiers, isVariadic } = parameter;
    const isShared = modifiers.storage.includes('ref') || modifiers.storage.includes('out');
    const placeFor = (value: Passed, type: DType | undefined): Place => {
      if (isShared && value.operand.kind === 'place') return value.operand;
      const datum = valuePassed(value, frame);
      return variable(orPlaceholder(frame, () => convert(datum, declaredType(type ?? datum.type, modifiers), frame)));
    };
    if (modifiers.storage.includes('lazy') || parameter.components) giveUp();
    const written = parameter.type && evaluate(parameter.type, scope);
    if (written?.kind === 'sequence') {
      const items = written.items.map((item) => placeFor(rest.shift() ?? giveUp(), typeNamedBy(item)));
      frame.variables.set(parameter, variable({ kind: 'sequence', type: UNKNOWN, items }));
      continue;
    }
    const type = written && typeNamedBy(written);
    let value = values.find((each) => each.name && each.name === name?.text);
    if (
      isVariadic &&
      (rest.length !== 1 || dimensionsOf(valuePassed(rest[0], frame).type) < dimensionsOf(type ?? UNKNOWN))
    ) {
      if (!type || !isArray(type)) giveUp();
      value = {
        operand: arrayOf(
          type,
          rest.splice(0).map((each) => convert(valuePassed(each, frame), type.element, frame)),
        ),
      };
    }
    value ??= rest.shift() ?? { operand: datumOf(parameter.defaultValue ?? giveUp(), scope, frame) };
    const place = placeFor(value, type);
    if (modifiers.storage.includes('out')) place.set(defaultValue(place.type, frame));
    frame.variables.set(parameter, place);
  }
  if (rest.length > 0) giveUp();
}
