// The traits of Phobos whose own definitions ask whether whole statements compile, or take dozens of steps in nearly every
// constraint. Their documented results stand here, and a test holds them to the compiler's. All others are instantiated.
import { not, both, either, truthFrom, type Truth } from '../../conditions/truth';
import { evaluateArguments, typeOfMeaning } from '../expressions/evaluate';
import { withConstant, meaningOfDatum } from '../ctfe/constants';
import { elementsOf } from '../ctfe/data';
import { hasMember } from '../expressions/is-expressions';
import { declaredType } from '../expressions/meanings';
import { returnedBy } from '../expressions/returns';
import { meaningOfTruth, truthOfMeaning } from '../expressions/truth';
import { isClosed } from '../lookup/blind-spots';
import { ownMembers, typesBehind } from '../lookup/members';
import { UNKNOWN, UNKNOWN_ITEMS, type DSymbol, type DType, type Meaning, type Scope, type TypeOfKind } from '../model';
import { isTemplated } from '../scopes/scopes';
import { instantiate } from '../templates/templates';
import { commonType } from '../types/common-type';
import { withInout } from '../types/qualifiers';
import * as types from '../types/types';
import { hasRangeMember, mayBeUncopyable, mayNotCompile, memberValue } from './range-members';
import { functionFrom } from './string-lambdas';

/** What the instance of such a template is; undefined for any other template. */
export function standardTrait({ name, scope }: DSymbol, values: readonly Meaning[]): Meaning | undefined {
  const [test, transform, general] = [TESTS.get(name.text), TRANSFORMS.get(name.text), OTHERS.get(name.text)];
  if (!(test ?? transform ?? general) || scope.parent) return undefined;
  if (!/^(?:std|core)\./.test(scope.resolver.table.nameOf(scope.source))) return undefined;
  if (values.some(types.isUnknownItems) && general) return UNKNOWN;
  if (general) return scope.resolver.bounded<Meaning>(UNKNOWN, () => general(values, scope));
  const type = types.typeNamedBy(values.at(0) ?? UNKNOWN);
  if (test) return meaningOfTruth(type.kind === 'unknown' ? 'maybe' : test(type));
  return transform && type.kind !== 'unknown' ? types.meaningOfType(transform(type)) : UNKNOWN;
}

/** What `front` gives. Strings are ranges of `dchar`. */
export function elementOfRange(type: DType): DType {
  if (types.isArray(type)) return isNarrowCharacter(type.element) ? types.basic('dchar') : type.element;
  const front = memberValue(type, 'front');
  if (front) return typeOfMeaning(front);
  const array = typesBehind(type, true).find(types.isArray);
  return array ? elementOfRange(array) : isClosed(type) ? types.VOID : UNKNOWN;
}

function rangeWith(...names: string[]): (type: DType) => Truth {
  return (type) => {
    if (type.kind === 'slice') return isSliceRange(type);
    const truth = ['front', 'empty', 'popFront', ...names].map((name) => hasRangeMember(type, name)).reduce(both);
    const forwardsToArray =
      names.length === 0 && type.kind === 'aggregate' && typesBehind(type, true).some(types.isArray);
    if (forwardsToArray) return either(truth, 'maybe');
    // Few ranges can be advanced while they are `const`.
    return type.qualifier && type.kind === 'aggregate' && !type.scope.resolver.followsGuesses
      ? both(truth, 'maybe')
      : truth;
  };
}

function isInfinite(type: DType): Truth {
  const empty = memberValue(type, 'empty');
  if (!empty) return isClosed(type) ? 'no' : 'maybe';
  const isConstant = empty.kind === 'value' && empty.symbol !== undefined && empty.form !== 'lvalue';
  return isConstant || empty.kind === 'unknown' ? not(truthOfMeaning(withConstant(empty))) : 'no';
}

function hasLength(type: DType): Truth {
  const container = typesBehind(type, true).find((each) => types.isArray(each) || each.kind === 'associativeArray');
  return container
    ? truthFrom(type.kind === 'aggregate' || !isNarrowString(container))
    : hasRangeMember(type, 'length');
}

function isRandomAccess(type: DType): Truth {
  if (type.kind === 'slice') return isNarrowString(type) ? 'no' : isSliceRange(type);
  return both(
    rangeWith('save', 'opIndex')(type),
    either(both(hasRangeMember(type, 'back'), hasLength(type)), isInfinite(type)),
  );
}

function hasSlicing(type: DType): Truth {
  if (type.kind === 'slice') return isRandomAccess(type);
  const truth = both(rangeWith('save', 'opSlice')(type), either(hasLength(type), isInfinite(type)));
  if (truth !== 'yes' || type.kind !== 'aggregate') return truth;
  const slicers = ownMembers(types.meaningOfType(type), 'opSlice', type.scope, 'active');
  return truthFrom(slicers.some(({ node }) => node.kind !== 'function' || node.parameters.length === 2));
}

/** A slice that is itself `const` cannot be advanced. */
function isSliceRange(type: TypeOfKind<'slice'>): Truth {
  return !type.qualifier || type.qualifier === 'shared' ? mayBeElement(type.element) : 'no';
}

function mayBeElement(type: DType): Truth {
  return types.isBasic(type, 'void') ? 'no' : mayBeUncopyable(type) ? 'maybe' : 'yes';
}

function isNarrowString(type: DType): boolean {
  return type.kind === 'slice' && isNarrowCharacter(type.element);
}

function isNarrowCharacter(type: DType): boolean {
  return types.isBasic(type, 'char', 'wchar');
}

