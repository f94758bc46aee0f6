// `is(…)` and `__traits(…)`, as far as they can be decided without compiling.
import { both, truthFrom, type Truth } from '../../conditions/truth';
import { parametersOfIs } from '../../syntax/declarations/declarations';
import type { Is, TemplateParameter, Traits } from '../../syntax/tree/nodes';
import { constantOf } from '../ctfe/constants';
import { meaningOfReflection } from '../ctfe/reflection';
import { isClosed } from '../lookup/blind-spots';
import { lookUpFree } from '../lookup/lookup';
import { aliasThisIn, baseOfEnum, ownMembers, typesBehind } from '../lookup/members';
import { memberOf } from '../lookup/names';
import { UNKNOWN, UNKNOWN_ITEMS, type DSymbol, type DType, type Meaning, type Scope } from '../model';
import { bodyScope, instanceScope } from '../scopes/scopes';
import { deduce, mentionsParameter, type Deduction } from '../templates/deduction';
import { meetsSpecialization } from '../templates/templates';
import { matchLevelOf, sameType, truthOfLevel } from '../types/conversions';
import { propertyNamesOf } from '../types/properties';
import { hasQualifier, unqualified } from '../types/qualifiers';
import {
  isFullyKnown,
  integerSizeOf,
  isBasic,
  isFloating,
  isUnsigned,
  meaningOfType,
  typeNamedBy,
} from '../types/types';
import { isCharacter, isClass, isComplex, stringConstant, valueOfType } from '../types/types';
import { evaluate, remembered, typeOfMeaning } from './evaluate';
import { meaningOfTruth } from './truth';
import { validityOf } from './validity';
import { isWellFormed } from './well-formed';

export function meaningOfIs(node: Is, scope: Scope): Meaning {
  const truth = truthOfIs(node, scope);
  if (truth !== 'yes') return meaningOfTruth(truth);
  // An instance that is compared with something is taken to exist, unless a `static assert` may stop it.
  const isCompared = node.specialization !== undefined && node.type.kind === 'instance';
  if (!isCompared) return meaningOfTruth(validityOf(node.type, scope));
  return meaningOfTruth(scope.resolver.followsGuesses || isWellFormed(node.type, scope) ? 'yes' : 'maybe');
}

/** What a parameter of an `is` stands for, seen from the `is` itself or from the scope that it declares it in. */
export function boundByIs(parameter: TemplateParameter, node: Is, scope: Scope): Meaning {
  remembered(node, scope, () => meaningOfIs(node, scope));
  return bodyScope(scope, node).meanings?.get(parameter) ?? UNKNOWN;
}

export function meaningOfTraits(node: Traits, scope: Scope): Meaning {
  const { name, arguments: values } = node;
  const reflected = meaningOfReflection(node, scope);
  if (reflected) return reflected;
  if (values.length === 0) return UNKNOWN;
  if (name.text === 'compiles') return meaningOfTruth(values.map((value) => validityOf(value, scope)).reduce(both));
  if (values.length > 1 && name.text.startsWith('is')) return meaningOfTruth('maybe');
  const [first, second = UNKNOWN] = values
    .slice(0, 2)
    .map((value, index) => (index === 0 ? evaluate : constantOf)(value, scope));
  const word = second.kind === 'value' && typeof second.constant === 'string' ? second.constant : undefined;
  if (name.text === 'getMember' && second.kind === 'invalid') return second;
  if (name.text === 'getMember') return word ? memberOf(first, word, scope, values[1].start).meaning() : UNKNOWN;
  const type = first.kind === 'overloads' ? UNKNOWN : typeOfMeaning(first);
  const plain = typesBehind(type, false).find(({ kind }) => kind !== 'enum') ?? type;
  if (plain.kind === 'unknown' || isComplex(plain))
    return /^(?:is|has)[A-Z]/.test(name.text) ? meaningOfTruth('maybe') : UNKNOWN;
  const isArithmetic = integerSizeOf(plain) !== undefined || isFloating(plain);
  switch (name.text) {
    case 'hasMember': {
      const truth = word ? hasMember(type, word) : 'maybe';
      if (truth !== 'no' || !word) return meaningOfTruth(truth);
      // A value also has what UFCS finds for it.
      const mayBeFree = first.kind === 'value' && lookUpFree(word, scope, node.start).kind !== 'absent';
      return meaningOfTruth(mayBeFree || mayBeImplicit(type, word) ? 'maybe' : 'no');
    }
    case 'isIntegral':
      return meaningOfTruth(truthFrom(integerSizeOf(plain) !== undefined));
    case 'isFloating':
      return meaningOfTruth(truthFrom(isFloating(plain)));
    case 'isArithmetic':
      return meaningOfTruth(truthFrom(isArithmetic));
    case 'isScalar':
      return meaningOfTruth(plain.kind === 'function' ? 'maybe' : truthFrom(isArithmetic || plain.kind === 'pointer'));
    case 'isUnsigned':
      return meaningOfTruth(truthFrom(isUnsigned(plain) || isBasic(plain, 'bool', 'char', 'wchar', 'dchar')));
    case 'isZeroInit':
      return meaningOfTruth(
        type.kind === 'basic' && isArithmetic ? truthFrom(!isCharacter(type) && !isFloating(type)) : 'maybe',
      );
    case 'getAliasThis':
      return aliasThisNamesOf(type);
    case 'isStaticArray':
      return meaningOfTruth(truthFrom(plain.kind === 'staticArray'));
    case 'isAssociativeArray':
      return meaningOfTruth(truthFrom(plain.kind === 'associativeArray'));
    default:
      return UNKNOWN;
  }
}

export function hasMember(type: DType, name: string): Truth {
  const aggregate = type.kind === 'pointer' ? type.element : type;
  const found = 'scope' in aggregate ? ownMembers(meaningOfType(aggregate), name, aggregate.scope, 'active') : [];
  // Lookup gives an interface the members of `Object`.
  const isOfClass = ({ scope: { node } }: DSymbol): boolean => node.kind === 'aggregate' && node.keyword === 'class';
  if (aggregate.kind === 'aggregate' && aggregate.node.keyword === 'interface' && found.some(isOfClass)) return 'maybe';
  if (found.length > 0) return found.every(({ isConditional }) => isConditional) && found.length < 2 ? 'maybe' : 'yes';
  return isClosed(type) ? 'no' : 'maybe';
}

/** Whether it may be a property, or a member that the compiler adds, such as `__ctor`, `__xdtor` or `opAssign`. */
function mayBeImplicit(type: DType, name: string): boolean {
  if (type.kind === 'aggregate' && (name.startsWith('__') || name === 'opAssign')) return true;
  return typesBehind(type, true).some((each) => propertyNamesOf(each).includes(name));
}

function aliasThisNamesOf(type: DType): Meaning {
  if (type.kind !== 'aggregate') return { kind: 'sequence', items: [] };
  const all = aliasThisIn(type.scope);
  const target = all.at(0)?.node.target;
  if (!target) return !isClass(type) && isClosed(type) ? { kind: 'sequence', items: [] } : UNKNOWN_ITEMS;
  if (all.length > 1 || target.kind !== 'identifier' || all[0].isConditional) return UNKNOWN_ITEMS;
  return { kind: 'sequence', items: [stringConstant(target.text)] };
}