function convertsToNarrowString(type: DType): Truth {
  if (type.kind === 'slice') return 'no';
  const found = typesBehind(type, true).some((each) => types.isArray(each) && isNarrowCharacter(each.element));
  return found ? 'yes' : isClosed(type) ? 'no' : 'maybe';
}

/** `substInout` takes a type apart by what it converts to, and so loses an enum of strings. */
function withoutArrayEnums(type: DType): DType {
  if ('element' in type) return { ...type, element: withoutArrayEnums(type.element) };
  return (type.kind === 'enum' && typesBehind(type, false).find((each) => 'element' in each)) || type;
}

function signatureOf(meaning: Meaning): DType {
  const first = meaning.kind === 'overloads' ? meaning.symbols[0] : undefined;
  if (first?.node.kind === 'function')
    return first.node.templateParameters ? UNKNOWN : { kind: 'function', node: first.node, scope: first.scope };
  return first ? UNKNOWN : typeOfMeaning(meaning);
}

function applied([template, ...rest]: readonly Meaning[]): Meaning[] {
  return rest.map((item) => instantiate(template, [item]));
}

function itemsOfConstant(range: Meaning): Meaning {
  const array = range.kind === 'value' && typeof range.constant === 'object' ? range.constant : undefined;
  return array?.kind === 'array' ? { kind: 'sequence', items: elementsOf(array).map(meaningOfDatum) } : UNKNOWN_ITEMS;
}

function isFunction(meaning: Meaning, isOperatorEnough: boolean): Meaning {
  if (meaning.kind === 'overloads')
    return meaningOfTruth(meaning.symbols.some(({ node }) => isTemplated(node)) ? 'maybe' : 'yes');
  const type = typeOfMeaning(meaning);
  if (type.kind === 'aggregate' && isOperatorEnough) return meaningOfTruth(hasMember(type, 'opCall'));
  return meaningOfTruth(type.kind === 'unknown' ? 'maybe' : truthFrom(type.kind === 'function'));
}

const TESTS = new Map<string, (type: DType) => Truth>([
  ['isInputRange', rangeWith()],
  ['isForwardRange', rangeWith('save')],
  ['isBidirectionalRange', rangeWith('save', 'back', 'popBack')],
  ['isRandomAccessRange', isRandomAccess],
  [
    'isOutputRange',
    (type) => (type.kind === 'basic' || (type.kind === 'slice' && type.element.qualifier) ? 'no' : 'maybe'),
  ],
  ['isInfinite', isInfinite],
  [
    'hasIndirections',
    (type) =>
      type.kind === 'basic'
        ? 'no'
        : type.kind === 'slice' || type.kind === 'pointer' || types.isClass(type)
          ? 'yes'
          : 'maybe',
  ],
  ['hasLength', hasLength],
  ['hasSlicing', hasSlicing],
  [
    'isAutodecodableString',
    (type) =>
      type.kind === 'staticArray' ? 'no' : either(truthFrom(isNarrowString(type)), convertsToNarrowString(type)),
  ],
  [
    'isIterable',
    (type) =>
      'element' in type && type.kind !== 'pointer'
        ? mayBeElement(type.element)
        : type.kind === 'aggregate' || type.kind === 'enum' || type.kind === 'function'
          ? either(rangeWith()(type), 'maybe')
          : 'no',
  ],
]);

const TRANSFORMS = new Map<string, (type: DType) => DType>([
  ['substInout', (type) => withInout(withoutArrayEnums(type), 'const')],
  // Attributes are no part of a function's type here.
  ['SetFunctionAttributes', (type) => type],
  ['ElementType', (type) => (mayNotCompile(type, 'front') ? UNKNOWN : elementOfRange(type))],
  ['OriginalType', (type) => typesBehind(type, false).find(({ kind }) => kind !== 'enum') ?? UNKNOWN],
]);

const OTHERS = new Map<string, (values: readonly Meaning[], home: Scope) => Meaning>([
  ['unaryFun', (values, home) => (values.length === 1 ? functionFrom(values[0], 'a', home) : UNKNOWN)],
  ['binaryFun', (values, home) => (values.length === 1 ? functionFrom(values[0], 'a, b', home) : UNKNOWN)],
  ['aliasSeqOf', ([range = UNKNOWN]) => itemsOfConstant(range)],
  ['isSomeFunction', ([value = UNKNOWN]) => isFunction(value, false)],
  ['isCallable', ([value = UNKNOWN]) => isFunction(value, true)],
  ['allSatisfy', (values) => meaningOfTruth(applied(values).map(truthOfMeaning).reduce(both, 'yes'))],
  ['anySatisfy', (values) => meaningOfTruth(applied(values).map(truthOfMeaning).reduce(either, 'no'))],
  [
    'CommonType',
    (values) => (values.length > 0 ? types.meaningOfType(values.map(typeOfMeaning).reduce(commonType)) : UNKNOWN),
  ],
  [
    'ReturnType',
    ([callable = UNKNOWN]) => {
      const type = signatureOf(callable);
      return type.kind === 'function' ? types.meaningOfType(typeOfMeaning(returnedBy(type.node, type.scope))) : UNKNOWN;
    },
  ],
  [
    'Parameters',
    ([callable = UNKNOWN]) => {
      const type = signatureOf(callable);
      if (type.kind !== 'function' || type.node.parameters.some((each) => !each.type)) return UNKNOWN_ITEMS;
      return {
        kind: 'sequence',
        items: type.node.parameters.flatMap(({ type: written, modifiers }) =>
          evaluateArguments(written ? [written] : [], type.scope).map((item) =>
            types.meaningOfType(declaredType(types.typeNamedBy(item), modifiers)),
          ),
        ),
      };
    },
  ],
]);