function truthOfIs(node: Is, scope: Scope): Truth {
  const subject = evaluate(node.type, scope);
  if (subject.kind === 'sequence') return truthOfSequence(subject.items, node, scope);
  if (subject.kind !== 'type') {
    const isUndecided = subject.kind === 'unknown' || subject.kind === 'module';
    return isUndecided ? 'maybe' : 'no';
  }
  const { specialization, declared } = node;
  const inside = bodyScope(scope, node);
  if (!specialization || specialization.kind === 'keyword') {
    const { type } = subject;
    const keyword = specialization?.keyword;
    const bound = keyword === 'enum' && type.kind === 'enum' ? meaningOfType(baseOfEnum(type)) : subject;
    if (declared && !OPAQUE_KEYWORDS.includes(keyword ?? '')) (inside.meanings ??= new Map()).set(declared, bound);
    const isTypeOfFunction =
      node.type.kind === 'intrinsic' &&
      node.type.keyword === 'typeof' &&
      evaluate(node.type.arguments[0], scope).kind === 'overloads';
    // `*pointer` is taken for the function pointer itself.
    const operand = node.type.kind === 'intrinsic' ? node.type.arguments.at(0) : undefined;
    const isDereferenced = operand?.kind === 'unary' && operand.operator === '*';
    if (type.kind === 'function' && (keyword === 'function' || keyword === 'delegate') && !isDereferenced) {
      if (type.node.kind === 'functionType')
        return truthFrom((type.node.keyword ?? 'none') === (keyword === 'function' ? 'none' : 'delegate'));
      if (isTypeOfFunction && type.node.kind === 'function') return truthFrom(keyword === 'function');
    }
    return keyword ? isOfSort(type, keyword) : 'yes';
  }
  const parameters = parametersOfIs(node);
  const deduction: Deduction = { parameters, scope: inside, bindings: new Map(), fixed: new Set(), isOpen: false };
  deduce(specialization, subject, deduction);
  const { bindings } = deduction;
  const isUnmatched = bindings.size === 0 && mentionsParameter(specialization, deduction);
  if (isUnmatched || node.templateParameters.some((parameter) => !bindings.has(parameter)))
    return deduction.isOpen ? 'maybe' : 'no';
  const bound = parameters.length > 0 ? instanceScope(scope, node, 'body', bindings) : scope;
  const fits = node.templateParameters.map((each) => fitsParameter(each, bound)).reduce(both, 'yes');
  const wanted = typeNamedBy(evaluate(specialization, bound));
  if (declared && !bindings.has(declared))
    bindings.set(declared, node.relation === ':' ? meaningOfType(wanted) : subject);
  for (const [parameter, meaning] of bindings) (inside.meanings ??= new Map()).set(parameter, meaning);
  if (wanted.kind === 'unknown' && specialization.kind === 'instance' && bindings.size > 0)
    return both(fits, deduction.isOpen ? 'maybe' : 'yes');
  // Deduction looks past the outermost qualifier, unless the pattern has one or is a bare parameter.
  const isShape =
    bindings.size > 0 && mentionsParameter(specialization, deduction) && SHAPES.includes(specialization.kind);
  const truth =
    node.relation === '=='
      ? sameType(isShape ? unqualified(subject.type) : subject.type, isShape ? unqualified(wanted) : wanted)
      : truthOfLevel(matchLevelOf(valueOfType(subject.type, 'lvalue'), wanted));
  // Neither the attributes of functions nor template arguments that are not known tell two types apart.
  const isSure = bindings.size > 0 || scope.resolver.followsGuesses || isFullyKnown(subject);
  return both(both(fits, truth), isSure ? 'yes' : 'maybe');
}

/** Whether what was deduced is of the sort that the parameter asks for, and meets its specialization. */
function fitsParameter(parameter: TemplateParameter, scope: Scope): Truth {
  const kind = scope.bindings?.get(parameter)?.kind;
  if (parameter.form === 'type' ? kind === 'value' : parameter.form === 'value' && kind === 'type') return 'no';
  return parameter.specialization ? meetsSpecialization(parameter, scope) : 'yes';
}

/** A sequence of types is a type. */
function truthOfSequence(
  items: readonly Meaning[],
  { declared, relation, specialization, templateParameters }: Is,
  scope: Scope,
): Truth {
  if (items.some(({ kind }) => kind === 'value')) return 'no';
  if (declared || templateParameters.length > 0 || items.some(({ kind }) => kind !== 'type')) return 'maybe';
  if (!specialization) return 'yes';
  const wanted = relation === '==' && specialization.kind !== 'keyword' ? evaluate(specialization, scope) : UNKNOWN;
  if (wanted.kind !== 'sequence' || wanted.items.some(({ kind }) => kind !== 'type')) return 'maybe';
  if (wanted.items.length !== items.length) return 'no';
  return items.map((item, index) => sameType(typeNamedBy(item), typeNamedBy(wanted.items[index]))).reduce(both, 'yes');
}

function isOfSort(type: DType, keyword: string): Truth {
  if (['struct', 'union', 'class', 'interface'].includes(keyword))
    return truthFrom(type.kind === 'aggregate' && type.node.keyword === keyword);
  if (['const', 'immutable', 'inout', 'shared'].includes(keyword))
    return truthFrom(hasQualifier(type.qualifier, keyword));
  if (keyword === 'enum') return truthFrom(type.kind === 'enum');
  if (keyword === 'super') return type.kind === 'aggregate' ? 'maybe' : 'no';
  return type.kind === 'function' ? 'maybe' : 'no';
}

/** With these, the declared name stands for something other than the type. */
const OPAQUE_KEYWORDS = ['function', 'delegate', 'super', 'return', '__parameters', '__vector'];
const SHAPES = ['index', 'pointerType', 'instance'];
